#!/usr/bin/env python3
"""Compares |M|² of random 2 → 2 and 2 → 3 processes of a UFO model with MadGraph's.

    JETWISE_MADGRAPH=PREFIX tools/sweep-model.py MODEL CARD [--restriction NAME] [--orders QED=3] [--count N] [--seed N]

It needs the Python package jetwise, and six; docs/validation.md says how to install MadGraph. Each process is that of a random
tree of MadGraph's vertices, and is tried at one point. Where the orders leave MadGraph no diagram, Jetwise must refuse it.
"""

import argparse
import contextlib
import math
import os
import random
import re
import shutil
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from madgraph_sweep import MadGraphBase, report

import jetwise

TOLERANCE = 1e-8


class MadGraph(MadGraphBase):
    def __init__(self, prefix: Path, model: Path, restriction: str, card: Path) -> None:
        super().__init__(prefix)

        # MadGraph runs the model and writes into its folder. So it gets a copy, with the two helper files in Python 3.
        copy = Path(shutil.copytree(model, Path.cwd() / model.name, ignore=shutil.ignore_patterns("*.pkl", "__pycache__")))
        shutil.copy(prefix / "MG5_aMC" / "models" / "sm" / "write_param_card.py", copy)
        library = copy / "object_library.py"
        text = library.read_text().replace(".iteritems()", ".items()")
        library.write_text(re.sub(r"raise (\w+), *(.*)", r"raise \1(\2)", text))
        start = copy / "__init__.py"
        start.write_text("import function_library, object_library\n" + start.read_text())
        self.model = self.ufo.import_model(f"{copy}-{restriction}")
        self.model.pass_particles_name_in_mg_default()
        self.evaluator = self.checks.MatrixElementEvaluator(self.model, param_card=str(card), reuse=False)
        self.values = dict(self.evaluator.full_model["parameter_dict"])
        self.vertices = [[leg.get_pdg_code() for leg in vertex["particles"]] for vertex in self.model["interactions"]]

    def anti(self, code: int) -> int:
        return int(self.model.get_particle(code).get_anti_pdg_code())

    def draw(self, count: int, chance: random.Random) -> list[int]:
        """The particles of a random tree, incoming first. Every other tree starts from a coloured particle."""
        while True:
            kinds = [kind for kind in self.model["particles"] if kind["color"] != 1] if chance.random() < 0.5 else []
            first = chance.choice(kinds or self.model["particles"])["pdg_code"]
            legs = [first, self.anti(first)]
            for _ in range(count - 2):
                line = self.anti(legs.pop(chance.randrange(len(legs))))
                options = [vertex for vertex in self.vertices if line in vertex and len(legs) + len(vertex) - 1 <= count]
                if not options:
                    break
                ends = list(chance.choice(options))
                ends.remove(line)
                legs += ends
                if len(legs) == count:
                    chance.shuffle(legs)
                    return [self.anti(legs[0]), self.anti(legs[1]), *legs[2:]]

    def evaluate(self, codes: list[int], orders: dict[str, int]) -> tuple[float, Any] | None:
        # A species that is external has no width, and that of a negative mass must give |m| Γ.
        for kind in self.model["particles"]:
            if kind["width"] != "ZERO":
                width = math.copysign(self.values[kind["width"]].real, self.values[kind["mass"]].real)
                self.evaluator.full_model["parameter_dict"][kind["width"]] = 0.0 if kind["pdg_code"] in map(abs, codes) else width
        masses = [abs(self.values[self.model.get_particle(code)["mass"]]) for code in codes]
        energy = 500 + 1.3 * max(sum(masses[:2]), sum(masses[2:]))
        return self.square(codes, orders, energy)


def sweep(madgraph: MadGraph, options: argparse.Namespace) -> Iterator[tuple[str, str, float]]:
    random.seed(options.seed)
    chance = random.Random(options.seed)
    orders = {name: int(power) for name, power in (bound.split("=") for bound in options.orders.split())}
    warnings.simplefilter("ignore")
    for trial in range(options.count):
        codes = madgraph.draw(4 + trial % 2, chance)
        process = f"{madgraph.spell(codes)} {options.orders}"
        theirs = madgraph.evaluate(codes, orders)
        agreed = 0.0
        try:
            element = jetwise.MatrixElement(
                process, model=options.model, restriction=options.restriction, parameters=options.card, threads=1
            )
            if theirs is None:
                verdict = "FAILED: taken, although MadGraph has no diagram"
            elif (ours := float(element(theirs[1]))) == theirs[0] == 0:
                verdict = "vanish in both programs"
            elif (difference := abs(ours - theirs[0]) / max(ours, theirs[0])) < TOLERANCE:
                verdict, agreed = f"2 → {len(codes) - 2} agree", difference
            else:
                verdict = f"FAILED: it is {ours}, and MadGraph has {theirs[0]}"
        except jetwise.InputError as refusal:
            # Jetwise drops a vertex whose coupling is zero, and MadGraph does so only under a restriction.
            verdict = "have no diagram that is not zero" if theirs is None or theirs[0] == 0 else f"FAILED: {refusal}"
        yield process, verdict, agreed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model", type=lambda text: Path(text).resolve(), help="the model's folder")
    parser.add_argument("card", type=lambda text: Path(text).resolve(), help="a parameter card")
    parser.add_argument("--restriction", default="default", metavar="NAME", help="the model's restriction, or full")
    parser.add_argument("--orders", default="QED=3", help="the highest power of some coupling orders; all others are free")
    parser.add_argument("--count", type=int, default=100, metavar="N", help="the number of processes")
    parser.add_argument("--seed", type=int, default=1, metavar="N")
    options = parser.parse_args()
    prefix = Path(os.environ.get("JETWISE_MADGRAPH") or parser.error("set JETWISE_MADGRAPH")).resolve()

    # MadGraph leaves its parser's tables in the working folder.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return report(sweep(MadGraph(prefix, options.model, options.restriction, options.card), options))


if __name__ == "__main__":
    sys.exit(main())
