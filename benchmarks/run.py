#!/usr/bin/env python3
"""Measures the published jetwise command beside its peers, and prints the tables of docs/performance.md.

Needs Linux, the .NET SDK, micromamba and, for the amplitudes, gfortran. Run it on an idle machine of two cores or more.
It exits with 1 if Jetwise and a peer disagree on a result.
"""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor

import amplitudes
import generators
import release
import scaling
from harness import Jetwise, processor

PARTS = {
    "generators": generators.compare,
    "release": release.compare,
    "scaling": scaling.measure,
    "amplitudes": amplitudes.compare,
    "threads": scaling.threads_and_vectors,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(PARTS), action="append", help="run this part alone; repeatable")
    parts = parser.parse_args().only or list(PARTS)
    jetwise = Jetwise.publish()
    print(f"{jetwise.version()} on {processor()}\n")
    # The parts that take one core run two at a time, and the one that times threads runs alone.
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda part: PARTS[part](jetwise), [part for part in parts if part != "threads"]))
    found += [PARTS["threads"](jetwise)] if "threads" in parts else []
    disagreements = [message for messages in found for message in messages]
    if disagreements:
        sys.exit("\n".join(disagreements))


if __name__ == "__main__":
    main()
