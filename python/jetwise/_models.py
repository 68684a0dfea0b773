"""Widths, and the contents of a model."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ._engine import borrow
from ._errors import warn
from ._keywords import Keywords, Value, spell
from ._result import number


class Channel(NamedTuple):
    """One decay: the PDG codes and the names of its products, its width in GeV, and its share of the total width."""

    daughters: tuple[int, ...]
    names: str
    width_gev: float
    branching_ratio: float


class Width:
    """The total width of a particle, or a partial one. It prints as the table of `jetwise width`.

    Attributes:
        process: The particle or the decay, as Jetwise spells it.
        pdg: The PDG code of the particle.
        width_gev, error_gev: The width, and the error of its integration.
        channels: The open decays, the largest first.
        json: All fields that the command's --json prints.
    """

    def __init__(self, fields: Mapping[str, Any], table: str) -> None:
        self.process: str = fields["process"]
        self.pdg: int = fields["pdg"]
        self.width_gev, self.error_gev = number(fields["width_gev"]), number(fields["error_gev"])
        self.channels = [
            Channel(tuple(row["daughters"]), row["names"], number(row["width_gev"]), number(row["branching_ratio"]))
            for row in fields["channels"]
        ]
        self.json = dict(fields)
        self._table = table

    def __str__(self) -> str:
        return self._table.rstrip()

    def __repr__(self) -> str:
        return f"<Width of {self.process}: {self.width_gev:.6g} GeV>"


class Particle(NamedTuple):
    """A particle of a model, with its mass and its width in GeV."""

    name: str
    antiname: str
    pdg: int
    spin: float
    colour: int
    charge: float
    mass: float
    width: float


class Model:
    """What a model has in it. It prints as the listing of `jetwise model`.

    Attributes:
        particles: One of each particle and its antiparticle, by name.
        parameters: The value of each parameter that `set` takes.
        orders: The hierarchy of each coupling order.
        vertices: The names of the legs of each vertex, with its orders.
        json: All fields that the command's --json prints, the derived parameters among them.
    """

    def __init__(self, fields: Mapping[str, Any], listing: str) -> None:
        self.particles = {row["name"]: Particle(*(row[key] for key in Particle._fields)) for row in fields["particles"]}
        self.parameters: dict[str, float] = {row["name"]: number(row["value"]) for row in fields["parameters"] if row["input"]}
        self.orders: dict[str, int] = {row["name"]: row["hierarchy"] for row in fields["orders"]}
        self.vertices = [(tuple(row["particles"]), str(row["orders"])) for row in fields["vertices"]]
        self.json = dict(fields)
        self._listing = listing

    def __str__(self) -> str:
        return self._listing.rstrip()

    def __repr__(self) -> str:
        return f"<Model {self.json.get('model', 'built-in')}: {len(self.particles)} particles, {len(self.vertices)} vertices>"


def width(particle: str | int, **settings: Value) -> Width:
    """Computes the total width of a particle with its decays, or one partial width.

    Args:
        particle: A name such as "h", a PDG code, or a decay such as "t > b e+ ve".
        settings: The flags of `jetwise width`, with _ for -, such as mass={"h": 300}, model="MSSM_SLHA2" or alpha_s=0.118.

    Raises:
        InputError: The particle or a setting is not valid, or the width diverges.
    """
    (reply,) = _ask("width", spell(particle, settings))
    return Width(reply["json"], reply["text"])


def widths(particles: str | Sequence[str | int] = "all", **settings: Value) -> list[Width]:
    """Does width for several particles, or for all that may decay, at each point of a scan such as mass={"h": [200, 300]}."""
    return [Width(reply["json"], reply["text"]) for reply in _ask("widths", spell(particles, settings))]


def model(model: str | os.PathLike[str] | None = None, **settings: Value) -> Model:
    """Lists the particles, parameters, orders and vertices of a UFO model, or of the built-in one.

    Args:
        model: A folder or an archive, as for the keyword model of a run.
        settings: The flags of `jetwise model`, such as restriction="massless", parameters="card.dat" or set={"MZp": 2000}.
    """
    (reply,) = _ask("model", spell("", {"model": model, **settings}))
    return Model(reply["json"], reply["text"])


def _ask(task: str, keywords: Keywords) -> list[dict[str, Any]]:
    with borrow(uses_files=True) as engine:
        replies = list(engine.ask({"task": task, "keywords": keywords}))
    warn(dict.fromkeys(warning for reply in replies for warning in reply["json"]["warnings"]))
    return replies
