#!/usr/bin/env python3
"""Calls Jetwise from Python: the ratio of the cross sections for n + 1 and n jets."""

import json
import math
import subprocess
from itertools import pairwise
from typing import Any


def xsec(process: str, **settings: object) -> Any:
    """Runs `jetwise xsec`; pt_min=50 becomes --pt-min=50. Errors and progress go to the terminal."""
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in settings.items()]
    command = ["jetwise", "xsec", process, "--json", *flags]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def main() -> None:
    # Each run has its own seed, so that their errors are independent.
    results = [xsec(f"p p > {jets}j", pt_min=50, precision="2%", seed=jets) for jets in (2, 3, 4)]
    for fewer, more in pairwise(results):
        ratio = more["sigma_pb"] / fewer["sigma_pb"]
        error = ratio * math.hypot(*(run["error_pb"] / run["sigma_pb"] for run in (fewer, more)))
        print(f"{more['process']} / {fewer['process']}: {ratio:.4f} +- {error:.4f}")


if __name__ == "__main__":
    main()
