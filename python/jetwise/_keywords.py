"""Spells Python's values as they would be typed after a flag. Only the engine knows which settings exist."""

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Value: TypeAlias = (
    str | float | np.generic | os.PathLike[str] | timedelta | Sequence[Any] | Mapping[Any, Any] | NDArray[Any] | None
)
Keywords: TypeAlias = dict[str, list[str] | None]


def spell(process: object, settings: Mapping[str, object]) -> Keywords:
    """A list of texts for each keyword, as for a flag that is given several times."""
    if process is None:
        raise InputError('no process is given. Write one such as "p p > 4j".')
    return {name: _texts(name, value) for name, value in {"process": process, **settings}.items()}


def _texts(name: str, value: object) -> list[str] | None:
    if value is None:
        return None
    if isinstance(value, Mapping) and name == "define":
        return [f"{label} = {' '.join(_text(name, one) for one in _items(item) or [item])}" for label, item in value.items()]
    if isinstance(value, Mapping):
        return [f"{_text(name, key)}={_text(name, one)}" for key, item in value.items() for one in _items(item) or [item]]
    if (items := _items(value)) is None:
        return [_text(name, value)]
    return [_fields(name, item) for item in items]


def _fields(name: str, value: object) -> str:
    """("pt(j1)", 20, 30, 500) is pt(j1):20:30:500, and ("pt(j1)", edges) is pt(j1):[30, 50, 100]."""
    return ":".join(
        _text(name, field) if (edges := _items(field)) is None else f"[{', '.join(_text(name, edge) for edge in edges)}]"
        for field in _items(value) or [value]
    )


def _items(value: object) -> Iterable[object] | None:
    if isinstance(value, np.ndarray):
        return list(value) if value.ndim else None
    return value if isinstance(value, list | tuple | range) else None


def _text(name: str, value: object) -> str:
    match value:
        case np.ndarray(ndim=0):
            return _text(name, value[()])
        case bool() | np.bool_():
            return "true" if value else "false"
        case int() | np.integer() if abs(int(value)) < 10**308:
            return str(int(value))
        case float() | np.floating():
            return str(value)
        case timedelta():
            return str(value.total_seconds())
        case str():
            return str(value)
        case os.PathLike():
            return os.fsdecode(value)
        case int():
            raise InputError(f"{name}: the number is too large.")
    raise InputError(f"{name} takes a number, a text, or a list of them, and was given a {type(value).__name__}.")
