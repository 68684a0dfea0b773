#!/usr/bin/env python3
"""Compares the scale "clustered" and MLM samples with MadEvent.

    JETWISE_MADGRAPH=PREFIX tools/check-clustering.py [--store FILE] [--events N] [NAME...]

It prints each cross section, and the mean of ln μ_F over the events, beside MadEvent's. With --store it writes MadEvent's cross
sections and first N events, with their scales and tags, as the tests read them. It needs the Python package jetwise, six and
gfortran; docs/validation.md says how to install MadGraph. MadEvent's runs take some minutes each, and are kept in
artifacts/clustering. Both programs use NNPDF2.3 LO with MadEvent's two-loop α_s, five flavours and 13 TeV.
"""

import argparse
import gzip
import json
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

import jetwise

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "artifacts" / "clustering"
SET, MOST_PULL = "NNPDF23_lo_as_0130_qed", 4

# Jetwise's parameters and cuts. With use_syst, MadEvent writes the scales into each event.
CARD = {
    "aEWM1": 132.18417913704482, "Gf": 1.1663787e-5, "MZ": 91.1876, "WZ": 2.4952, "WW": 2.085, "WH": 0.00407, "WT": 1.5,
    "ebeam1": 6500, "ebeam2": 6500, "pdlabel": "nn23lo1", "dynamical_scale_choice": -1, "maxjetflavor": 5, "asrwgtflavor": 5,
    "use_syst": True, "systematics_program": "none", "ptj": 30, "etaj": 5, "drjj": 0.4, "ptl": 0, "etal": -1, "drll": 0,
    "drjl": 0, "iseed": 1, "cut_decays": False, "sde_strategy": 1, "nevents": 3000,
}  # fmt: skip
SETTINGS = {"energy": 13000, "scale": "clustered", "width_scheme": "fixed"}


@dataclass(frozen=True)
class Case:
    process: str
    card: dict[str, object] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)


def mlm(process: str, card: dict[str, object] | None = None, **settings: Any) -> Case:
    """One multiplicity at xqcut = 20 GeV, with the PDFs' weights."""
    merging = {"merging": "mlm", "merging_scale": 20, "merging_max_jets": 4, "merging_pdf_weights": True, "eta_max": 5}
    return Case(process, {"ickkw": 1, "xqcut": 20, "ptj": 20, "drjj": 0, "pdfwgt": True, **(card or {})}, merging | settings)


CASES = {
    "jets": Case("p p > j j", {"nevents": 5000}),
    "w-jet": Case("p p > e+ ve j", {"nevents": 5000}),
    "vbf": Case("p p > h j j QCD=0", {"WH": 0, "mmjj": 150, "nevents": 2000}, {"mjj_min": 150}),
    "single-top": Case("p p > t j", {"WT": 0, "nevents": 5000}),
    "tops": Case("p p > t t~ j, t > b w+, t~ > b~ w-", settings={"resonance_window": 15}),
    "mlm-z-1": mlm("p p > e+ e- j", {"mmll": 50, "nevents": 10_000}),
    "mlm-w-2": mlm("p p > e+ ve j j"),
    "mlm-w-2-steps": mlm("p p > e+ ve j j", {"auto_ptj_mjj": False, "ptj": 0.01, "nevents": 2000}, merging_steps_only=True),
}


def madevent(name: str, case: Case) -> str:
    """The text of MadEvent's event file."""
    events = WORK / name / "Events/run_01/unweighted_events.lhe.gz"
    if not events.exists():
        shutil.rmtree(WORK / name, ignore_errors=True)
        commands = [
            *(f"set {option}" for option in ("auto_update 0", "run_mode 0", "nb_core 1", "zerowidth_tchannel False")),
            *("set fortran_compiler gfortran", "set cpp_compiler g++", "import model sm-no_masses"),
            *(f"define {label} = g d d~ u u~ s s~ c c~ b b~" for label in "pj"),
            *(f"generate {case.process}", f"output {name} -nojpeg --noeps=True", "launch", "shower=OFF", "done"),
            *(f"set {key} {value}" for key, value in (CARD | case.card).items()),
            "done",
        ]
        (WORK / f"{name}.commands").write_text("\n".join(commands) + "\n")
        with open(WORK / f"{name}.log", "w") as log:
            program = Path(os.environ["JETWISE_MADGRAPH"], "MG5_aMC/bin/mg5_aMC")
            subprocess.run([sys.executable, program, f"{name}.commands"], cwd=WORK, stdout=log, stderr=log, check=True)
    return gzip.decompress(events.read_bytes()).decode()


