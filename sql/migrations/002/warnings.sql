alter table results.warnings add column first_plan_date date; -- For an overbooked departure, the first plan date that uses it; plan_date is the last. Null for other warnings

-- Format 1 warned only of one date's route orders. Given a first_plan_date, such a warning is replaced by one that
-- adds up all jobs and dates. One that capacity_use cannot account for, as its inputs are gone, stays as it is.
update results.warnings
set first_plan_date = plan_date
where job = 'route'
    and message like 'the departure on % is overbooked: %'
    and (run_id, subject, message[:27]) in (
        select (run_id, carrier || ', ' || origin || ' to ' || destination, 'the departure on ' || departure_date)
        from results.capacity_use
        where job = 'route'
    )
    and run_id not in (
        select run_id
        from results.order_plans
        anti join staging.order_lines using (order_id)
        where handling = 'route'
    );
