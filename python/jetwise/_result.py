"""What a run found."""

import base64
import html
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ._errors import InputError, need
from ._histogram import Histogram
from ._reweighting import Polynomial


class Part(NamedTuple):
    """A cross section and its Monte Carlo error, in pb."""

    sigma_pb: float
    error_pb: float


class Result:
    """A cross section with all that the run found. It prints as the command's summary, and a notebook shows its plots too.

    Attributes:
        process: The process, as Jetwise spells it.
        sigma_pb, error_pb: The cross section and its Monte Carlo error.
        absolute_sigma_pb: ∫ |dσ| of an interference, whose weights have either sign, and else None.
        scale_band_pb, pdf_band_pb: The lowest and the highest value of each uncertainty, or None if it was not asked for.
        subprocesses: The cross section of each subprocess.
        variations: That at each other scale, PDF member or hypothesis, and each coefficient of a polynomial, by its name.
        alternatives: Those of them that the summary shows, by their labels.
        effective_events: Of a sample with hypotheses: how many unweighted events it is worth under each, and under "central".
        polynomial: The cross section as a function of the parameters that polynomial= names, or None.
        multiplicities: That of each number of jets in a merged sample.
        histograms: The histograms, in the order in which they were asked for.
        settings: Every setting in effect, by its keyword.
        warnings: Every warning of the run.
        json: All fields that the command's --json prints.
    """

    def __init__(self, fields: Mapping[str, Any], summary: str) -> None:
        self.process: str = fields["process"]
        self.sigma_pb, self.error_pb = _part(fields)
        self.absolute_sigma_pb: float | None = fields.get("absolute_sigma_pb")
        self.scale_band_pb = _band(fields.get("scale_band_pb"))
        self.pdf_band_pb = _band(fields.get("pdf_band_pb"))
        self.subprocesses: dict[str, Part] = {row["process"]: _part(row) for row in fields["subprocesses"]}
        self.variations: dict[str, Part] = {row["name"]: _part(row) for row in fields["variations"]}
        self.multiplicities: dict[int, Part] = {row["jets"]: _part(row) for row in fields.get("multiplicities", [])}
        self.alternatives: dict[str, Part] = {row["label"]: _part(row) for row in fields.get("alternatives", [])}
        self.effective_events: dict[str, float] = {
            row["name"]: number(row["effective_events"])
            for row in [{**fields, "name": "central"}, *fields["variations"]]
            if "effective_events" in row
        }
        parameters = fields.get("polynomial_parameters", [])
        self.polynomial = Polynomial.of(fields.get("polynomial", []), parameters)
        self.histograms = [Histogram(histogram, parameters) for histogram in fields["histograms"]]
        self.settings: dict[str, Any] = {key.replace("-", "_"): value for key, value in fields["settings"].items()}
        self.warnings: list[str] = fields["warnings"]
        self.json = dict(fields)
        self._summary = summary

    def plot(self) -> Any:
        """Draws all histograms, two in a row, and returns Matplotlib's figure."""
        if not self.histograms:
            raise InputError('there is no histogram to draw. Ask for one, as in histogram="pt1:20:30:500".')
        columns, rows = min(2, len(self.histograms)), (len(self.histograms) + 1) // 2
        figure = need("matplotlib.pyplot", "plot()").figure(figsize=(5.5 * columns, 3.8 * rows), layout="constrained")
        figure.suptitle(self.process)
        for place, histogram in enumerate(self.histograms, 1):
            histogram.plot(figure.add_subplot(rows, columns, place))
        return figure

    def __str__(self) -> str:
        return self._summary.rstrip()

    def __repr__(self) -> str:
        return f"<Result of {self.process}: {self.sigma_pb:.6g} ± {self.error_pb:.2g} pb>"

    def _repr_html_(self) -> str:
        plots = [base64.b64encode(svg.encode()).decode() for histogram in self.histograms if (svg := histogram._repr_svg_())]
        images = "".join(f'<img alt="histogram" src="data:image/svg+xml;base64,{plot}">' for plot in plots)
        return f"<details><summary>{html.escape(repr(self)[1:-1])}</summary><pre>{html.escape(str(self))}</pre></details>{images}"


def number(value: float | None) -> float:
    """JSON has null for a number that is not finite."""
    return math.nan if value is None else float(value)


def _part(fields: Mapping[str, Any]) -> Part:
    return Part(number(fields["sigma_pb"]), number(fields["error_pb"]))


def _band(ends: list[float | None] | None) -> tuple[float, float] | None:
    return None if ends is None else (number(ends[0]), number(ends[1]))