def read_event(text: str, has_chains: bool) -> dict[str, Any]:
    """The legs of the hard process, each with its PDG code, E, px, py, pz and any tag; μ_R; μ_F; and the scales of α_s."""
    head, *rows = (line.split() for line in text.partition("<")[0].strip().split("\n"))
    tags = {int(row): float(scale) for row, scale in re.findall(r'pt_clust_(\d+)="([^"]*)"', text)}
    particles = [
        [int(row[0]), *(float(row[i]) for i in (9, 6, 7, 8)), *([tags[number]] if number in tags else [])]
        for number, row in enumerate(rows, 1)
        if (int(row[2]) < 2 if has_chains else row[1] != "2")
    ]
    mu_r, nodes = (text.partition(f"<{tag}>")[2].partition("<")[0].split()[1:] for tag in ("rscale", "asrwt"))
    return {"particles": particles, "mu_r": float(mu_r[0]), "mu_f": float(head[3]), "nodes": [float(kt) for kt in nodes]}


def compare(ours: tuple[float, float], theirs: tuple[float, float]) -> tuple[str, bool]:
    pull = (ours[0] - theirs[0]) / math.hypot(ours[1], theirs[1])
    return f"{ours[0]:.5g} ± {ours[1]:.2g} | {theirs[0]:.5g} ± {theirs[1]:.2g} | {pull:+.1f}", abs(pull) < MOST_PULL


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(CASES))
    parser.add_argument("--store", type=Path, metavar="FILE")
    parser.add_argument("--events", type=int, default=20, metavar="N")
    options = parser.parse_args()
    if not set(options.names) <= set(CASES):
        parser.error(f"the names are {', '.join(CASES)}")
    if "JETWISE_MADGRAPH" not in os.environ:
        parser.error("set JETWISE_MADGRAPH to the environment that holds MadGraph")
    loose = ROOT / "tests/Jetwise.Tests/Reference/loose"
    (WORK / SET).mkdir(parents=True, exist_ok=True)
    (WORK / SET / f"{SET}_0000.dat").write_bytes(gzip.decompress((loose / f"{SET}_0000.dat.gz").read_bytes()))
    shutil.copy(loose / "madevent-coupling.info", WORK / SET / f"{SET}.info")
    if not options.store:
        print("| Process | σ in pb | MadEvent | Pull | Mean of ln μ_F | MadEvent | Pull |\n|---|--:|--:|--:|--:|--:|--:|")
    agree, stored = True, []
    for name in options.names or CASES:
        case = CASES[name]
        text = madevent(name, case)
        sigma, error = map(float, text.partition("<init>")[2].split("\n")[2].split()[:2])
        events = [read_event(event, "," in case.process) for event in text.split("<event>")[1:]]
        settings: dict[str, Any] = SETTINGS | case.settings
        if options.store:
            lines = [f"{key.replace('_', '-')} = {json.dumps(value)}" for key, value in settings.items()]
            card = "\n".join([f'process = "{case.process}"', *lines])
            stored.append({"name": name, "card": card, "sigma_pb": sigma, "error_pb": error, "events": events[: options.events]})
            continue
        sample = jetwise.events(case.process, n=10_000, batch_size=None, pdf=WORK / SET, threads=1, seed=1, **settings)
        logs = np.log(sample.scale), np.log([event["mu_f"] for event in events])
        errors = [one.std() / math.sqrt(len(one)) for one in logs]
        rate = compare((sample.result.sigma_pb, sample.result.error_pb), (sigma, error))
        scale = compare((np.average(logs[0], weights=sample.weight), errors[0]), (logs[1].mean(), errors[1]))
        print(f"| `{case.process}`{', MLM' if 'merging' in settings else ''} | {rate[0]} | {scale[0]} |", flush=True)
        agree &= rate[1] and scale[1]
    if options.store:
        about = "MadEvent 3.5.7. A particle is its PDG code, E, px, py, pz and any pt_clust. The nodes are the scales of alpha_s."
        text = json.dumps({"description": about, "cases": stored})
        options.store.write_text(re.sub(r'(?=\{"(name|particles)")', "\n", text).replace(" \n", "\n") + "\n")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
