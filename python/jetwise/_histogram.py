"""Histograms that follow scikit-hep's plotting protocol, so that mplhep draws them and hist and uproot take them."""

import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import need
from ._reweighting import Polynomial

Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class AxisTraits:
    """What the protocol asks about every axis."""

    circular: bool = False
    discrete: bool = False
    underflow: bool = True
    overflow: bool = True


class Axis:
    """The bins of a histogram, as a sequence of (low, high)."""

    traits = AxisTraits()

    def __init__(self, observable: str, edges: Floats) -> None:
        self.name = self.label = observable
        self.edges = edges

    def __len__(self) -> int:
        return len(self.edges) - 1

    def __getitem__(self, index: int) -> tuple[float, float]:
        return float(self.edges[:-1][index]), float(self.edges[1:][index])

    def __iter__(self) -> Iterator[tuple[float, float]]:
        return (self[index] for index in range(len(self)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Axis) and np.array_equal(self.edges, other.edges)


class Histogram:
    """The cross section in each bin of an observable, in pb and not divided by the bin's width.

    Attributes:
        observable: What was filled.
        edges: One more than there are bins.
        sigma_pb, error_pb: The contents, and their Monte Carlo errors.
        few_entries: True for each bin that has too few effective entries for its error to be trusted.
        scale_band_pb, pdf_band_pb: The lower and the upper edge of each band, of shape (2, bins), or None.
        alternatives: The contents under each hypothesis, other scale or other PDF set, by its label.
        alternative_errors: Their Monte Carlo errors, for the hypotheses.
        polynomial: The contents as a function of the parameters that polynomial= names, or None.
    """

    kind = "COUNT"

    def __init__(self, fields: Mapping[str, Any], parameters: Sequence[Mapping[str, Any]] = ()) -> None:
        self.observable: str = fields["observable"]
        self.edges: Floats = np.array(fields["edges"], float)
        self.sigma_pb: Floats = np.array(fields["sigma_pb"], float)
        self.error_pb: Floats = np.array(fields["error_pb"], float)
        self.few_entries: NDArray[np.bool_] = np.array(fields["few_entries"], bool)
        self.scale_band_pb = _band(fields, "scale")
        self.pdf_band_pb = _band(fields, "pdf")
        lines = fields.get("alternatives", [])
        self.alternatives: dict[str, Floats] = {line["label"]: np.array(line["sigma_pb"], float) for line in lines}
        self.alternative_errors: dict[str, Floats] = {
            line["label"]: np.array(line["error_pb"], float) for line in lines if "error_pb" in line
        }
        self.polynomial = Polynomial.of(fields.get("polynomial", []), parameters)
        self._fields = fields

    @property
    def axes(self) -> tuple[Axis]:
        """The one axis."""
        return (Axis(self.observable, self.edges),)

    def values(self, flow: bool = False) -> Floats:
        """The contents; with flow, the underflow comes first and the overflow last."""
        return self._with_flow("sigma_pb") if flow else self.sigma_pb

    def variances(self, flow: bool = False) -> Floats:
        """The squares of the errors."""
        return (self._with_flow("error_pb") if flow else self.error_pb) ** 2

    def counts(self, flow: bool = False) -> Floats:
        """The number of unweighted entries that would give each bin its relative error."""
        variances = self.variances(flow)
        counts: Floats = np.divide(self.values(flow) ** 2, variances, out=np.zeros_like(variances), where=variances > 0)
        return counts

    def to_numpy(self, flow: bool = False) -> tuple[Floats, Floats]:
        """The contents and the edges, as numpy.histogram returns them."""
        return self.values(flow), np.concatenate([[-np.inf], self.edges, [np.inf]]) if flow else self.edges

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws dσ/dx with its errors and bands, and returns Matplotlib's axes. The keywords are those of Axes.stairs."""
        ax = ax or need("matplotlib.pyplot", "plot()").gca()
        widths, low, high = np.diff(self.edges), self.edges[:-1], self.edges[1:]
        density, logarithmic = self.sigma_pb / widths, self._fields["logarithmic"]
        colour = ax.stairs(density, self.edges, **{"baseline": None, **style}).get_edgecolor()
        centres = np.sqrt(low * high) if logarithmic else (low + high) / 2
        ax.errorbar(centres, density, self.error_pb / widths, fmt="none", color=colour)
        ax.plot(centres[self.few_entries], density[self.few_entries], "o", color=colour, fillstyle="none")
        for band, alpha in (self.scale_band_pb, 0.2), (self.pdf_band_pb, 0.4):
            if band is not None:
                ax.stairs(band[1] / widths, self.edges, baseline=band[0] / widths, fill=True, color=colour, alpha=alpha)

        for label, values in self.alternatives.items():
            ax.stairs(values / widths, self.edges, baseline=None, linestyle="--", label=label.replace("$", r"\$"))
        if self.alternatives:
            ax.legend()

        positive = density[density > 0]
        if positive.size and positive.max() > 30 * positive.min():
            ax.set_yscale("log")
        if logarithmic:
            ax.set_xscale("log")
        ax.set(xlabel=self.observable, ylabel=f"dσ / d {self.observable}, in pb per unit")
        return ax

    def __repr__(self) -> str:
        return f"<Histogram of {self.observable}: {len(self.sigma_pb)} bins from {self.edges[0]:g} to {self.edges[-1]:g}>"

    def _repr_svg_(self) -> str | None:
        try:
            figure = need("matplotlib.figure", "a plot").Figure(figsize=(5.5, 3.8), layout="constrained")
        except ImportError:
            return None
        self.plot(figure.add_subplot())
        figure.savefig(text := io.StringIO(), format="svg")
        return text.getvalue()[text.getvalue().index("<svg") :]

    def _with_flow(self, name: str) -> Floats:
        return np.array([self._fields["underflow"][name], *self._fields[name], self._fields["overflow"][name]], float)


def _band(fields: Mapping[str, Any], kind: str) -> Floats | None:
    return np.array([fields[f"{kind}_low_pb"], fields[f"{kind}_high_pb"]], float) if f"{kind}_low_pb" in fields else None
