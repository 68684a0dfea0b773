#!/usr/bin/env python3
"""Compares electroweak cross sections, filters, orders, polarisations and the leptons' angles in top pairs with MadEvent.

    JETWISE_MADGRAPH=PREFIX tools/check-madevent.py [NAME...]

It needs the Python package jetwise, six and gfortran; docs/validation.md says how to install MadGraph. MadEvent's runs take
some minutes each, and are kept in artifacts/madevent. Both programs use NNPDF2.3 LO, the set that comes with MadGraph.
"""

import gzip
import math
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import jetwise

Floats = NDArray[np.float64]
ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "artifacts" / "madevent"
GRID = "NNPDF23_lo_as_0130_qed_0000.dat"
EVENTS, MOST_PULL = 20_000, 4

# Jetwise's parameters and cuts. MadGraph derives the W mass from 1/α, and cuts on leptons unless it is told not to.
CARD = {
    "aEWM1": 132.18417913704482, "Gf": 1.1663787e-5, "MZ": 91.1876, "WZ": 2.4952, "WW": 2.085, "WH": 0.00407, "WT": 1.5,
    "ebeam1": 7000, "ebeam2": 7000, "pdlabel": "nn23lo1", "dynamical_scale_choice": 3, "maxjetflavor": 5, "use_syst": False,
    "ptj": 30, "etaj": 5, "drjj": 0.4, "ptl": 0, "etal": -1, "drll": 0, "nevents": EVENTS, "iseed": 1,
}  # fmt: skip
SETTINGS = {"alpha_s": 0.130, "scale": "ht/2", "negative_pdfs": "keep", "width_scheme": "fixed", "seed": 1}


@dataclass(frozen=True)
class Case:
    process: str
    theirs: str
    card: dict[str, object] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)


def same(process: str, **card: object) -> Case:
    """A process that both programs spell alike, with two flavours and α_s at the Z mass."""
    return Case(process, process, {"fixed_ren_scale": True, "scale": 91.188, "nevents": 10_000, **card}, {"flavours": 2})


def at_one_scale(case: Case, scale: float) -> Case:
    """MadEvent's H_T counts the products of a decay, and Jetwise's their mother, so chains are compared at a fixed scale."""
    card = {"fixed_fac_scale": True, "dsqrt_q2fact1": scale, "dsqrt_q2fact2": scale, "cut_decays": False}
    return Case(case.process, case.theirs, case.card | card, case.settings | {"scale": scale})


DECAYS = ", t > b e+ ve, t~ > b~ mu- vm~"
CASES = {
    "single-top": Case("p p > t j", "p p > t j", {"WT": 0}),
    "four-leptons": Case("p p > e+ e- mu+ mu-", "p p > e+ e- mu+ mu-", {"mmll": 50}),
    "vbf": Case("p p > h 2j QCD=0", "p p > h j j QCD=0", {"WH": 0}),
    # The grid has no α_s for Jetwise, which keeps 0.130 at every scale. So MadEvent takes its own at the Z mass.
    "vbf-jet": Case(
        "p p > h 3j QCD=1",
        "p p > h j j j QCD=1",
        {"WH": 0, "fixed_ren_scale": True, "scale": 91.188, "nevents": 3000},
        {"flavours": 2},
    ),
    "vbs": Case(
        "p p > w+ w+ 2j QCD=0",
        "p p > w+ w+ j j QCD=0",
        {"WW": 0, "mmjj": 200, "nevents": 3000},
        {"mjj_min": 200, "flavours": 2},
    ),
    "no-photon": same("p p > e+ e- / a", mmll=50),
    "no-s-channel": same("p p > w+ w- $$ z", WW=0),
    "off-shell": same("p p > e+ e- $ z", mmll=50),
    "required": same("p p > w+ > w+ z", WW=0, WZ=0),
    "sum-of-orders": same("p p > t t~ j QED=2 QCD=1", WT=0),
    "interference": same("p p > j j QCD^2==2"),
    "polarised": same("p p > w+{0} z{T}", WW=0, WZ=0),
    "polarised-decay": at_one_scale(same("p p > w+{0} j, w+ > e+ ve"), 80),
    "top-spins": at_one_scale(Case("p p > t t~" + DECAYS, "p p > t t~" + DECAYS, {"fixed_ren_scale": True}), 173),
}


def madevent(name: str, case: Case) -> Path:
    """The folder of MadEvent's finished run."""
    folder = WORK / name
    if not (folder / "Events/run_01/unweighted_events.lhe.gz").exists():
        shutil.rmtree(folder, ignore_errors=True)
        quarks = "duscb"[: case.settings.get("flavours", 5)]
        commands = [
            *(f"set {option}" for option in ("auto_update 0", "run_mode 0", "nb_core 1", "zerowidth_tchannel False")),
            *("set fortran_compiler gfortran", "set cpp_compiler g++", "import model sm-no_masses"),
            *(f"define {label} = g {' '.join(f'{quark} {quark}~' for quark in quarks)}" for label in "pj"),
            *(f"generate {case.theirs}", f"output {name} -nojpeg --noeps=True", "launch", "shower=OFF", "done"),
            *(f"set {key} {value}" for key, value in (CARD | case.card).items()),
            "done",
        ]
        (WORK / f"{name}.commands").write_text("\n".join(commands) + "\n")
        with open(WORK / f"{name}.log", "w") as log:
            program = Path(os.environ["JETWISE_MADGRAPH"], "MG5_aMC/bin/mg5_aMC")
            subprocess.run([sys.executable, program, f"{name}.commands"], cwd=WORK, stdout=log, stderr=log, check=True)
    return folder


