"""The exact sum beside MadGraph, and one sample of the paper's amplitude."""

import math
import random
from pathlib import Path

import madgraph
from harness import CACHE, Jetwise, run, table

TOP = 173.0

# The process, the masses of its outgoing partons, and enough points for a few seconds.
EXACT = [
    ("g g > g g g g", [0.0] * 4, 200_000),
    ("g g > t t~ g g", [TOP, TOP, 0, 0], 200_000),
    ("g g > t t~ g g g", [TOP, TOP, 0, 0, 0], 50_000),
]


def compare(jetwise: Jetwise) -> list[str]:
    rows: list[list[str | float]] = []
    disagreements = []
    for process, masses, count in EXACT:
        timer = madgraph.build(process)
        ours = jetwise("me", process, "--momenta", write_points(timer.with_name("momenta.txt"), masses, count))
        theirs, seconds = map(float, run([timer, str(2 + len(masses))], timer.parent).output.split()[-2:])
        difference = abs(ours.json["me2"][0] / theirs - 1)
        rows.append([f"`{process}`", 1e6 * ours.cpu / count, 1e6 * seconds, seconds * count / ours.cpu, f"{difference:.0e}"])
        if not difference < 1e-9:
            disagreements.append(f"{process}: Jetwise and MadGraph differ by {difference:.1e}.")
    table("Exact |M|², µs a point", ["Process", "Jetwise", "MadGraph", "× MadGraph", "Difference"], rows)

    rows = []
    for jets, count in [(5, 10_000), (6, 500), (7, 40)]:
        done = jetwise("me", f"g g > {jets}g", "--momenta", write_points(CACHE / "momenta.txt", [0.0] * jets, count))
        rows.append([f"`g g > {jets}g`", 1e3 * done.cpu / count, done.megabytes])
    table("Exact |M|² of more gluons", ["Process", "ms a point", "MB"], rows)

    return disagreements


def write_points(path: Path, masses: list[float], count: int) -> str:
    """Random outgoing momenta with no net pT, after the incoming ones that balance them."""
    gauss = random.Random(1).gauss
    with path.open("w") as file:
        for _ in range(count):
            vectors = [[gauss(0, 200) for _ in range(3)] for _ in masses]
            vectors[-1][:2] = [-sum(v[axis] for v in vectors[:-1]) for axis in range(2)]
            outgoing = [[math.hypot(mass, *v), *v] for mass, v in zip(masses, vectors, strict=True)]
            plus, minus = (sum(p[0] + sign * p[3] for p in outgoing) / 2 for sign in (1, -1))
            for p in [[plus, 0, 0, plus], [minus, 0, 0, -minus], *outgoing]:
                print(*p, file=file)
    return str(path)
