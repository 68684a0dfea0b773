"""What check-madgraph.py and sweep-model.py share: MadGraph's amplitudes in Python, and the tally of the verdicts."""

import collections
import importlib
import logging
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any


class MadGraphBase:
    """A subclass loads the model, and makes the evaluator."""

    model: Any
    evaluator: Any

    def __init__(self, prefix: Path) -> None:
        sys.path.insert(0, str(prefix / "MG5_aMC"))
        logging.disable(logging.CRITICAL)
        self.base, self.diagrams, self.helas, self.checks, self.ufo = (
            importlib.import_module(name)
            for name in (
                "madgraph.core.base_objects",
                "madgraph.core.diagram_generation",
                "madgraph.core.helas_objects",
                "madgraph.various.process_checks",
                "models.import_ufo",
            )
        )

    def spell(self, codes: Sequence[int]) -> str:
        names = [self.model.get_particle(code).get_name() for code in codes]
        return f"{' '.join(names[:2])} > {' '.join(names[2:])}"

    def square(self, codes: Sequence[int], orders: dict[str, int], energy: float | None = None) -> tuple[float, Any] | None:
        """|M|² at a random point, and that point, or None if there is no diagram."""
        legs = self.base.LegList(self.base.Leg({"id": code, "state": place > 1}) for place, code in enumerate(codes))
        process = self.base.Process({"legs": legs, "model": self.model, "orders": dict(orders)})
        try:
            amplitude = self.diagrams.Amplitude(process)
        except self.diagrams.NoDiagramException:
            return None
        if not amplitude["diagrams"]:
            return None

        options = [] if energy is None else [{"energy": energy, "events": None, "skip_evt": 0}]
        point = self.evaluator.get_momenta(process, *options)[0]
        element = self.helas.HelasMatrixElement(amplitude, gen_color=False)
        return self.evaluator.evaluate_matrix_element(element, point)[0], point


def report(outcomes: Iterable[tuple[str, str, float]]) -> int:
    """Takes each process with its verdict and, if it agrees, its relative difference. Returns the exit code."""
    tally: collections.Counter[str] = collections.Counter()
    worst = 0.0
    for process, verdict, difference in outcomes:
        if verdict.startswith("FAILED"):
            print(process, verdict, flush=True)
        tally[verdict.partition(":")[0]] += 1
        worst = max(worst, difference)

    print(", ".join(f"{count} {verdict}" for verdict, count in sorted(tally.items())))
    print(f"The largest relative difference of those that agree is {worst:.1e}.")
    return 1 if tally["FAILED"] else 0
