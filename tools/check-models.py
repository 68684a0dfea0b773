#!/usr/bin/env python3
"""Compares the matrix elements and widths of UFO models with the stored values of MadGraph.

    tools/check-models.py FOLDER

FOLDER holds the models, each as a folder with the name that the reference values give it; docs/validation.md says where they
are published. A model that is missing is counted and passed over. The script needs the Python package jetwise.
"""

import argparse
import collections
import json
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jetwise

REFERENCE = Path(__file__).resolve().parent.parent / "tests" / "Jetwise.Tests" / "Reference"

# What was computed, our value, the reference value, and the relative tolerance.
Comparison = tuple[str, float, float, float]


def settings_of(entry: dict[str, Any], folder: Path) -> dict[str, Any]:
    settings = {"model": folder / entry["model"], "parameters": REFERENCE / "cards" / f"{entry['card']}.dat"}
    own = REFERENCE / "cards" / f"{entry['model']}.restrict_{entry['restriction']}.dat"
    if entry["restriction"]:
        settings["restriction"] = own if own.exists() else entry["restriction"]
    return settings


def matrix_elements(entry: dict[str, Any], settings: dict[str, Any]) -> Iterator[Comparison]:
    # The stored helicities are those of the frame in which the momenta are given.
    frame: dict[str, Any] = {"polarisation_frame": "lab"} if "{" in entry["process"] else {}
    for point in entry["points"]:
        element = jetwise.MatrixElement(entry["process"], point["alphaS"], threads=1, **settings, **frame)
        yield entry["process"], float(element(point["momenta"])), point["me2"], entry["tolerance"]


def two_body_widths(entry: dict[str, Any], settings: dict[str, Any]) -> Iterator[Comparison]:
    table = jetwise.width(entry["pdg"], alpha_s=0.118, **settings)
    ours = {tuple(sorted(channel.daughters)): channel.width_gev for channel in table.channels if len(channel.daughters) == 2}
    for channel in entry["channels"]:
        yield f"{entry['particle']} > {channel['names']}", ours.get(tuple(channel["daughters"]), 0), channel["width"], 1e-8
    yield f"{entry['particle']} > two bodies", sum(ours.values()), entry["twoBodyWidth"], 1e-8


def three_body_width(entry: dict[str, Any], settings: dict[str, Any]) -> Iterator[Comparison]:
    width = jetwise.width(entry["process"], alpha_s=0.118, **settings).width_gev
    yield entry["process"], width, entry["width"], max(1e-8, entry["quadratureError"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="the folder of models")
    folder = parser.parse_args().folder.resolve()

    # Some filters break gauge invariance on purpose, and the widths of the cards are generic.
    warnings.simplefilter("ignore")
    tally: collections.Counter[str] = collections.Counter()
    missing = set()
    for what, file, key, compare in (
        ("matrix elements", "model-matrix-elements.json", "entries", matrix_elements),
        ("tables of two-body widths", "model-widths.json", "twoBody", two_body_widths),
        ("three-body widths", "model-widths.json", "threeBody", three_body_width),
    ):
        for entry in json.loads((REFERENCE / file).read_text())[key]:
            if not (folder / entry["model"]).is_dir():
                missing.add(entry["model"])
                tally["passed over"] += 1
                continue
            try:
                faults = [
                    f"{name} is {ours!r}, and not {theirs!r}"
                    for name, ours, theirs, tolerance in compare(entry, settings_of(entry, folder))
                    if not abs(ours / theirs - 1) < tolerance
                ]
            except jetwise.InputError as refusal:
                faults = [str(refusal)]
            for fault in faults:
                print(f"FAILED in {entry['model']}: {fault}", flush=True)
            tally["FAILED" if faults else f"{what} hold"] += 1

    print(", ".join(f"{count} {verdict}" for verdict, count in tally.items()))
    if missing:
        print(f"{folder} lacks {', '.join(sorted(missing))}.")
    return 1 if tally["FAILED"] or tally["passed over"] == tally.total() else 0


if __name__ == "__main__":
    sys.exit(main())
