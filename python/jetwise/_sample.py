"""Events as arrays."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import of_events
from ._errors import InputError, need
from ._result import Part, Result
from ._reweighting import hypothesis
from ._selection import Selection


@dataclass(frozen=True, eq=False, repr=False)
class Sample:
    """Events as NumPy arrays, whose first axis counts the events. sample[mask] and sample[:100] select some of them.

    The two incoming particles come first, then the final ones, which are in the order of the process if it names them all. Where
    events differ in length, zeros pad the shorter.

    Attributes:
        result: The cross section, histograms and settings of the whole run.
        momenta: (events, particles, 4): E, px, py and pz in GeV.
        pdg: (events, particles): PDG codes, and 0 in padding.
        helicity: (events, particles): ±1, 0, or 9 where it is not known.
        colour: (events, particles, 2): the Les Houches colour and anticolour tags.
        weight: (events,): in pb. Its mean over the whole run is the cross section. In an interference it has either sign, and
            its mean size is ∫ |dσ|.
        scale: (events,): the factorisation scale in GeV.
        alpha_s: (events,): the strong coupling.
        me2: (events,): the squared matrix element at the event's alpha_s, if me2=True was given.
        variations: (events, variations): the weight at each other scale, PDF member or hypothesis, and each coefficient of a
            polynomial, if they were asked for.
        bias: (events,): how much more often each event was drawn, with bias, flatten or enhance. The weight allows for it.
        lifetime: (events, particles): the proper time cτ in mm, if the process has a long-lived particle.
        vertex: (events, particles, 4): then also where each is made, as ct, x, y and z in mm.
    """

    result: Result
    momenta: NDArray[np.float64]
    pdg: NDArray[np.int32]
    helicity: NDArray[np.int32]
    colour: NDArray[np.int32]
    weight: NDArray[np.float64]
    scale: NDArray[np.float64]
    alpha_s: NDArray[np.float64]
    me2: NDArray[np.float64] | None = None
    variations: NDArray[np.float64] | None = None
    bias: NDArray[np.float64] | None = None
    lifetime: NDArray[np.float64] | None = None
    vertex: NDArray[np.float64] | None = None
    _selection: Selection | None = None
    _origin: Mapping[str, str] | None = None

    @property
    def sigma_pb(self) -> float:
        """The cross section of these events.

        A mask or an array of indices is a cut, which leaves the part that the chosen events carry. A slice or a batch is a
        smaller sample of the same process, and keeps its cross section.
        """
        return self._chosen().cross_section().sigma_pb

    @property
    def error_pb(self) -> float:
        """Its Monte Carlo error, which after a cut includes that of counting the events."""
        return self._chosen().cross_section().error_pb

    @property
    def seed(self) -> int:
        """The seed, with which the same call gives these events again."""
        return int(self.result.settings["seed"])

    @property
    def variation_names(self) -> list[str]:
        """The name of each column of variations."""
        return list(self.result.variations)

    def weight_at(self, hypothesis_name: str | None = None, /, **values: Any) -> NDArray[np.float64]:
        """The weights at other values of the parameters, such as weight_at(ctG=0.3) or weight_at(mass={"z": 92}).

        A parameter that is not named keeps its value of the run. If the sample has a polynomial in all that are named, it gives
        the weights, with the widths held fixed; arrays of values then add their axes before that of the events. Otherwise the
        amplitudes are evaluated again, and the widths follow. weight_at("heavy") gives those of a hypothesis of the run.

        Raises:
            InputError: The process does not depend on a parameter, or no weight can give its value.
        """
        names, polynomial = self.variation_names, self.result.polynomial
        if hypothesis_name is not None:
            if self.variations is None or hypothesis_name not in names or values:
                known = ", ".join(names) or "it has none"
                raise InputError(f"give either values, or one of the sample's weights by its name: {known}.")
            return self.variations[:, names.index(hypothesis_name)].copy()
        if not values:
            return self.weight.copy()
        if polynomial is not None and self.variations is not None and polynomial.has(*values):
            first = names.index(polynomial.names[0])
            return polynomial.monomials(**values) @ self.variations[:, first : first + len(polynomial.names)].T
        if self._origin is None:
            raise InputError("this sample was put together by hand, and does not know its model. Use jetwise.MatrixElement.")
        request = {"task": "ratios", "keywords": {}, "hypothesis": hypothesis(values), **self._origin}
        return self.weight * of_events(request, self.arrays(), self.alpha_s)

    def arrays(self) -> dict[str, NDArray[Any]]:
        """Every array by its name, as numpy.savez takes them."""
        return {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}

    def to_awkward(self) -> Any:
        """An Awkward array of events. Their fields incoming and outgoing are lists of vector's four-momenta, without padding."""
        awkward = need("awkward", "to_awkward()")
        behavior = need("vector.backends.awkward", "to_awkward()").behavior
        columns: dict[str, NDArray[Any]] = dict(zip(("E", "px", "py", "pz"), np.moveaxis(self.momenta, -1, 0), strict=True))
        columns |= {"pdg": self.pdg, "helicity": self.helicity, "colour": self.colour[..., 0], "anticolour": self.colour[..., 1]}
        if self.lifetime is not None and self.vertex is not None:
            columns |= {"lifetime": self.lifetime, "vertex": self.vertex}

        def particles(places: slice) -> Any:
            real = self.pdg[:, places] != 0
            flat = {name: column[:, places][real] for name, column in columns.items()}
            return awkward.unflatten(awkward.zip(flat, depth_limit=1, with_name="Momentum4D"), real.sum(axis=1))

        rest = {name: array for name, array in self.arrays().items() if name != "momenta" and name not in columns}
        fields = {"incoming": particles(slice(2)), "outgoing": particles(slice(2, None)), **rest}
        return awkward.zip(fields, depth_limit=1, behavior=behavior)

    def __len__(self) -> int:
        return len(self.weight)

    def __getitem__(self, events: slice | ArrayLike) -> "Sample":
        rows = events if isinstance(events, slice) else np.atleast_1d(events)
        if not isinstance(rows, slice):
            if rows.ndim > 1:
                raise IndexError(f"events are chosen by a value for each, or by indices, and not by the shape {rows.shape}.")
            rows = rows if rows.size else rows.astype(int)
        chosen: dict[str, Any] = {name: array[rows] for name, array in self.arrays().items()}
        return dataclasses.replace(self, **chosen, _selection=self._chosen().select(rows))

    def __repr__(self) -> str:
        shapes = "".join(f"\n  {name:<11}{array.shape}" for name, array in self.arrays().items())
        chosen = self._chosen()
        count = f"{len(self):,}" if chosen.rows is None else f"{len(self):,} of {len(chosen.weight):,}"
        return f"{count} events of {self.result.process}, σ = {self.sigma_pb:.6g} ± {self.error_pb:.2g} pb{shapes}"

    def _chosen(self) -> Selection:
        """A sample that was put together by hand stands for the whole run."""
        whole = Part(self.result.sigma_pb, self.result.error_pb)
        sizes = self.result.absolute_sigma_pb
        drawn = whole if sizes is None else Part(sizes, whole.error_pb)
        return self._selection or Selection(whole, drawn, sizes is not None, self.weight, None)
