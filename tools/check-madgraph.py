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
import importlib
import itertools
import logging
import os
import random
import sys
import tempfile
import warnings
from collections.abc import Iterator
from typing import Any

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


class MadGraph:
    def __init__(self, prefix: str) -> None:
        sys.path.insert(0, os.path.join(prefix, "MG5_aMC"))
        logging.disable(logging.CRITICAL)
        self.base, self.diagrams, self.helas, checks, ufo = (
            importlib.import_module(name)
            for name in (
                "madgraph.core.base_objects",
                "madgraph.core.diagram_generation",
                "madgraph.core.helas_objects",
                "madgraph.various.process_checks",
                "models.import_ufo",
            )
        )
        self.model = ufo.import_model("sm-no_masses")
        self.model.pass_particles_name_in_mg_default()
        for parameter in self.model["parameters"][("external",)]:
            parameter.value = PARAMETERS.get(parameter.name, parameter.value)
        self.evaluator = checks.MatrixElementEvaluator(self.model, reuse=False)

    def name(self, code: int) -> str:
        return str(self.model.get_particle(code).get_name())

    def evaluate(self, codes: tuple[int, ...], strong: int) -> tuple[float, Any] | None:
        """|M|² at a random point, and that point, or None if there is no diagram."""
        legs = self.base.LegList(self.base.Leg({"id": code, "state": place > 1}) for place, code in enumerate(codes))
        orders = {"QCD": strong, "QED": len(codes) - 2 - strong}
        process = self.base.Process({"legs": legs, "model": self.model, "orders": orders})
        try:
            amplitude = self.diagrams.Amplitude(process)
        except self.diagrams.NoDiagramException:
            return None
        if not amplitude["diagrams"]:
            return None

        # A species that is external has no width.
        for code, (name, width) in WIDTHS.items():
            self.evaluator.full_model["parameter_dict"][name] = 0.0 if code in codes or -code in codes else width
        point = self.evaluator.get_momenta(process)[0]
        element = self.helas.HelasMatrixElement(amplitude, gen_color=False)
        return self.evaluator.evaluate_matrix_element(element, point)[0], point


def sweep(madgraph: MadGraph, every: int) -> int:
    random.seed(1)

    # Where fixed widths break gauge invariance, the two programs still agree, since they choose the same gauge.
    warnings.filterwarnings("ignore", ".*not gauge invariant")
    tally: collections.Counter[str] = collections.Counter()
    worst = 0.0
    for codes, strong in itertools.islice(candidates(), 0, None, every):
        names = [madgraph.name(code) for code in codes]
        process = f"{' '.join(names[:2])} > {' '.join(names[2:])} QCD={strong} QED={len(codes) - 2 - strong}"
        theirs = madgraph.evaluate(codes, strong)
        try:
            element = jetwise.MatrixElement(process, width_scheme="fixed", yukawas="pole", threads=1)
            if theirs is None and 25 in codes and strong == sum(code in PARTONS for code in codes[2:]) > 0:
                verdict = "take the effective ggH vertex, which MadGraph's model lacks"
            elif theirs is None:
                verdict = "FAILED: taken, although MadGraph has no diagram"
            elif (difference := abs(float(element(theirs[1])) / theirs[0] - 1)) < TOLERANCE:
                verdict, worst = f"2 → {len(codes) - 2} agree", max(worst, difference)
            else:
                verdict = f"FAILED: it is {element(theirs[1])}, and MadGraph has {theirs[0]}"
        except jetwise.InputError as refusal:
            verdict = "have no diagram in either program" if theirs is None else f"FAILED: {refusal}"
        if verdict.startswith("FAILED"):
            print(process, verdict, flush=True)
        tally[verdict.partition(":")[0]] += 1

    print(", ".join(f"{count} {verdict}" for verdict, count in sorted(tally.items())))
    print(f"The largest relative difference of those that agree is {worst:.1e}.")
    return 1 if tally["FAILED"] else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="try only each Nth process")
    every = parser.parse_args().every
    prefix = os.path.abspath(os.environ.get("JETWISE_MADGRAPH") or parser.error("set JETWISE_MADGRAPH"))

    # MadGraph leaves its parser's tables in the working folder.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return sweep(MadGraph(prefix), every)


if __name__ == "__main__":
    sys.exit(main())
