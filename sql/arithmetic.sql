-- Exact arithmetic on rates, which have twelve decimal places. Staging and the queries of a plan date use it.

-- Turns a rate for some weight, such as a price by the pound, into a rate by the kg.
-- `weight` is in hundred-millionths of a kg, so that a pound (0.45359237 kg) is the whole number 45359237.
-- DuckDB divides decimals in floating point, so this divides whole numbers. It rounds up at the twelfth place, so that
-- a charge of exactly half a cent by the pound still rounds up.
create or replace temp macro per_kg(rate, weight) as (
    (((rate::decimal(38, 12) * 1000000000000)::hugeint * 100000000 + weight - 1) // weight)::decimal(26, 0)
    * 0.000000000001
)::decimal(26, 12);

-- Multiplies an amount by a scenario's factor. It stops at 10^18, which is far beyond any cost that is planned.
create or replace temp macro scaled(amount, multiplier) as
    case
        when amount::double * multiplier::double >= 1e18 then 1000000000000000000::decimal(32, 12)
        else (amount::decimal(38, 12) * multiplier)::decimal(32, 12)
    end;
