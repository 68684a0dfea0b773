#!/usr/bin/env python3
"""check-yoda.py FILE: load a YODA file with the yoda module and print what it holds as JSON.

Each path maps to its type and its [value, error] pairs, without underflow and overflow. The exit code is 1 if the file is
empty, cut short or unreadable.
"""

import gzip
import json
import sys
from typing import Any

import yoda


def contents(item: Any) -> list[list[float]]:
    if item.type() == "Histo1D":
        return [[b.sumW(), b.errW()] for b in item.bins()]
    estimates = item.bins() if item.type() == "Estimate1D" else [item] if item.type() == "Estimate0D" else []
    return [[e.val(), e.totalErrAvg()] for e in estimates]


def main(path: str) -> None:
    objects = yoda.read(path)
    with (gzip.open if path.endswith(".gz") else open)(path, "rt", encoding="utf-8") as stream:
        begun = sum(line.startswith("BEGIN ") for line in stream)
    # yoda drops an object that has no END line without a word.
    if not objects or len(objects) != begun:
        sys.exit(f"FAILED: {begun} objects begin in the file, {len(objects)} were loaded")
    print(json.dumps({name: {"type": item.type(), "bins": contents(item)} for name, item in objects.items()}))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
