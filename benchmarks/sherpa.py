"""Runs Sherpa 2.2.16 (Comix) at parton level, in the set-ups of Jetwise."""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from harness import CACHE, ROOT, Run, install, run

LHC = {
    "BEAM_1": "2212",
    "BEAM_2": "2212",
    "BEAM_ENERGY_1": "7000",
    "BEAM_ENERGY_2": "7000",
    "PDF_LIBRARY": "LHAPDFSherpa",
    "PDF_SET": "NNPDF30_nlo_as_0118",
    "USE_PDF_ALPHAS": "1",
    "SCALES": "VAR{H_TM2/4}",
    "EW_SCHEME": "3",
    "GF": "1.1663787e-05",
    "WIDTH_SCHEME": "Fixed",
    "MASS[23]": "91.1876",
    "WIDTH[23]": "2.4952",
    "MASS[24]": "80.379",
    "WIDTH[24]": "2.085",
    "MASS[6]": "173",
    "WIDTH[6]": "0",
    "STABLE[6]": "1",
    "ME_SIGNAL_GENERATOR": "Comix",
    "SHOWER_GENERATOR": "None",
    "MI_HANDLER": "None",
    "FRAGMENTATION": "Off",
    "DECAYMODEL": "Off",
    "BEAM_REMNANTS": "0",
    "ME_QED": "Off",
    "YFS_MODE": "0",
    "HARD_DECAYS": "Off",
    "EVENTS": "0",
    "BATCH_MODE": "3",
}

SAVED = ("INTEGRATION_ERROR=0.5", "FINISH_OPTIMIZATION=Off")
SIGMA = r"(\S+) pb \+- \( (\S+) pb"

# A step of its integration: the error in per cent, the points so far, and the seconds.
STEP = r"= (\S+) % \) (\d+) \([^)]*\)\s+integration time:\s+\( (\d+)s elapsed"

# The cut on the mass follows from the others, and only guides Sherpa's integrator.
LHC_CUTS = ("PT 93 30 E_CMS", "PseudoRapidity 93 -5 5", "DeltaR 93 93 0.4 1000", "Mass 93 93 11.9 E_CMS")


@dataclass(frozen=True)
class Card:
    process: str
    weak_order: int = 0
    settings: Mapping[str, str] = field(default_factory=dict)
    cuts: tuple[str, ...] = LHC_CUTS

    def text(self) -> str:
        sections = {
            "run": [f"{key} {value};" for key, value in {**LHC, **self.settings}.items()],
            "processes": [
                f"Process {self.process};",
                f"Order (*,{self.weak_order});",
                "Max_Epsilon 0.001;",
                "End process;",
            ],
            "selector": list(self.cuts),
        }
        return "".join(f"({name}){{\n" + "\n".join(lines) + f"\n}}({name})\n" for name, lines in sections.items())


def sherpa(folder: Path, *arguments: str) -> Run:
    prefix = install("sherpa", "sherpa=2.2.16")
    grids = [ROOT / "src/Jetwise/Pdfs/BuiltIn", prefix / "share/LHAPDF"]
    env = {"PATH": f"{prefix}/bin:{os.environ['PATH']}", "LHAPDF_DATA_PATH": ":".join(map(str, grids))}

    # Sherpa exits with 1 at its time limit.
    return run([prefix / "bin/Sherpa", *arguments], folder, env, check=False)


class Optimised:
    """A process whose optimisation has finished, in a folder that keeps it."""

    def __init__(self, card: Card, folder: Path, error: float = 0.02) -> None:
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "Run.dat").write_text(card.text())
        self.sigma, self.error = last(SIGMA, sherpa(folder, f"INTEGRATION_ERROR={error}"))

    def event_rate(self, seconds: int) -> float:
        """From the saved grids, and without the start."""
        start = sherpa(self.folder, *SAVED)
        limit = f"TIMEOUT={seconds + round(start.cpu)}"
        events = sherpa(self.folder, *SAVED, "EVENTS=10000000", "EVENT_GENERATION_MODE=PartiallyUnweighted", limit)
        (count,) = last(r"Event (\d+) \( \d+ s total \)", events)
        return count / (events.cpu - start.cpu)

    def seconds_to_per_mille(self, seconds: int) -> float:
        """From the variance of its points, and from their rate as it integrates further in a copy of the folder."""
        with tempfile.TemporaryDirectory(dir=CACHE) as name:
            folder = Path(shutil.copytree(self.folder, name, dirs_exist_ok=True))
            more = plain(sherpa(folder, "INTEGRATION_ERROR=1e-5", f"TIMEOUT={seconds}"))
        steps = [[float(number) for number in step] for step in re.findall(STEP, more)]
        if len(steps) < 2:
            sys.exit(f"Sherpa took too few steps:\n{more[-2000:]}")
        (_, begun, start), (percent, points, end) = steps[0], steps[-1]
        return (end - start) * points / (points - begun) * (percent / 0.1) ** 2


def plain(done: Run) -> str:
    return re.sub(r"\x1b\[[0-9;]*m", "", done.output)


def last(pattern: str, done: Run) -> list[float]:
    matches = list(re.finditer(pattern, plain(done)))
    if not matches:
        sys.exit(f"Sherpa gave no result:\n{done.output[-2000:]}")
    return [float(group) for group in matches[-1].groups()]
