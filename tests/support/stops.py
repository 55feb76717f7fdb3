"""A run that would take ten minutes, and ways to watch it being stopped."""

import random
from contextlib import suppress

import httpx
import psutil

from support.servers import wait_until

PATIENCE_SECONDS = 60
"""This is far less than the solve would take, and far more than a stop does even on a busy machine."""


def many_pickups(space):
    """Made-up pickups from 120 suppliers, too many to be proven before the time limit."""
    draw = random.Random(1)
    places = "\n".join(f"S{n},{20 + 2 * draw.random():.4f},{-102 + 2 * draw.random():.4f}" for n in range(120))
    orders = "\n".join(f"P{n},2026-01-05,S{n},Plant,part,{draw.randint(1, 6)},pickup" for n in range(120))
    return space.settings("pickup.time_limit_seconds = 600").tables(
        locations=f"""
            location,latitude,longitude
            Plant,21,-101
            Yard,21.2,-101.8
            {places}
        """,
        orders=f"""
            order_id,order_date,origin,destination,product,quantity,handling
            {orders}
        """,
        vehicles="""
            carrier,depot,capacity_pallets,hiring_cost
            West,Yard,16,1400
            East,Yard,22,1800
        """,
    )


def wait_for_solvers(process):
    """The solver processes below a process, once there are any."""

    def solvers():
        with suppress(psutil.Error):
            descendants = psutil.Process(process.pid).children(recursive=True)
            return [child for child in descendants if "solving.process" in " ".join(child.cmdline())]

    return wait_until(solvers)


def still_alive(processes):
    """Those that do not end. An orphan stays a zombie until the system collects it, so that counts as ended."""

    def is_alive(process):
        with suppress(psutil.NoSuchProcess):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        return False

    with suppress(AssertionError):
        wait_until(lambda: not any(map(is_alive, processes)), PATIENCE_SECONDS)
    return [process for process in processes if is_alive(process)]


def cancel(prefect_url, flow_run_id):
    """Does what the Cancel button of Prefect's interface does."""
    state = {"state": {"type": "CANCELLING"}}
    httpx.post(f"{prefect_url}/flow_runs/{flow_run_id}/set_state", json=state).raise_for_status()
