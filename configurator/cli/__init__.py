"""The command line. Heavy modules are imported inside the commands, so that --help is quick."""

import atexit
import gc
import io
import sys

from configurator.cli import documents, many, questions
from configurator.cli.shared import app

__all__ = ["app", "documents", "main", "many", "questions"]

_HELP_ORDER = ["solve", "check", "why-not", "options", "pareto", "report", "serve", "batch", "sweep", "init", "list"]
app.registered_commands.sort(key=lambda command: _HELP_ORDER.index(command.name or ""))


def main() -> None:
    # Searching the imported libraries for garbage, as they load and again at the end, takes longer than a solve.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old Windows console lacks some signs
    app(prog_name="configurator")
