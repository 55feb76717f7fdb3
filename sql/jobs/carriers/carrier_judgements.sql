-- One row is a comparison of two criteria or two carriers.
select "left", "right", value, judge, criterion from clean.carrier_judgements order by file, line
