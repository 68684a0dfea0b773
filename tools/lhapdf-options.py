#!/usr/bin/env python3
"""Record what LHAPDF makes of the options that the built-in sets do not use.

Run it with a Python that has LHAPDF (conda-forge: lhapdf):
    python tools/lhapdf-options.py > tests/Jetwise.Tests/Reference/lhapdf-options.json
"""

import json
import math
import tempfile
from pathlib import Path
from typing import Any

import lhapdf

XS = [1e-4, 1e-3, 0.01, 0.1, 0.5, 1]
SUBGRIDS = [[1, 1.5], [1.5, 2.5, 4.5], [4.5, 10, 30, 100]]
BASE = "Format: lhagrid1\nDataVersion: 1\nFlavors: [1, 21]\nMCharm: 1.4\nMBottom: 4.75\nMTop: 173\n"
# With no running, LHAPDF returns 0.118 whatever AlphaS_MZ says.
LAMBDAS = "AlphaS_Type: analytic\nAlphaS_MZ: 0.118\nAlphaS_Lambda4: 0.296\nAlphaS_Lambda5: 0.213\n"
ODE = "AlphaS_Type: ode\nAlphaS_MZ: 0.118\nAlphaS_Reference: 0.118\nAlphaS_MassReference: 91.1876\n"
THRESHOLDS = {"Down": 0, "Up": 0, "Strange": 0, "Charm": 2, "Bottom": 20, "Top": 200}
COUPLINGS = [
    *(f"{kind}AlphaS_OrderQCD: {loops}\n" for kind in (LAMBDAS, ODE) for loops in range(6)),
    LAMBDAS + "AlphaS_Lambda3: 0.339\nNumFlavors: 6\n",
    LAMBDAS + "FlavorScheme: fixed\nNumFlavors: 4\n",
    LAMBDAS + "ThresholdBottom: 20\n",
    LAMBDAS + "AlphaS_MBottom: 20\n",
    LAMBDAS + "".join(f"Threshold{quark}: {q}\n" for quark, q in THRESHOLDS.items()),
    LAMBDAS + "".join(f"AlphaS_M{quark}: {q}\n" for quark, q in THRESHOLDS.items()),
    ODE + "ThresholdBottom: 20\n",
    ODE + "NumFlavors: 6\n",
    ODE + "FlavorScheme: fixed\nNumFlavors: 4\n",
    "AlphaS_Type: ode\nAlphaS_MZ: 0.118\nAlphaS_Reference: 0.105\nAlphaS_MassReference: 200\n",
]
GRID_OPTIONS = ["", "Interpolator: log\n", "Extrapolator: nearest\n", "ForcePositive: 1\n", "ForcePositive: 2\n"]
ERRORS = [
    *(f"ErrorType: {kind}\n" for kind in ("replicas", "hessian", "symmhessian", "replicas+as", "symmhessian+as+mb")),
    "ErrorType: hessian\nErrorConfLevel: 90\n",
    "ErrorType: hessian+as\nErrorConfLevel: 90\n",
    "ErrorType: symmhessian\nErrorConfLevel: 68\n",
    "ErrorType: replicas\nErrorConfLevel: 68\n",
    "ErrorType: hessian+mc*mb\n",
    "ErrorType: hessian+$a+#b\n",
]
VALUES = [10.0, 10.3, 9.6, 10.1, 10.25, 9.9, 9.7, 10.6, 9.55]


def grid(xs: list[float] = XS) -> str:
    lines = ["PdfType: central", "Format: lhagrid1", "---"]
    for qs in SUBGRIDS:
        lines += [" ".join(map(str, xs)), " ".join(map(str, qs)), "1 21"]
        lines += [f"{math.sin(q + math.log(x)):.5f} {(1.1 - x) * x**-0.3 * math.log(1 + q):.5f}" for x in xs for q in qs]
        lines.append("---")
    return "\n".join(lines) + "\n"


def install(folder: Path, info: str, xs: list[float] = XS) -> str:
    name = f"Toy{len(list(folder.iterdir()))}"
    (folder / name).mkdir()
    (folder / name / f"{name}.info").write_text(info)
    (folder / name / f"{name}_0000.dat").write_text(grid(xs))
    return name


def record(folder: Path) -> dict[str, Any]:
    couplings, grids, errors = [], [], []
    for info in (BASE + "NumMembers: 1\n" + option for option in COUPLINGS):
        pdf = lhapdf.mkPDF(install(folder, info), 0)
        couplings.append({"info": info, "q_alpha": [[q, pdf.alphasQ(q)] for q in (1.25, 3, 10, 60, 150, 400, 1500)]})
    for info in (BASE + "NumMembers: 1\n" + LAMBDAS + option for option in GRID_OPTIONS):
        pdf = lhapdf.mkPDF(install(folder, info), 0)
        points = [(x, q) for x in (1e-5, 0.03, 0.7) for q in (0.5, 1.2, 2, 17, 300)]
        grids.append({"info": info, "x_q_down_gluon": [[x, q, pdf.xfxQ(1, x, q), pdf.xfxQ(21, x, q)] for x, q in points]})
    for info in (BASE + f"NumMembers: {len(VALUES)}\n" + LAMBDAS + option for option in ERRORS):
        band = lhapdf.getPDFSet(install(folder, info)).uncertainty(VALUES)
        errors.append({"info": info, "band": [band.central - band.errminus, band.central + band.errplus]})
    # With a repeated first x knot, LHAPDF gives NaN below the next one.
    info, xs = BASE + "NumMembers: 1\n" + LAMBDAS, XS[:1] + XS
    pdf = lhapdf.mkPDF(install(folder, info, xs), 0)
    repeated = {"info": info, "grid": grid(xs), "x_gluon_at_17": [[x, pdf.xfxQ(21, x, 17)] for x in (1e-3, 3e-3, 0.3)]}
    return {"grid": grid(), "values": VALUES, "couplings": couplings, "grids": grids, "errors": errors, "repeated": repeated}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lhapdf.setVerbosity(0)
        lhapdf.pathsPrepend(scratch)
        print(json.dumps(record(Path(scratch))).replace('{"info"', '\n{"info"'))
