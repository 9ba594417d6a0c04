"""Selects a crane's drivetrain from a spec sheet, proven lightest or cheapest."""

from typing import TYPE_CHECKING, Any

from configurator.errors import InputError
from configurator.version import __version__

if TYPE_CHECKING:
    from configurator.api import Configurator

__all__ = ["Configurator", "InputError", "__version__"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `configurator --help` does not wait for NumPy and pydantic.
    if name == "Configurator":
        from configurator.api import Configurator

        return Configurator
    raise AttributeError(f"module 'configurator' has no attribute {name!r}")
