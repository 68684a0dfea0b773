"""Parton densities as arrays."""

import os

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import in_pieces, real
from ._engine import borrow
from ._errors import InputError


class Pdf:
    """One member of an LHAPDF set, with the values that `jetwise pdf` and LHAPDF give.

    Args:
        name: NAME, NAME/MEMBER, an LHAPDF id or a path, as the setting pdf takes it.
        member: The member, if the name has none.

    Attributes:
        name, member: The set, and which of its members this is.
        members: How many the set has.
        lhapdf_id: The id of this member, or None.

    Raises:
        InputError: The set is not found, or cannot be read.
    """

    def __init__(self, name: str | int | os.PathLike[str] = "NNPDF30_nlo_as_0118", member: int | None = None) -> None:
        text = os.fsdecode(name) if isinstance(name, os.PathLike) else str(name)
        text = os.path.abspath(text) if os.sep in text and os.path.exists(text) else text
        self._spec = text if member is None else f"{text}/{member}"
        with borrow(uses_files=True) as engine:
            (reply,) = engine.ask({"task": "pdf", "keywords": {}, "pdf": self._spec})
        self.name: str = reply["name"]
        self.member: int = reply["member"]
        self.members: int = reply["members"]
        self.lhapdf_id: int | None = reply["lhapdf_id"]

    def xf(self, pdg: ArrayLike, x: ArrayLike, q: ArrayLike) -> NDArray[np.float64]:
        """x f(x, Q) of the parton with a PDG code, where the gluon is 21 or 0. Q is in GeV, and is not squared.

        The three broadcast against each other. A parton that the set lacks has zero.
        """
        codes = real("pdg", pdg)
        if not ((codes == np.round(codes)) & (abs(codes) < 2**31)).all():
            raise InputError("pdg must hold PDG codes, which are whole numbers. The order is xf(pdg, x, q).")
        return self._evaluate("xf", codes, real("x", x), real("q", q))

    def alpha_s(self, q: ArrayLike) -> NDArray[np.float64]:
        """The set's strong coupling at Q in GeV."""
        return self._evaluate("alpha_s", real("q", q))

    def __repr__(self) -> str:
        return f"<Pdf {self.name}, member {self.member} of {self.members}>"

    def _evaluate(self, task: str, *columns: NDArray[np.float64]) -> NDArray[np.float64]:
        try:
            table = np.stack(np.broadcast_arrays(*columns), axis=-1)
        except ValueError:
            shapes = ", ".join(str(column.shape) for column in columns)
            raise InputError(f"pdg, x and q have the shapes {shapes}, which do not broadcast against each other.") from None
        rows = table.reshape(-1, len(columns))
        request = {"task": task, "keywords": {}, "pdf": self._spec}
        values: NDArray[np.float64] = in_pieces(request, len(rows), lambda some: rows[some]).reshape(table.shape[:-1])[()]
        return values
