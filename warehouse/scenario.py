"""Gives the SQL a scenario's settings, each as a variable of the same name: getvariable('route.max_days')."""

from decimal import Decimal

from ..workspace.settings import Scale, Settings
from .names import InputNames
from .store import Connection, literal


def scenario_variables(connection: Connection, settings: Settings) -> dict[str, str]:
    """The value of each variable, as SQL. A name that matches nothing would close nothing, so it is an error."""
    names = InputNames(connection)
    variables = {}
    for name, value in settings.single_values().items():
        variables[name] = literal(value) if isinstance(value, str) else str(value)
    for kind in ("location", "crossing", "carrier", "mode"):
        setting = f"close.{kind}s"
        closed = [literal(names.find(kind, name, setting)) for name in getattr(settings.close, f"{kind}s")]
        variables[setting] = f"[{', '.join(closed)}]::varchar[]"
    factors = _scale_factors(settings.scale, names)
    entries = [f"{literal(key)}: {literal(f'{factor:f}')}::decimal(10, 6)" for key, factor in factors.items()]
    variables["scale"] = f"map {{{', '.join(entries)}}}"
    return variables


def _scale_factors(scale: Scale, names: InputNames) -> dict[str, Decimal]:
    """The factors of [scale], under the keys that the macro `factor` looks up, such as rates and rates/mode/truck."""
    factors = {"rates": scale.rates, "transit_times": scale.transit_times, "hiring_costs": scale.hiring_costs}
    for scaled in ("rates", "transit_times"):
        for kind in ("carrier", "mode"):
            setting = f"{scaled}_by_{kind}"
            for typed_name, factor in getattr(scale, setting).items():
                name = names.find(kind, typed_name, f"scale.{setting}")
                factors[f"{scaled}/{kind}/{name}"] = factor
    return factors
