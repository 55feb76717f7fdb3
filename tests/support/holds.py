"""Holds a forked command at a known step, so that a test's kill can never come too late."""

import sys
import threading
from pathlib import Path


def hold_before_swapping_in(file_name):
    """The process waits for ever as it is about to rename anything to this name."""
    _hold_at("os.rename", lambda _source, target, *_: Path(target).name == file_name)


def hold_before_making(folder_name):
    """The thread that is about to make a folder of this name waits for ever."""
    _hold_at("os.mkdir", lambda folder, *_: Path(folder).name == folder_name)


def _hold_at(audit_event, is_the_step):
    def hold(event, arguments):
        if event == audit_event and is_the_step(*arguments):
            print("Held", file=sys.stderr, flush=True)
            threading.Event().wait()

    sys.addaudithook(hold)
