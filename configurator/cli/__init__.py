"""The command line. Heavy modules are imported inside the commands, so that --help is quick."""

import io
import sys

from configurator.cli import documents, many, questions
from configurator.cli.shared import app

__all__ = ["app", "documents", "main", "many", "questions"]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old Windows console lacks some signs
    app(prog_name="configurator")
