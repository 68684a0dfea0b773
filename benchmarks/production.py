#!/usr/bin/env python3
"""What a job of a production costs: a pack's 500 events of Z + 0 to 4 jets, and 1,000 PDF weights.

By itself it takes the command to measure: benchmarks/production.py PATH/jetwise. It needs 2 GB in the temporary folder.
"""

import math
import statistics
import sys
import tempfile
from pathlib import Path

from harness import ROOT, Jetwise, need, run, table

CARD = """process = "p p > l+ l- 0..4j"
leptons = "e,mu,ta"
energy = 13000
merging = "mlm"
merging-scale = 10
merging-qcut = 19
eta-max = 5
mll-min = 50
"""
TEMPLATE = ROOT / "src/Jetwise/Pdfs/BuiltIn/NNPDF31_lo_as_0118/NNPDF31_lo_as_0118"
SETS, MEMBERS, SHAPES, EVENTS = 10, 100, 7, 100_000


def write_sets(folder: Path) -> list[str]:
    """Sets of the size of NNPDF3.1, whose members are its central one with some wiggles. Returns the flags for them."""
    lines = Path(f"{TEMPLATE}_0000.dat").read_text().splitlines()

    def wiggled(shape: int, number: int, line: str) -> str:
        values = line.split()
        if len(values) != 11 or "E" not in line:
            return line
        return " ".join(f"{float(v) * (1 + 0.02 * math.sin(shape * (i + number / 500))):14.7E}" for i, v in enumerate(values))

    texts = ["".join(wiggled(shape, *line) + "\n" for line in enumerate(lines)) for shape in range(SHAPES)]
    info = Path(f"{TEMPLATE}.info").read_text().replace("NumMembers: 1\n", f"NumMembers: {MEMBERS}\n")
    for index in range(SETS):
        own = folder / f"Wiggled{index}"
        own.mkdir()
        (own / f"{own.name}.info").write_text(info.replace("SetIndex: 315000", f"SetIndex: {900000 + 1000 * index}"))
        for member in range(MEMBERS):
            (own / f"{own.name}_{member:04d}.dat").write_text(texts[member % SHAPES])
    return [f"--vary-pdf={folder}/Wiggled{index}" for index in range(SETS)]


def measure(jetwise: Jetwise) -> list[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        card = folder / "card.toml"
        card.write_text(CARD)
        rows: list[list[str | float]] = []
        for label, flags in ("none", []), ("9 scales and 1,000 PDF members", ["--scale-variations=9", *write_sets(folder)]):
            pack = Path(tempfile.mkdtemp(dir=folder))
            run([jetwise.path, "pack", card, *flags, "-o", pack / "pack.tar", "--threads=1"])
            run([need("tar"), "-xf", "pack.tar"], pack)
            job = statistics.median(run([pack / "runcmsgrid.sh", "500", str(seed), "1"], folder).cpu for seed in range(5))

            # Arrays of numbers are the quickest to write. The run of one event is the start, with the members read from text.
            saved = [f"--warm-up={pack}/warm-up", "--seed=1", f"-o={pack}/a.npz", "--force"]
            start, long = (jetwise("run", str(card), *flags, *saved, f"--events={count}") for count in (1, EVENTS))
            events = long.cpu - start.cpu, long.outside_kernel - start.outside_kernel
            rows.append([label, job, start.cpu, *events, f"{long.megabytes:.0f}"])
            (pack / "a.npz").unlink()
        head = ["Extra weights", "`runcmsgrid.sh 500`", "Start from text", f"{EVENTS:,} events", "Outside the kernel", "MB"]
        table("Z + 0 to 4 jets, in CPU seconds", head, rows)
    return []


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    measure(Jetwise(Path(sys.argv[1]).resolve()))
