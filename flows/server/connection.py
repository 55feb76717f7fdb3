"""Gives the flows a Prefect server: the user's if one is configured, or else our own."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

from ...workspace.errors import FreightplanError
from .database_lock import locked_database
from .own_server import DatabaseLockedError, OwnServer

log = logging.getLogger(__name__)

_SECONDS_FOR_A_HEALTH_CHECK = 10


def head_start(scheduling: bool = False) -> OwnServer | None:
    """Starts our own server, unless the environment names the user's. `scheduling` needs a full one.

    A profile may still name one, but only Prefect can tell, and importing it takes seconds that ours can use.
    """
    return None if os.environ.get("PREFECT_API_URL") else OwnServer(full=scheduling)


@contextmanager
def prefect_server(own_server: OwnServer | None, meanwhile: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Points the flows in the block at the user's server if one is configured, and else at the one from `head_start`.

    `meanwhile` is called while ours starts, or once the user's has answered.
    """
    from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

    settings = get_current_settings()
    scheduling = own_server is not None and own_server.is_full
    may_use_our_own = scheduling or settings.server.ephemeral.enabled
    needs_the_users_server = bool(settings.api.url) or not may_use_our_own
    if own_server is None or needs_the_users_server:
        if own_server:
            own_server.stop()
        _require_an_answer()
        meanwhile()
        yield
        return

    log.info("Starting a Prefect server" if scheduling else "Starting Prefect's temporary server")
    meanwhile()
    address = _address_once_started(own_server, settings.server.ephemeral.startup_timeout_seconds)
    _exempt_from_proxies(address)
    if scheduling:
        log.info("Prefect's interface is at http://%s", address)
    with temporary_settings({PREFECT_API_URL: f"http://{address}/api"}):
        yield


def describe_lost_server() -> str:
    """A sentence on the current server's silence, with its likely cause if it is here and its database is locked."""
    is_on_this_machine = urlsplit(_shown_address()).hostname in ("127.0.0.1", "localhost")
    database = locked_database() if is_on_this_machine else None
    cause = f" Another program has locked Prefect's database, {database}." if database else ""
    return f"The Prefect server at {_shown_address()} stopped answering.{cause}"


def _shown_address() -> str:
    """The current server's address, without any password."""
    import httpx
    from prefect.settings import get_current_settings

    return str(httpx.URL(get_current_settings().api.url or "").copy_with(userinfo=b""))


def _require_an_answer() -> None:
    """Stops early, and plainly, if the user's server is down or their profile names none."""
    from prefect.client.orchestration import get_client
    from prefect.settings import PREFECT_CLIENT_MAX_RETRIES, get_current_settings, temporary_settings

    url = get_current_settings().api.url
    if not url:
        raise FreightplanError(
            "Your Prefect profile names no server, and allows no temporary one. "
            "Set PREFECT_API_URL, or PREFECT_SERVER_EPHEMERAL_ENABLED=true."
        )
    try:
        with (
            temporary_settings({PREFECT_CLIENT_MAX_RETRIES: 1}),
            get_client({"timeout": _SECONDS_FOR_A_HEALTH_CHECK}, sync_client=True) as client,
        ):
            error = client.api_healthcheck()
    except (ImportError, ValueError) as unusable_proxy:
        error = unusable_proxy
    if error:
        remedy = _proxy_advice(url) or "Start it, or unset PREFECT_API_URL to use a temporary one."
        raise FreightplanError(
            f"The Prefect server at {_shown_address()} does not answer ({type(error).__name__}). {remedy}"
        )


def _proxy_advice(url: str) -> str | None:
    """What to do if requests to this address go through a proxy, which may be what fails. Otherwise None."""
    from urllib.request import getproxies, proxy_bypass

    parts = urlsplit(url)
    proxied_schemes = {parts.scheme, "all"} & set(getproxies())
    if not proxied_schemes or proxy_bypass(parts.netloc.rpartition("@")[2]):
        return None
    return (
        f"Requests to it go through the proxy in {max(proxied_schemes)}_proxy. "
        f"If that cannot reach it, add {parts.hostname} to no_proxy. Otherwise start it."
    )


def _exempt_from_proxies(address: str) -> None:
    """Sends requests for our own server straight to it. Only its port is exempt, so a feed still uses the proxy."""
    exempt = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")  # Lower case comes first.
    if exempt != "*":
        for name in ("no_proxy", "NO_PROXY"):
            os.environ[name] = f"{exempt},{address}" if exempt else address


def _address_once_started(own_server: OwnServer, seconds_to_wait: float) -> str:
    """The server's address. If Prefect's database is locked, a temporary server makes way for one with its own."""
    try:
        return own_server.address(seconds_to_wait)
    except DatabaseLockedError as error:
        problem = f"Prefect's database, {error}, is locked by another program"
    if own_server.is_full:
        raise FreightplanError(f"{problem}. Close that, or set PREFECT_HOME to another folder.")
    log.warning("%s, so this run is not recorded there.", problem)
    return OwnServer(full=False, with_own_database=True).address(seconds_to_wait)