def read_events(folder: Path) -> tuple[float, float, Floats]:
    """The cross section, its error, and the rows of the stable particles, each with its PDG code, E, px, py and pz."""
    with gzip.open(folder / "Events/run_01/unweighted_events.lhe.gz", "rt") as file:
        text = file.read()
    sigma, error = map(float, text.partition("<init>")[2].split("\n")[2].split()[:2])
    events = [[row.split() for row in event.strip().split("\n")[1:]] for event in re.findall(r"<event>([^<]*)", text)]
    rows = [[[float(row[i]) for i in (0, 9, 6, 7, 8)] for row in event if row[1] == "1"] for event in events]
    return sigma, error, np.array(rows)


def at_rest(p: Floats, frame: Floats) -> Floats:
    mass = np.sqrt(frame[:, 0] ** 2 - (frame[:, 1:] ** 2).sum(axis=1))
    energy = (p[:, 0] * frame[:, 0] - (p[:, 1:] * frame[:, 1:]).sum(axis=1)) / mass
    return np.column_stack([energy, p[:, 1:] - frame[:, 1:] * ((p[:, 0] + energy) / (frame[:, 0] + mass))[:, None]])


def cosine(a: Floats, b: Floats) -> Floats:
    u, v = (p[:, 1:] / np.linalg.norm(p[:, 1:], axis=1, keepdims=True) for p in (a, b))
    return np.asarray((u * v).sum(axis=1))


def lepton_angles(pdg: NDArray[Any], momenta: Floats) -> dict[str, Floats]:
    """Δφ in the laboratory, and the angles of each lepton in its top's frame, which is reached from that of the pair."""
    top, antitop = (sum(momenta[pdg == code] for code in codes) for codes in ((5, -11, 12), (-5, 13, -14)))
    plus, minus, pair = momenta[pdg == -11], momenta[pdg == 13], np.asarray(top + antitop)
    axes = [at_rest(np.asarray(p), pair) for p in (top, antitop)]
    leptons = [at_rest(at_rest(p, pair), axis) for p, axis in zip((plus, minus), axes, strict=True)]
    return {
        "Δφ/π": np.arccos(cosine(plus[:, :3], minus[:, :3]).clip(-1, 1)) / math.pi,
        "cos θ₁ cos θ₂": cosine(leptons[0], axes[0]) * cosine(leptons[1], axes[1]),
        "cos of the opening angle": cosine(*leptons),
    }


def compare(what: str, ours: tuple[float, float], theirs: tuple[float, float]) -> bool:
    pull = (ours[0] - theirs[0]) / math.hypot(ours[1], theirs[1])
    print(f"| {what} | {ours[0]:.5g} ± {ours[1]:.2g} | {theirs[0]:.5g} ± {theirs[1]:.2g} | {pull:+.1f} |", flush=True)
    return abs(pull) < MOST_PULL


def compare_angles(rows: Floats, sample: jetwise.Sample) -> bool:
    """The means, and a χ² over ten bins that share our events evenly. Uncorrelated decays give both cosines the mean 0."""
    theirs = lepton_angles(rows[..., 0], rows[..., 1:])
    agree = True
    for name, ours in lepton_angles(sample.pdg[:, 2:], sample.momenta[:, 2:]).items():
        errors = [values.std() / math.sqrt(len(values)) for values in (ours, theirs[name])]
        mean = float(np.average(ours, weights=sample.weight))
        agree &= compare(f"mean of {name}", (mean, errors[0]), (theirs[name].mean(), errors[1]))
        counts = np.histogram(theirs[name], [-2, *np.quantile(ours, np.arange(1, 10) / 10), 2])[0]
        chi2 = ((counts - counts.mean()) ** 2).sum() / counts.mean() / (1 + counts.sum() / len(ours))
        print(f"| χ² of its shape, for 9 degrees of freedom | {chi2:.1f} | | |")
        agree &= chi2 < 35
    return agree


def main(names: list[str]) -> int:
    if "JETWISE_MADGRAPH" not in os.environ or not set(names) <= set(CASES):
        sys.exit(f"{__doc__}\nThe names are {', '.join(CASES)}.")
    WORK.mkdir(parents=True, exist_ok=True)
    (WORK / GRID).write_bytes(gzip.decompress((ROOT / "tests/Jetwise.Tests/Reference/loose" / f"{GRID}.gz").read_bytes()))
    print("| What | Jetwise | MadEvent | Pull |\n|---|--:|--:|--:|")
    agree = True
    for name in names or CASES:
        case = CASES[name]
        sigma, error, rows = read_events(madevent(name, case))
        settings: dict[str, Any] = {"pdf": WORK / GRID, "threads": 1, **SETTINGS, **case.settings}
        if name == "top-spins":
            agree &= compare_angles(rows, jetwise.events(case.process, n=5 * EVENTS, batch_size=None, **settings))
        else:
            ours = jetwise.xsec(case.process, precision=max(0.002, error / abs(sigma) / 2), **settings)
            agree &= compare(f"`{case.process}`, in pb", (ours.sigma_pb, ours.error_pb), (sigma, error))
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
