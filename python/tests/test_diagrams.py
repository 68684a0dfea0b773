import pytest

import jetwise


def test_diagrams_are_counted_and_drawn(tmp_path):
    page = jetwise.diagrams("p p > t t~", output=tmp_path / "tops.svg", flavours=1)
    assert (page.diagrams, page.by_orders) == (4, [({"QCD": 2}, 4)])
    assert page.subprocesses == {"g g > t t~": 3, "d d~ > t t~": 1}
    assert (tmp_path / "tops.svg").read_text(encoding="utf-8") == page.svg == page._repr_svg_()


def test_a_keyword_that_bears_on_no_diagram_is_refused():
    with pytest.raises(jetwise.InputError, match="pt_min"):
        jetwise.diagrams("g g > g g", pt_min=20)
