-- One row is a remark on the input files at the last run, such as a file or column that is not read.
create table input_notes (
    note varchar -- The remark
);

-- Warnings come first, as the report shows only the first few remarks.
insert into input_notes select unnest(string_split(warning, chr(10))) from warehouse.staging.input_validations;
insert into input_notes select note from warehouse.staging.input_notes;
