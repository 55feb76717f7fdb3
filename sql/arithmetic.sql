-- Exact arithmetic on rates, which have twelve decimal places. Staging and the queries of a plan date use it.

-- Multiplies an amount by a scenario's factor. It stops at 10^18, which is far beyond any cost that is planned.
create or replace temp macro scaled(amount, multiplier) as
    case
        when amount::double * multiplier::double >= 1e18 then 1000000000000000000::decimal(32, 12)
        else (amount::decimal(38, 12) * multiplier)::decimal(32, 12)
    end;
