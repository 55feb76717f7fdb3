"""Errors that a user can mend. They are shown without a traceback."""


class FreightplanError(Exception):
    """One or more problems, each saying what is wrong and how to mend it. Trying again unchanged will not help."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class UsageError(FreightplanError):
    """A command's arguments are wrong."""


class TransientError(FreightplanError):
    """A failure that may pass, such as a time-out. Only these are retried."""
