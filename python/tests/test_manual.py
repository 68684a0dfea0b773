"""The Python of the README and the manual, and the notebooks."""

import re
from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/models.md"])
def test_the_examples_of_a_page_run(python, tmp_path, page):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    assert python("\n".join(blocks), tmp_path)


@pytest.mark.parametrize("name", ["z-jets.ipynb", "coupling-limit.ipynb"])
def test_a_notebook_runs_and_draws(tmp_path, name):
    notebook = nbformat.read(ROOT / "examples" / name, as_version=4)
    (tmp_path / "dark_mediator").symlink_to(ROOT / "examples/dark_mediator")
    nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    assert any("image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", []))
