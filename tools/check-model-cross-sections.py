#!/usr/bin/env python3
"""Runs every entry of model-cross-sections.json and mssm-cross-sections.json through the command, and compares.

    tools/check-model-cross-sections.py [--jetwise COMMAND] FOLDER...

The folders hold the UFO models sm, MSSM_SLHA2 and DMsimp_s_spin1. The first two are in the folder "models" of MadGraph. An
entry whose model is in none of them is skipped, and counted.
"""

import argparse
import gzip
import json
import math
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

REFERENCE = Path(__file__).resolve().parents[1] / "tests" / "Jetwise.Tests" / "Reference"
GRID = "NNPDF23_lo_as_0130_qed_0000.dat"

# MadGraph's cuts, each with a particle that the process must have for it to act.
CUTS = {
    "ptl": ("mu+", ["--cut", "pt(l) > {}"]),
    "etal": ("mu+", ["--cut", "abs(eta(l)) < {}"]),
    "drll": ("mu+", ["--cut", "dr(l, l) > {}"]),
    "pta": ("a", ["--photon-pt-min", "{}"]),
    "etaa": ("a", ["--cut", "abs(eta(a)) < {}"]),
    "dral": ("a", ["--photon-dr-min", "{}"]),
    "ptj": ("j", ["--pt-min", "{}"]),
    "etaj": ("j", ["--eta-max", "{}"]),
}


@dataclass(frozen=True)
class Entry:
    model: str
    flags: tuple[str, ...]
    process: str
    sigma: float
    error: float
    allowance: float


def read(name: str) -> Any:
    return json.loads((REFERENCE / name).read_text())["entries"]


def card(name: str) -> list[str]:
    return ["--parameters", str(REFERENCE / "cards" / f"{name}.dat")]


def entries(grid: Path) -> Iterator[Entry]:
    for one in read("model-cross-sections.json"):
        flags = [*card(one["card"]), "--energy", str(one["sqrtS"]), "--precision", "0.15%"]
        for name, value in one["cuts"].items():
            particle, words = CUTS[name]
            if particle in one["process"].split(">")[1].split():
                flags += [word.format(value) for word in words]
        if has_protons := one["beams"] == "protons":
            flags += ["--pdf", str(grid), "--scale", str(one["scale"]), "--alpha-s", str(one["alphaS"]), "--flavours", "4"]
        yield Entry(one["model"], tuple(flags), one["process"], one["sigma"], one["error"], 0.003 if has_protons else 0)

    for one in read("mssm-cross-sections.json"):
        flags = [*card("mssm_sps1a"), "--energy", str(one["sqrt_s_gev"]), "--alpha-s", "0.118", "--precision", "0.05%"]
        if all(abs(code) <= 6 or code == 21 for code in one["pdg"][:2]):
            flags += ["--beams", "partons"]
        yield Entry("MSSM_SLHA2", tuple(flags), one["process"] + " QCD=2 QED=2", one["sigma_pb"], one["error_pb"], 0.001)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--jetwise", default="jetwise", help="the command")
    arguments = parser.parse_args()
    failed = skipped = checked = 0
    with tempfile.TemporaryDirectory() as scratch:
        grid, scan = Path(scratch, GRID), Path(scratch, "scan.toml")
        grid.write_bytes(gzip.decompress((REFERENCE / "loose" / f"{GRID}.gz").read_bytes()))

        # Entries with the same flags are one scan, which reads the model once.
        scans: dict[tuple[str, tuple[str, ...]], list[Entry]] = defaultdict(list)
        for entry in entries(grid):
            scans[entry.model, entry.flags].append(entry)
        for (name, flags), same in scans.items():
            model = next((folder / name for folder in arguments.folders if (folder / name).is_dir()), None)
            if model is None:
                skipped += len(same)
                continue
            scan.write_text(f"version = 2\nprocess = {json.dumps([entry.process for entry in same])}\n")
            command = [arguments.jetwise, "run", str(scan), "--model", str(model), *flags, "--json", "--quiet"]
            result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout)
            for entry, run in zip(same, result.get("runs", [result]), strict=True):
                sigma, error = run["sigma_pb"], run["error_pb"]
                agrees = abs(sigma - entry.sigma) <= 3 * math.hypot(error, entry.error) + entry.allowance * entry.sigma
                checked, failed = checked + 1, failed + (not agrees)
                ratio = f"{sigma / entry.sigma:.5f} +- {math.hypot(error, entry.error) / entry.sigma:.5f}"
                print(f"{'ok  ' if agrees else 'FAIL'} {entry.process:36} {sigma:12.6g} pb, ratio {ratio}", flush=True)

    print(f"{checked} checked, {failed} failed, {skipped} skipped for want of their model")
    sys.exit(1 if failed or not checked else 0)


if __name__ == "__main__":
    main()
