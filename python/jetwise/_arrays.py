"""Takes arrays from the user, and to the engine."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._engine import borrow
from ._errors import InputError, warn

ROWS_IN_A_PIECE = 1 << 16


def real(name: str, numbers: ArrayLike) -> NDArray[np.float64]:
    try:
        array = np.asarray(numbers)
        if array.dtype.kind in "fiuO" and not np.ma.is_masked(numbers):
            return np.asarray(array, np.float64, order="C")
        cause = "some are masked" if np.ma.is_masked(numbers) else f"their type is {array.dtype}"
    except (ValueError, TypeError, OverflowError) as problem:
        cause = str(problem).rstrip(".")
    raise InputError(f"{name} must be a regular array of real numbers, but {cause}.")


def in_pieces(request: Mapping[str, object], count: int, rows: Callable[[slice], NDArray[np.float64]]) -> NDArray[np.float64]:
    """The one value that the engine has for each of so many rows, of which memory holds only some at a time."""
    values, warnings = np.empty(count), []
    with borrow(uses_files=True) as engine:
        for first in range(0, count, ROWS_IN_A_PIECE):
            piece = np.ascontiguousarray(rows(slice(first, first + ROWS_IN_A_PIECE)))
            for reply in engine.ask({**request, "first": first, "rows": len(piece), "columns": piece.shape[1]}, piece):
                values[first : first + len(piece)] = engine.read_array(len(piece), np.float64)
                warnings += reply["warnings"]
    warn(dict.fromkeys(warnings))
    return values


def of_events(
    request: Mapping[str, object], arrays: Mapping[str, NDArray[np.generic]], alpha_s: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The same for events. A row has α_s, and then the code, the helicity and the momentum of each particle."""
    momenta, pdg = real("momenta", arrays["momenta"]), arrays["pdg"]
    if pdg.ndim != 2 or momenta.shape != (*pdg.shape, 4) or arrays["helicity"].shape != pdg.shape:
        raise InputError(f"the sample's momenta have the shape {momenta.shape}, which does not fit its pdg and helicity.")

    def rows(some: slice) -> NDArray[np.float64]:
        particles = np.concatenate([pdg[some, :, None], arrays["helicity"][some, :, None], momenta[some]], axis=2)
        return np.concatenate([alpha_s[some, None], particles.reshape(len(particles), -1)], axis=1)

    return in_pieces(request, len(pdg), rows)
