"""Reads a flow run's task runs, and the arrows between them, from a real Prefect server."""

from dataclasses import dataclass
from functools import cache

import httpx

from .servers import wait_until


@dataclass(frozen=True)
class TaskGraph:
    states: dict
    """The state of each task run, by its name."""
    upstream: dict
    """The names of the task runs that each one depends on."""

    def failed(self):
        return sorted(name for name, state in self.states.items() if state != "COMPLETED")

    def ancestors(self, name):
        return self.upstream[name].union(*map(self.ancestors, self.upstream[name]))

    def longest_path_to(self, name):
        @cache
        def path_to(name):
            return [*max(map(path_to, sorted(self.upstream[name])), key=len, default=[]), name]

        return path_to(name)


def latest_flow_run(prefect_url, workspace):
    flow_runs = httpx.post(f"{prefect_url}/flow_runs/filter", json={"sort": "START_TIME_DESC"}).json()
    return next(run for run in flow_runs if run["parameters"].get("workspace") == str(workspace.root))


def task_graph(prefect_url, workspace, last_tasks):
    """The graph of the workspace's latest flow run. The server records task runs a moment after they end."""
    flow_run = latest_flow_run(prefect_url, workspace)

    def recorded_task_runs():
        query = {"flow_runs": {"id": {"any_": [flow_run["id"]]}}}
        task_runs = httpx.post(f"{prefect_url}/task_runs/filter", json=query).json()
        ids = {task_run["id"] for task_run in task_runs}
        is_whole = all(task_run["end_time"] and _upstream_ids(task_run) <= ids for task_run in task_runs)
        return is_whole and set(last_tasks) <= {task_run["name"] for task_run in task_runs} and task_runs

    task_runs = wait_until(recorded_task_runs, pause=0.5)
    names = {task_run["id"]: task_run["name"] for task_run in task_runs}
    assert len(set(names.values())) == len(names), "two task runs share a name"
    return TaskGraph(
        states={task_run["name"]: task_run["state_type"] for task_run in task_runs},
        upstream={task_run["name"]: {names[id] for id in _upstream_ids(task_run)} for task_run in task_runs},
    )


def _upstream_ids(task_run):
    return {link["id"] for links in task_run["task_inputs"].values() for link in links}
