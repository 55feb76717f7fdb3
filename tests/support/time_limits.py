"""Time limits for tests that need a solver to be cut short, but only after it has got somewhere."""

_GROWTH = 4
_TRIES = 3


def with_enough_time(solve, seconds, has_got_far_enough):
    """Returns `solve(seconds)`. On a machine too busy for that limit, it tries again with a longer one."""
    for attempt in range(_TRIES):
        result = solve(seconds * _GROWTH**attempt)
        if has_got_far_enough(result):
            break
    return result
