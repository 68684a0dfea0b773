#!/usr/bin/env python3
"""Compares |M|² of every 2 → 2 and 2 → 3 process of the Standard Model that starts from two partons with MadGraph's.

    JETWISE_MADGRAPH=PREFIX tools/check-madgraph.py [--every N]

It needs the Python package jetwise, and six; docs/validation.md says how to install MadGraph. Each set of particles that
conserves charge and the number of each generation is tried at each order in the strong coupling, at one point. Where MadGraph
finds no diagram, Jetwise must refuse the process. MadGraph evaluates its diagrams in Python, so nothing is compiled.
"""

import argparse
import collections
import contextlib
import itertools
import os
import random
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from madgraph_sweep import MadGraphBase, report

import jetwise

TOLERANCE = 1e-9
PARTONS = [21, *range(1, 6), *range(-5, 0)]
FERMIONS = [*range(1, 7), *range(11, 17)]
PARTICLES = [*FERMIONS, *(-code for code in FERMIONS), 21, 22, 23, 24, -24, 25]

# Jetwise's defaults. MadGraph derives the W mass from 1/α.
PARAMETERS = {"aEWM1": 132.18417913704482, "mdl_Gf": 1.1663787e-5, "aS": 0.118, "mdl_MZ": 91.1876, "mdl_MT": 173, "mdl_MH": 125}
WIDTHS = {6: ("mdl_WT", 1.5), 23: ("mdl_WZ", 2.4952), 24: ("mdl_WW", 2.085), 25: ("mdl_WH", 0.00407)}


def conserved(codes: tuple[int, ...]) -> tuple[int, ...]:
    """The number of each generation of quarks and of leptons, and three times the charge."""
    numbers = [0] * 9
    for code in codes:
        kind, sign = abs(code), 1 if code > 0 else -1
        if kind in FERMIONS:
            numbers[(kind - 1) // 2] += sign
        numbers[8] += sign * (3 if kind == 24 else 0 if kind > 20 else (2 if kind < 7 else 0) - 3 * (kind % 2))
    return tuple(numbers)


def candidates() -> Iterator[tuple[tuple[int, ...], int]]:
    """Each process with each power of g that its partons allow."""
    finals = collections.defaultdict(list)
    for count in 2, 3:
        for final in itertools.combinations_with_replacement(PARTICLES, count):
            finals[conserved(final)].append(final)
    for initial in itertools.combinations_with_replacement(PARTONS, 2):
        for final in finals[conserved(initial)]:
            partons = sum(code == 21 or abs(code) < 7 for code in final)
            yield from ((initial + final, strong) for strong in range(partons, -1, -2))


class MadGraph(MadGraphBase):
    def __init__(self, prefix: Path) -> None:
        super().__init__(prefix)
        self.model = self.ufo.import_model("sm-no_masses")
        self.model.pass_particles_name_in_mg_default()
        for parameter in self.model["parameters"][("external",)]:
            parameter.value = PARAMETERS.get(parameter.name, parameter.value)
        self.evaluator = self.checks.MatrixElementEvaluator(self.model, reuse=False)

    def evaluate(self, codes: tuple[int, ...], strong: int) -> tuple[float, Any] | None:
        # A species that is external has no width.
        for code, (name, width) in WIDTHS.items():
            self.evaluator.full_model["parameter_dict"][name] = 0.0 if code in codes or -code in codes else width
        return self.square(codes, {"QCD": strong, "QED": len(codes) - 2 - strong})


def sweep(madgraph: MadGraph, every: int) -> Iterator[tuple[str, str, float]]:
    random.seed(1)

    # Where fixed widths break gauge invariance, the two programs still agree, since they choose the same gauge.
    warnings.filterwarnings("ignore", ".*not gauge invariant")
    for codes, strong in itertools.islice(candidates(), 0, None, every):
        process = f"{madgraph.spell(codes)} QCD={strong} QED={len(codes) - 2 - strong}"
        theirs = madgraph.evaluate(codes, strong)
        agreed = 0.0
        try:
            element = jetwise.MatrixElement(process, width_scheme="fixed", yukawas="pole", threads=1)
            if theirs is None and 25 in codes and strong == sum(code in PARTONS for code in codes[2:]) > 0:
                verdict = "take the effective ggH vertex, which MadGraph's model lacks"
            elif theirs is None:
                verdict = "FAILED: taken, although MadGraph has no diagram"
            elif (difference := abs(float(element(theirs[1])) / theirs[0] - 1)) < TOLERANCE:
                verdict, agreed = f"2 → {len(codes) - 2} agree", difference
            else:
                verdict = f"FAILED: it is {element(theirs[1])}, and MadGraph has {theirs[0]}"
        except jetwise.InputError as refusal:
            verdict = "have no diagram in either program" if theirs is None else f"FAILED: {refusal}"
        yield process, verdict, agreed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="try only each Nth process")
    every = parser.parse_args().every
    prefix = Path(os.environ.get("JETWISE_MADGRAPH") or parser.error("set JETWISE_MADGRAPH")).resolve()

    # MadGraph leaves its parser's tables in the working folder.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return report(sweep(MadGraph(prefix), every))


if __name__ == "__main__":
    sys.exit(main())
