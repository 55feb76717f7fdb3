"""Provides Vega, Vega-Lite and Vega-Embed as one script, which the report embeds to draw its charts offline."""

import contextlib
from functools import cache
from importlib import metadata

from platformdirs import user_cache_path

from ..warehouse.swap import replacing


@cache
def chart_library() -> str:
    """Returns the script, from the user's cache folder if it is there, because bundling it takes over a second.

    The cache only saves time, so a folder that cannot be read or written is no error.
    """
    cache_file = user_cache_path("freightplan") / f"charts-{metadata.version('vl-convert-python')}.js"
    with contextlib.suppress(OSError):
        return cache_file.read_text(encoding="utf-8")

    script = _bundle_libraries()
    with contextlib.suppress(OSError):
        cache_file.parent.mkdir(parents=True, exist_ok=True)
        with replacing(cache_file) as file:
            file.write_text(script, encoding="utf-8")
    return script


def _bundle_libraries() -> str:
    """Returns the libraries as one script, escaped so that nothing in it ends the page's script element early."""
    import vl_convert

    script = vl_convert.javascript_bundle()  # pyright: ignore[reportCallIssue]
    return script.replace("</script", r"<\/script")
