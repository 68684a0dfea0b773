#!/usr/bin/env python3
"""Measures the published jetwise command beside its peers, and prints the tables of docs/performance.md.

Needs Linux, the .NET SDK, micromamba and, for the amplitudes, gfortran. Run it on an idle machine of two cores or more.
It exits with 1 if Jetwise and a peer disagree on a result, or if a large process needs over 1 GB.
"""

import argparse
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import amplitudes
import generators
import madevent
import production
import release
import scaling
from harness import Jetwise, processor

PARTS: dict[str, Callable[[Jetwise], list[str]]] = {
    "generators": generators.compare,
    "madevent": madevent.compare,
    "release": release.compare,
    "scaling": scaling.measure,
    "amplitudes": amplitudes.compare,
    "production": production.measure,
    "threads": scaling.threads_and_vectors,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(PARTS), action="append", help="run this part alone; repeatable")
    parser.add_argument("--size", type=float, default=1, help="scale the jobs of --only release, as by 0.2 for a quick look")
    arguments = parser.parse_args()
    parts = arguments.only or list(PARTS)
    if not 0 < arguments.size <= 100 or (arguments.size != 1 and parts != ["release"]):
        parser.error("--size takes a number above 0 and up to 100, and goes with --only release alone.")
    measure = PARTS | {"release": partial(release.compare, size=arguments.size)}
    jetwise = Jetwise.publish()
    print(f"{jetwise.version()} on {processor()}\n")
    # The parts that take one core run two at a time, and the one that times threads runs alone.
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda part: measure[part](jetwise), [part for part in parts if part != "threads"]))
    found += [PARTS["threads"](jetwise)] if "threads" in parts else []
    disagreements = [message for messages in found for message in messages]
    if disagreements:
        sys.exit("\n".join(disagreements))


if __name__ == "__main__":
    main()
