"""Feynman diagrams, counted and drawn."""

import os
from dataclasses import dataclass, field

from ._engine import borrow
from ._errors import InputError, warn
from ._keywords import Value, spell


@dataclass(frozen=True)
class Diagrams:
    """The diagrams of a process. A notebook shows them as a picture.

    Attributes:
        process: As it was written.
        diagrams: Their number.
        vanishing: How many of them have a coupling of a UFO model that is zero at the values of its parameters.
        by_orders: Their numbers by coupling orders, the leading ones first, such as [({"QCD": 1, "QED": 2}, 4)].
        subprocesses: Their number in each subprocess.
        svg: A page of the first 500.
    """

    process: str
    diagrams: int
    vanishing: int
    by_orders: list[tuple[dict[str, int], int]]
    subprocesses: dict[str, int] = field(repr=False)
    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def diagrams(process: str, output: str | os.PathLike[str] | None = None, **settings: Value) -> Diagrams:
    """Counts and draws the Feynman diagrams of a collision or a decay, as `jetwise diagrams` does.

    Args:
        process: Such as "u u~ > e+ e- g" or "p p > t t~, t > b w+".
        output: A .svg file to write the page to.
        settings: The flags of `jetwise diagrams`, with _ for -, such as mass={"b": 4.75}.

    Raises:
        InputError: The process has no diagram, or a setting is not valid.
    """
    if not isinstance(output, str | os.PathLike | None):
        raise InputError(f"output takes the name of a file, and was given a {type(output).__name__}.")
    path = None if output is None else os.path.expanduser(output)
    with borrow(uses_files=True) as engine:
        (reply,) = engine.ask({"task": "diagrams", "keywords": spell(process, settings), "output": path})
    warn(reply["warnings"])
    return Diagrams(
        reply["process"],
        reply["diagrams"],
        reply["vanishing"],
        [(row["orders"], row["diagrams"]) for row in reply["by_orders"]],
        {row["process"]: row["diagrams"] for row in reply["subprocesses"]},
        reply["svg"],
    )
