"""Finds how far the weight of one criterion must move before another carrier wins."""

from .problem import Comparison, Switch

_NOISE = 1e-12
"""A difference between weights or shares that is smaller than this comes from floating-point arithmetic."""


def nearest_switch(scores: dict[str, float], weight: float, on_criterion: Comparison) -> Switch | None:
    """Returns the nearest weight of a criterion at which a rival ties with the winner, or None if none ever does.

    `scores` come best first. The winner's lead over a rival is a blend of its lead on this criterion and its lead on
    all the others, so it is linear in the weight. It can reach zero only if one of those two leads is negative.
    """
    if weight >= 1 - _NOISE:  # No other criterion could take over any of the weight.
        return None
    winner, *rivals = scores
    switches = []
    for rival in rivals:
        lead = scores[winner] - scores[rival]
        lead_on_criterion = on_criterion.shares[winner] - on_criterion.shares[rival]
        lead_on_others = (lead - weight * lead_on_criterion) / (1 - weight)
        if min(lead_on_criterion, lead_on_others) < -_NOISE:
            weight_at_tie = lead_on_others / (lead_on_others - lead_on_criterion)
            switches.append(Switch(weight=weight_at_tie, carrier=rival))
    return min(switches, key=lambda switch: abs(switch.weight - weight), default=None)
