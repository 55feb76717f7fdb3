"""Runs the freightplan command in a process that starts with the large libraries already imported.

Those imports are most of the cost of a small run. The process is forked from a server that holds nothing else, so it
imports freightplan anew, and has its own environment, output, signals and exit status. A test of start-up, of the
imports or of the exit itself needs a fresh process instead.
"""

import atexit
import gc
import multiprocessing
import os
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path

COMMAND_SECONDS = 900

# Polars and DuckDB are left out, because their threads would not outlive a fork.
_PRELOADED = ["great_expectations", "numba", "prefect.main", "prefect.flow_engine", "prefect.task_engine"]

_forks = multiprocessing.get_context("forkserver")
_forks.set_forkserver_preload(_PRELOADED)


class ForkedCommand:
    """A command under way. `stdout` and `stderr` are what it has printed so far."""

    def __init__(self, process, folder):
        self.process = process
        self._folder = folder

    @property
    def stdout(self):
        return (self._folder / "stdout").read_text()

    @property
    def stderr(self):
        return (self._folder / "stderr").read_text()

    def finished(self):
        """Waits for the end, and returns what `subprocess.run` would."""
        self.process.join(COMMAND_SECONDS)
        assert self.process.exitcode is not None, f"the command did not end: {self.stderr}"
        return subprocess.CompletedProcess("freightplan", self.process.exitcode, self.stdout, self.stderr)


@contextmanager
def forked(*arguments, cwd=None, env=None, prepare=None):
    """Starts the command, and kills it if it outlasts the block.

    `prepare` is called in the new process first. It is sent by pickle, so it cannot be defined in a test's module.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "stdout").touch()
        (folder / "stderr").touch()
        words = [str(argument) for argument in arguments]
        environment = dict(os.environ if env is None else env)
        process = _forks.Process(target=_run, args=(words, cwd or Path.cwd(), environment, folder, prepare))
        process.start()
        try:
            yield ForkedCommand(process, folder)
        finally:
            process.kill()
            process.join()


def run_forked(*arguments, **options):
    with forked(*arguments, **options) as started:
        return started.finished()


def _run(arguments, cwd, environment, output_folder, prepare):
    """Does in the forked process what the installed `freightplan` script does in a new one."""
    from prefect.context import refresh_global_settings_context

    gc.freeze()  # A collection would make the system copy all the libraries' memory.
    for name, stream in (("stdout", sys.stdout), ("stderr", sys.stderr)):
        with (output_folder / name).open("ab") as file:
            os.dup2(file.fileno(), stream.fileno())
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    refresh_global_settings_context()  # Prefect read the server's environment as it was imported.
    sys.argv = ["freightplan", *arguments]
    if prepare:
        prepare()

    from freightplan.cli.main import main

    try:
        main()
    finally:  # Python takes these steps as it exits, but a forked process would leave out the second.
        threading._shutdown()
        atexit._run_exitfuncs()
