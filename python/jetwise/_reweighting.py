"""Weights and cross sections at other values of the parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import real
from ._errors import InputError
from ._keywords import Value, spell


@dataclass(frozen=True, eq=False)
class Polynomial:
    """A cross section, or that of each bin, as a polynomial in some parameters. Call it with their values.

    Attributes:
        central: The value of each parameter in the run, which a call keeps for those that it does not name.
        names: That of each term's weight, such as "poly.ctG.cG".
        powers: (terms, parameters): the power of each parameter in each term.
        sigma_pb, error_pb: (terms,) or (terms, bins): the coefficients and their Monte Carlo errors.
    """

    central: dict[str, float]
    names: list[str]
    powers: NDArray[np.int64]
    sigma_pb: NDArray[np.float64]
    error_pb: NDArray[np.float64]

    @staticmethod
    def of(terms: Sequence[Mapping[str, Any]], parameters: Sequence[Mapping[str, Any]]) -> "Polynomial | None":
        if not terms:
            return None
        columns = [np.array([term[key] for term in terms], float) for key in ("sigma_pb", "error_pb")]
        central = {parameter["name"]: parameter["central"] for parameter in parameters}
        return Polynomial(central, [term["name"] for term in terms], np.array([term["powers"] for term in terms]), *columns)

    def __call__(self, **values: ArrayLike) -> NDArray[np.float64]:
        """The cross section in pb. Arrays of values broadcast against each other, and their axes come first."""
        sigma: NDArray[np.float64] = self.monomials(**values) @ self.sigma_pb
        return sigma

    def has(self, *names: str) -> bool:
        """Whether all these are among its parameters, in any case."""
        return {name.lower() for name in names} <= {name.lower() for name in self.central}

    def monomials(self, **values: ArrayLike) -> NDArray[np.float64]:
        """(..., terms): what each coefficient is multiplied by."""
        for name in values:
            if not self.has(name):
                raise InputError(f"the polynomial has no parameter {name}. It has {', '.join(self.central)}.")
        given = {name.lower(): real(name, value) for name, value in values.items()}
        if len(given) < len(values) or not all(np.isfinite(value).all() for value in given.values()):
            raise InputError("each parameter of a polynomial takes one finite value, or an array of them.")
        point = np.broadcast_arrays(*(given.get(name.lower(), central) for name, central in self.central.items()))
        products: NDArray[np.float64] = np.prod(np.stack(point, axis=-1)[..., None, :] ** self.powers, axis=-1)
        return products


def hypothesis(values: Mapping[str, Value]) -> str:
    """Keywords such as ctG=0.3 and mass={"z": 92}, as --reweight takes them."""
    items = []
    for name, texts in list(spell("", values).items())[1:]:
        value = values[name]
        if texts is None or len(texts) != (len(value) if isinstance(value, Mapping) else 1):
            raise InputError(f"{name} takes one value here. Call weight_at for each point.")
        items += [f"{name} {text}" if name in ("mass", "width", "set") else f"{name}={text}" for text in texts]
    return "; ".join(items)
