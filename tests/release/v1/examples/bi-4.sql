select mode, sum(freight_cost) as freight from carrier_mix where scenario = 'base' group by mode order by mode
