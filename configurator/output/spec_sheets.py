"""Spec sheets to fill in, and filled ones to keep."""

import json
from pathlib import Path

from configurator.knowledge.rulebook import Rulebook
from configurator.knowledge.spec import Spec

KINDS = ("toml", "json")


def filled_sheet(spec: Spec, book: Rulebook, kind: str, folder: Path | None) -> bytes:
    import tomli_w

    document = spec.to_document(folder)
    return (json.dumps(document, indent=2) + "\n" if kind == "json" else tomli_w.dumps(document)).encode()
