-- One row is a remark on the input files at the last run, such as a file or column that is not read.
create table input_notes (
    note varchar -- The remark
);

insert into input_notes select note from warehouse.staging.input_notes;
