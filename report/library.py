"""Vega, Vega-Lite and Vega-Embed as one script. Bundling them takes over a second, so the result is kept."""

import contextlib
from functools import cache
from importlib import metadata

from platformdirs import user_cache_path

from ..warehouse.swap import replacing


@cache
def chart_library() -> str:
    kept = user_cache_path("freightplan") / f"charts-{metadata.version('vl-convert-python')}.js"
    with contextlib.suppress(OSError):
        return kept.read_text(encoding="utf-8")
    import vl_convert

    script = vl_convert.javascript_bundle().replace("</script", r"<\/script")  # pyright: ignore[reportCallIssue]
    with contextlib.suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        with replacing(kept) as file:
            file.write_text(script, encoding="utf-8")
    return script
