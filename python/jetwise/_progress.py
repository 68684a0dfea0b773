"""The progress bar, in a terminal or a notebook."""

import html
import os
import shutil
import sys
from typing import Any

WIDTH = 16


class ProgressBar:
    """Appears with the first report, and goes when it is erased. In a log there is none."""

    def __init__(self) -> None:
        self._drawn = 0
        self._display: Any = None

    def show(self, fraction: float, text: str) -> None:
        if ipython := _notebook():
            bar = {"text/html": f'<progress value="{fraction:.3f}"></progress> <code>{html.escape(text)}</code>'}
            if self._display is None:
                self._display = ipython.display.display(bar, raw=True, display_id=True)
            else:
                self._display.update(bar, raw=True)
        elif sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
            filled = int(WIDTH * fraction)
            line = f"{'█' * filled}{'░' * (WIDTH - filled)} {text}".ljust(self._drawn)[: shutil.get_terminal_size().columns - 1]
            print("\r" + line, end="", file=sys.stderr, flush=True)
            self._drawn = len(line)

    def erase(self) -> None:
        if self._display is not None:
            self._display.update({"text/html": ""}, raw=True)
        if self._drawn:
            print("\r" + " " * self._drawn + "\r", end="", file=sys.stderr, flush=True)
            self._drawn = 0


def _notebook() -> Any:
    """The module IPython, if this is a notebook's kernel."""
    ipython = sys.modules.get("IPython")
    return ipython if ipython is not None and hasattr(ipython.get_ipython(), "kernel") else None
