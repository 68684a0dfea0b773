#!/usr/bin/env python3
"""Measures the published jetwise command beside its peers, and prints the tables of docs/performance.md.

Needs Linux, the .NET SDK, micromamba and, for the amplitudes, gfortran. Run it on an idle machine.
It exits with 1 if Jetwise and a peer disagree on a result.
"""

import argparse
import sys

import amplitudes
import generators
import scaling
from harness import Jetwise, processor

PARTS = {"generators": generators.compare, "amplitudes": amplitudes.compare, "scaling": scaling.measure}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(PARTS), action="append", help="run this part alone; repeatable")
    parts = parser.parse_args().only or list(PARTS)
    jetwise = Jetwise.publish()
    print(f"{jetwise.version()} on {processor()}\n")
    disagreements = [message for part in parts for message in PARTS[part](jetwise)]
    if disagreements:
        sys.exit("\n".join(disagreements))


if __name__ == "__main__":
    main()
