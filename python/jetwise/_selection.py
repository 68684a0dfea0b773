"""The cross section of some of a run's events."""

import dataclasses
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._result import Part


@dataclass(frozen=True, eq=False)
class Selection:
    """A fair sample, and the events of it that cuts have left.

    Attributes:
        whole: The cross section that the sample stands for.
        biased: ∫ bias dσ, by which its events were drawn. The run knows it far better than the events could tell.
        is_signed: Whether it is an interference. Its events are drawn by ∫ bias |dσ|, which is then what `biased` holds.
        weight, bias: Those of every event of the sample; None for no bias.
        rows: The events that are left, or None if there was no cut.
    """

    whole: Part
    biased: Part
    is_signed: bool
    weight: NDArray[np.float64]
    bias: NDArray[np.float64] | None
    rows: NDArray[np.intp] | None = None

    def select(self, events: slice | NDArray[Any]) -> "Selection":
        """Events come in random order, so a slice of them is a fair sample, unless they have been sorted."""
        rows = np.arange(len(self.weight)) if self.rows is None else self.rows
        if not isinstance(events, slice) or (np.diff(rows) <= 0).any():
            return dataclasses.replace(self, rows=rows[events])
        biased = self.biased if self.rows is None else self._integral(self._drawn())
        bias = None if self.bias is None else self.bias[rows[events]]
        return Selection(self.cross_section(), biased, self.is_signed, self.weight[rows[events]], bias)

    def cross_section(self) -> Part:
        return self.whole if self.rows is None else self._integral(self.weight)

    def _drawn(self) -> NDArray[np.float64]:
        drawn = self.weight if self.bias is None else self.weight * self.bias
        return np.abs(drawn) if self.is_signed else drawn

    def _integral(self, weight: NDArray[np.float64]) -> Part:
        """∫ bias dσ × Σ chosen weights / Σ all weights × bias, with the error of that ratio and of the integral."""
        drawn = self._drawn()
        if not (total := float(drawn.sum())):
            return Part(math.nan, math.nan)
        chosen = weight * np.bincount(self.rows, minlength=len(weight)) if self.rows is not None else weight
        share = float(chosen.sum()) / total

        # Where no event is left, one could have been.
        spread = float(np.linalg.norm(chosen - share * drawn) if chosen.any() else np.abs(weight).min()) / total
        return Part(share * self.biased.sigma_pb, math.hypot(share * self.biased.error_pb, spread * self.biased.sigma_pb))
