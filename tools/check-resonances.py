#!/usr/bin/env python3
"""Checks that a shower keeps the mass of each resonance of a Les Houches file, and measures the polarisation of taus from bosons.

    check-resonances.py FILE.lhe.gz           showers the file in Pythia with FILE.cmnd; its Python must run this
    check-resonances.py FILE.lhe.gz HEPMC     reads the same events as check-herwig showered them

The polarisation comes from the decays to a pion and a neutrino, which this script forces in Pythia. It is 1 if every tau decays
with the helicity that it has in the file. The exit status is 1 if a mass moved, or if the polarisation is four errors from 1.
"""

import gzip
import importlib
import math
import os
import re
import statistics
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

MASS_TOLERANCE = 1e-6
Momentum = list[float]


@dataclass
class Particle:
    pdg: int
    momentum: Momentum
    daughters: list["Particle"] = field(default_factory=list)

    def last_copy(self) -> "Particle":
        return next((copy.last_copy() for copy in self.daughters if copy.pdg == self.pdg), self)


def dot(a: Momentum, b: Momentum) -> float:
    return a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3]


def written(path: str) -> Iterator[list[tuple[int, float, float]]]:
    """The PDG code, mass and helicity of each row of each event."""
    with gzip.open(path, "rt") as file:
        for event in re.findall(r"<event\b[^>]*>([^<#]*)", file.read()):
            rows = [row.split() for row in event.strip().split("\n")[1:]]
            yield [(int(row[0]), float(row[10]), float(row[12])) for row in rows]


def from_pythia(path: str) -> Iterator[list[Particle]]:
    pythia = importlib.import_module("pythia8").Pythia(f"{sys.prefix}/share/Pythia8/xmldoc", False)
    settings = ["Print:quiet = on", "PartonLevel:MPI = off"]
    os.chdir(Path(path).parent)
    if not pythia.readFile(Path(path).name.replace(".lhe.gz", ".cmnd")):
        sys.exit(f"{path} has no card beside it")

    # Otherwise Pythia gives massless b and c quarks a mass before the shower, which now and then moves a resonance by some MeV.
    for setting in [*settings, "LesHouches:setQuarkMass = 0", "15:onMode = off", "15:onIfMatch = 16 211"]:
        pythia.readString(setting)
    pythia.init()
    while pythia.next():
        rows = [pythia.event[i] for i in range(pythia.event.size())]
        event = [Particle(row.id(), [row.e(), row.px(), row.py(), row.pz()]) for row in rows]
        for row, particle in zip(rows, event, strict=True):
            particle.daughters = [event[i] for i in row.daughterList()]
        yield event


def from_hepmc2(path: str) -> Iterator[list[Particle]]:
    """A vertex's line is followed by those of its incoming particles that have no origin, and then by its outgoing ones."""
    for text in Path(path).read_text().split("\nE ")[1:]:
        outgoing: dict[str, list[Particle]] = {}
        event, vertex, orphans = [], "", 0
        for kind, *words in map(str.split, filter(None, text.split("\n"))):
            if kind == "V":
                vertex, orphans = words[0], int(words[6])
            elif kind == "P":
                event.append(Particle(int(words[1]), [float(words[i]) for i in (5, 2, 3, 4)], outgoing.setdefault(words[10], [])))
                if (orphans := orphans - 1) < 0:
                    outgoing.setdefault(vertex, []).append(event[-1])
        yield event


def mass_of_products(particle: Particle) -> float:
    total = [sum(daughter.momentum[i] for daughter in particle.daughters) for i in range(4)]
    return math.sqrt(max(0, dot(total, total)))


def pion_cosines(boson: Particle, rows: list[tuple[int, float, float]]) -> Iterator[float]:
    """In the tau's frame, the pion's angle from the written spin of a tau, or from the opposite of an antitau's."""
    for tau in (daughter.last_copy() for daughter in boson.daughters if abs(daughter.pdg) == 15):
        helicities = {helicity for pdg, _, helicity in rows if pdg == tau.pdg}
        if len(helicities) == 1 and sorted(abs(product.pdg) for product in tau.daughters) == [16, 211]:
            sign = helicities.pop() * math.copysign(1, tau.pdg)
            t, a, b = tau.momentum, boson.momentum, max(tau.daughters, key=lambda product: abs(product.pdg)).momentum
            ea, eb = (dot(p, t) / math.sqrt(dot(t, t)) for p in (a, b))
            yield sign * (dot(a, b) - ea * eb) / math.sqrt((ea**2 - dot(a, a)) * (eb**2 - dot(b, b)))


def main(path: str, showered: str | None = None) -> int:
    shifts: list[float] = []
    cosines: list[float] = []
    for rows, event in zip(list(written(path)), from_hepmc2(showered) if showered else from_pythia(path), strict=True):
        decaying = [particle for particle in event if abs(particle.pdg) in (6, 23, 24, 25) and particle.last_copy() is particle]
        for pdg, mass, _ in (row for row in rows if abs(row[0]) in (6, 23, 24, 25)):
            shifts.append(min((abs(mass_of_products(p) / mass - 1) for p in decaying if p.pdg == pdg), default=math.inf))
        cosines += [cosine for particle in decaying if abs(particle.pdg) != 6 for cosine in pion_cosines(particle, rows)]

    moved = sum(shift > MASS_TOLERANCE for shift in shifts)
    print(f"{len(shifts) - moved} of {len(shifts)} masses kept" if shifts else "", end="")
    keeps_spin = True
    if len(cosines) >= 100:
        polarisation, error = 3 * statistics.mean(cosines), 3 * statistics.stdev(cosines) / math.sqrt(len(cosines))
        print(f"; tau polarisation {polarisation:.2f} +- {error:.2f}", end="")
        keeps_spin = abs(polarisation - 1) < 4 * error
    print()
    return 0 if keeps_spin and not moved else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
