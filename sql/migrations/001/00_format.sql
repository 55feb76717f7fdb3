create schema results;

create table format (version integer not null);
insert into format values (0);

-- What is known about the loaded inputs and the published files. Losing a row only costs a reload or a full publish.
create table state (name varchar not null, value varchar not null);
