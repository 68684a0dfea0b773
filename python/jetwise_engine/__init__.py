"""The jetwise command, which does all the work of the Python package. It stands apart so that starting it imports no NumPy."""

import os
import signal
import sys


def program() -> str:
    """The command in this wheel, or the build that JETWISE_ENGINE names."""
    return os.environ.get("JETWISE_ENGINE") or os.path.join(os.path.dirname(__file__), "bin", "jetwise")


def environment() -> dict[str, str]:
    """Without this variable, the command would start a second copy of itself to get 512-bit vectors."""
    return {"DOTNET_MaxVectorTBitWidth": "512", **os.environ}


def main() -> None:
    """Becomes the command."""
    # Python ignores these two, and the command would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    os.execve(program(), [program(), *sys.argv[1:]], environment())
