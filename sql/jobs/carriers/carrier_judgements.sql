-- One row is a judge's comparison of two carriers on a criterion, or of two criteria where `criterion` is null.
select
    "left",
    "right",
    value,
    judge,
    criterion
from clean.carrier_judgements
-- The user's own order is kept, because the criteria are published in the order of their first mention.
order by file, line
