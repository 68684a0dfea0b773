"""What the package raises and warns of."""

import importlib
import inspect
import warnings
from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """A process, a setting or an array that Jetwise cannot take. The message names the cause and the fix."""

    __module__ = "jetwise"


class JetwiseWarning(UserWarning):
    """A result may not be what was meant: a setting did nothing, say, or an error may be too small."""

    __module__ = "jetwise"


def warn(messages: Iterable[str]) -> None:
    """Warns at the line of the caller's that entered this package."""
    for message in messages:
        frame, level = inspect.currentframe(), 1
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(message, JetwiseWarning, stacklevel=level)


def need(module: str, purpose: str) -> Any:
    """Imports a package that only some features use."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as missing:
        package = module.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}. Install it with: pip install {package}") from missing
