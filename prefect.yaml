# Deployments for a process work pool named freightplan, whose workers have the package installed.
# Set FREIGHTPLAN_WORKSPACE to the workspace's full path, then run: prefect deploy --all
name: freightplan

# The flows are imported from the installed package, so there is no code to pull.
pull:
  - prefect.deployments.steps.set_working_directory:
      directory: .

definitions:
  work_pool: &work_pool
    name: freightplan
  parameters: &parameters
    workspace: "{{ $FREIGHTPLAN_WORKSPACE }}"

deployments:
  - name: nightly
    entrypoint: freightplan.flows.nightly:nightly
    parameters: *parameters
    work_pool: *work_pool
    schedules:
      - cron: "0 2 * * *"
        timezone: UTC # Use the workspace's, which decides what "today" is.

  - name: backfill
    entrypoint: freightplan.flows.backfill:backfill
    parameters: *parameters
    work_pool: *work_pool

  - name: border-fetch
    entrypoint: freightplan.flows.border_fetch:border_fetch
    parameters: *parameters
    work_pool: *work_pool
    schedules:
      - cron: "20 * * * *"
        active: false # Turn it on once border.feed_url is set.
