-- A scenario is compared with base only where these two show that both were planned on the same footing.
alter table results.runs add column base_inputs varchar; -- A digest of what base would have planned this date's orders from, at the time of this run
alter table results.runs add column base_settings varchar; -- The settings of base at the time of this run, with no --set, as JSON
