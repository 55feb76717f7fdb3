-- One row is the expected pallets of all products in a period.
unpivot (
    select
        period_start, sum(probability * closing_pallets) as "closing stock",
        sum(probability * expedited_pallets) as expedited, sum(probability * unmet_pallets) as unmet
    from last_of(consolidation_stock)
    group by all
)
on columns(* exclude (period_start)) into name kind value pallets
order by all
