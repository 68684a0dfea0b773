"""Builds MadGraph 3.5.7's standalone Fortran for a process."""

import re
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from harness import CACHE, CONDA_FORGE, install, need, run

FAST = ["-O3", "-ffast-math", "-march=native"]
SHARED = "P,NHEL,IC,W,AMP,TMP_JAMP,JAMP"


def folder_name(process: str) -> str:
    return re.sub(r"\W", "", process.replace("~", "x").replace("+", "p"))


def build(process: str, main: str = "madgraph_timer.f90", flags: Sequence[str] = FAST) -> Path:
    """One of the Fortran programs beside this file, which is to be run in its own folder."""
    folder = CACHE / f"madgraph-{folder_name(process)}"
    binary = folder / Path(main).stem
    if binary.exists():
        return binary

    generate(process, folder)
    (source,) = folder.glob("SubProcesses/P*_*")
    (source / "matrix.f").write_text(in_pieces((source / "matrix.f").read_text()))
    routines = [source / "matrix.f", *folder.glob("Source/DHELAS/*.f"), Path(__file__).with_name(main)]
    options = [*flags, "-ffixed-line-length-132", "-w", f"-I{source}"]
    run([need("gfortran"), *options, *routines, folder / "lib/libmodel.a", "-o", binary], source)

    # Jetwise's tops are stable.
    card = (folder / "Cards/param_card.dat").read_text()
    (folder / "param_card.dat").write_text(re.sub(r"(?m)^DECAY +6 \S+", "DECAY   6 0", card))
    shutil.copy(folder / "Cards/ident_card.dat", folder)
    return binary


def program() -> tuple[Path, Path]:
    """A Python, and MadGraph's script for it."""
    # Named by its address, the package comes without its many dependencies, of which the standalone output needs only six.
    found = run([need("micromamba"), "search", *CONDA_FORGE, "mg5amcnlo=3.5.7", "--json"]).json
    prefix = install("madgraph", found["result"]["pkgs"][0]["url"])
    return install("madgraph-python", "python=3.11", "six") / "bin/python", prefix / "MG5_aMC/bin/mg5_aMC"


def generate(process: str, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    script = CACHE / "madgraph.commands"
    script.write_text(f"set auto_update 0\ngenerate {process}\noutput standalone {folder.name} --noeps=True\n")
    done = run([*program(), script], CACHE)
    if not (folder / "lib/libmodel.a").exists():
        sys.exit(f"MadGraph made no code:\n{done.output[-2000:]}")


def in_pieces(fortran: str) -> str:
    """Cuts the function MATRIX into subroutines. In one piece, gg → 5g takes gfortran hours to optimise."""
    start = fortran.index("      REAL*8 FUNCTION MATRIX(")
    declarations = fortran[fortran.index("      IMPLICIT NONE", start) : fortran.index("C     COLOR DATA", start)]
    first, end = fortran.index("      CALL ", start), fortran.index("      MATRIX = 0.D0", start)
    statements = re.split(r"(?m)^(?= {6}\S)", fortran[first:end])
    pieces = ["".join(statements[i : i + 200]) for i in range(0, len(statements), 200)]
    calls = "".join(f"      CALL PIECE{i}({SHARED})\n" for i in range(len(pieces)))
    bodies = "".join(f"      SUBROUTINE PIECE{i}({SHARED})\n{declarations}{piece}      END\n" for i, piece in enumerate(pieces))
    return fortran[:first] + calls + fortran[end:] + "\n" + bodies
