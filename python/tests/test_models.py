"""UFO models, widths and interferences."""

import math
import pickle
from pathlib import Path

import numpy as np
import pytest

import jetwise

DARK = Path(__file__).resolve().parents[2] / "examples/dark_mediator"


def test_widths_follow_the_keywords():
    mediator = jetwise.width("zp", model=DARK, set={"gq": 0}, mass={"chi": 0, 5000001: 600})
    assert mediator.width_gev == pytest.approx(600 / (12 * math.pi))
    assert [(channel.daughters, channel.branching_ratio) for channel in mediator.channels] == [((5000521, -5000521), 1)]
    assert jetwise.model(DARK, width={"zp": 5}).particles["zp"].width == 5
    assert jetwise.model().parameters["MH"] == 125

    light, heavy = jetwise.widths("h", mass={"h": [125, 300]})
    assert light.width_gev == 0.00407
    assert heavy.width_gev == pytest.approx(8.4, rel=0.1)
    pairs = jetwise.width("z > x x", define={"x": ["e+", "e-"]})
    assert pairs.width_gev == jetwise.width("z > e+ e-").width_gev
    with pytest.raises(jetwise.InputError, match="jetwise.widths"):
        jetwise.width("t h")


def test_a_matrix_element_keeps_the_card_that_it_was_made_with(tmp_path, command):
    card, process = tmp_path / "card.dat", "u u~ > chi chi~ g"
    command("width", "zp", "--model", DARK, "--set", "aS=0.1", "-o", card)
    sample = jetwise.events(process, n=20, model=DARK, parameters=card, me2=True, seed=1)
    assert (sample.pdg[:, 2:] == [5000521, -5000521, 21]).all()

    sample = sample[sample.pdg[:, 0] == 2]
    element = jetwise.MatrixElement(process, model=DARK, parameters=card)
    before = element(sample.momenta)
    assert before == pytest.approx(sample.me2 * 0.1 / sample.alpha_s)
    card.write_text(card.read_text().replace("2.50000000e-01", "0.5"))
    assert jetwise.MatrixElement(process, model=DARK, parameters=card)(sample.momenta) == pytest.approx(4 * before)
    assert (pickle.loads(pickle.dumps(element))(sample.momenta) == before).all()


def test_a_cut_on_an_interference_has_a_true_error():
    """The interference of a gluon with the mediator changes its sign at the pole."""
    process, settings = "u u~ > u u~ DM^2==2", {"model": DARK, "mass": {"zp": 300}, "pt_min": 100}
    truth = jetwise.xsec(process, cut="m(j1 j2) > 300", precision=0.005, histogram="mjj:1:300:14000", **settings)
    assert truth.histograms[0].sigma_pb[0] == pytest.approx(truth.sigma_pb)

    pulls = []
    for batch in jetwise.events(process, n=15_000, batch_size=150, seed=1, **settings):
        pair = batch.momenta[:, 2:].sum(axis=1)
        cut = batch[pair[:, 0] ** 2 - (pair[:, 1:] ** 2).sum(axis=1) > 300**2]
        pulls.append((cut.sigma_pb - truth.sigma_pb) / cut.error_pb)
    assert batch.weight.min() < 0 < batch.weight.max()
    assert np.mean(pulls) == pytest.approx(0, abs=0.4)
    assert np.std(pulls) == pytest.approx(1, abs=0.25)
    negative = batch[batch.weight < 0]
    assert negative[:20][np.arange(20) < 10].sigma_pb == pytest.approx(negative.sigma_pb / 2, rel=0.05)
