"""The command line. Heavy modules are imported inside the commands, so that --help is quick."""

import io
import sys

from configurator.cli import questions, documents  # noqa: I001 (the order of the commands in --help)
from configurator.cli.shared import app

__all__ = ["app", "documents", "main", "questions"]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old Windows console lacks some signs
    app(prog_name="configurator")
