"""Matrix elements of whole samples, weights at other values, lifetimes and parton densities."""

import dataclasses
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import jetwise

MODEL = Path(__file__).resolve().parents[2] / "examples/dark_mediator"

pytestmark = pytest.mark.filterwarnings("ignore::jetwise.JetwiseWarning")


def shuffled(sample):
    """The same events with the beams swapped, and their final particles and any padding in a random order."""
    order = np.random.default_rng(1).permuted(np.broadcast_to(np.arange(2, sample.pdg.shape[1]), sample.pdg[:, 2:].shape), axis=1)
    rows = np.arange(len(sample))[:, None], np.concatenate([np.broadcast_to([1, 0], (len(sample), 2)), order], axis=1)
    return dataclasses.replace(sample, pdg=sample.pdg[rows], momenta=sample.momenta[rows], helicity=sample.helicity[rows])


@pytest.mark.parametrize(
    ("process", "settings"),
    [
        ("p p > h j j", {}),
        ("p p > l+ l- 0..1j", {"merging": "ckkw-l", "merging_scale": 30}),
        ("p p > t t~, t > b j j, t~ > b~ ta- vt~", {}),
        ("e+ e- > mu+ mu-", {"isr": True, "energy": 250}),
    ],
)
def test_each_event_of_a_sample_is_taken_by_its_own_flavours(process, settings):
    sample = jetwise.events(process, n=100, me2=True, weighted=True, seed=1, **settings)
    element = jetwise.MatrixElement(process)
    np.testing.assert_allclose(element(sample), sample.me2, rtol=1e-7)
    if "isr" not in settings:
        np.testing.assert_allclose(element(shuffled(sample)), sample.me2, rtol=1e-7)


def test_what_does_not_fit_the_process_is_refused(gluons):
    with pytest.raises(jetwise.InputError, match='event 0: it is "g g > g g g"'):
        jetwise.MatrixElement("p p > t t~")(gluons)
    with pytest.raises(jetwise.InputError, match="Give a sample"):
        jetwise.MatrixElement("p p > 3j")(gluons.momenta)


def test_weights_at_other_values_follow_the_couplings_and_the_width():
    sample = jetwise.events("p p > chi chi~", model=MODEL, n=200, polynomial=["gq", "gchi"], reweight="weak: gq=0.2", seed=1)

    # At a fixed width the square goes with (gq gchi)², and the model has gq = 0.25 and gchi = 1.
    np.testing.assert_allclose(sample.weight_at(gq=0.5), 4 * sample.weight, rtol=1e-9)
    np.testing.assert_allclose(sample.weight_at(GQ=[0.25, 0.5], gchi=0.5), np.outer([0.25, 1], sample.weight), rtol=1e-9)
    assert sample.result.polynomial(gchi=2) == pytest.approx(4 * sample.sigma_pb)

    # The run's own weights are those of each event's helicities, which here all change alike.
    np.testing.assert_allclose(sample.weight_at(set={"gq": 0.2}), sample.weight_at("weak"), rtol=1e-7)
    s, (before, after) = sample.momenta[:, 0, 0] * sample.momenta[:, 1, 0] * 4, (jetwise.width("zp", model=MODEL).width_gev, 80)
    peaks = ((s - 1e6) ** 2 + 1e6 * before**2) / ((s - 1e6) ** 2 + 1e6 * after**2)
    np.testing.assert_allclose(sample.weight_at(width={"zp": after}), sample.weight * peaks, rtol=1e-7)
    with pytest.raises(jetwise.InputError, match="stable"):
        sample.weight_at(Mchi=20)


def test_the_massless_charm_of_a_run_is_taken_in_a_model_that_gives_it_a_mass(tmp_path):
    model = shutil.copytree(MODEL, tmp_path / "model")
    with open(model / "parameters.py", "a") as file:
        file.write("MC = Parameter(name='MC', nature='external', type='real', value=1.27, lhablock='MASS', lhacode=[4])\n")
    text = (model / "particles.py").read_text()
    start = text.index("pdg_code=4,")
    (model / "particles.py").write_text(text[:start] + text[start:].replace("Param.ZERO", "Param.MC", 1))
    assert jetwise.model(model).particles["c"].mass == 1.27
    sample = jetwise.events("c g > zp c", model=model, n=100, me2=True, seed=1)
    element = jetwise.MatrixElement("c g > zp c", model=model)
    np.testing.assert_allclose(element(sample.momenta, sample.alpha_s), sample.me2, rtol=1e-9)


def test_arrays_have_the_lifetimes_of_the_event_file(tmp_path):
    slow = {"model": MODEL, "n": 50, "seed": 1, "set": {"gq": 1e-8, "gchi": 1e-8}}
    stable = jetwise.events("u u~ > zp g", output=tmp_path / "a.lhe", **slow)
    rows = [line.split() for line in (tmp_path / "a.lhe").read_text().splitlines()]
    times = [float(row[11]) for row in rows if len(row) == 13 and row[0] == str(stable.pdg[0, 2])]
    np.testing.assert_allclose(stable.lifetime[:, 2], times, rtol=1e-11)
    assert stable.lifetime[:, 2].all() and not stable.vertex.any()

    # The products of a decay start on their mother's line of flight.
    decayed = jetwise.events("u u~ > zp g, zp > chi chi~", **slow)
    flight = decayed.momenta[:, 2] + decayed.momenta[:, 3]
    np.testing.assert_allclose(decayed.vertex[:, 2] / decayed.vertex[:, 2, :1], flight / flight[:, :1], atol=1e-9)
    assert decayed.to_awkward().outgoing.vertex[0, 0].tolist() == decayed.vertex[0, 2].tolist()


def test_densities_broadcast_and_are_those_of_the_command(command):
    printed = json.loads(command("pdf", "MRST99", "--x", 0.01, "--q", 100, "--json").stdout)
    pdf = jetwise.Pdf("MRST99")
    values = pdf.xf([[21], [-2]], np.geomspace(1e-4, 1e-2, 40_000), 100)
    assert values.shape == (2, 40_000)
    np.testing.assert_allclose(values[:, -1], [printed["xf"]["21"], printed["xf"]["-2"]], rtol=1e-12)
    assert pdf.alpha_s(100) == printed["alpha_s"]
    with pytest.raises(jetwise.InputError, match="row 1: x is 2"):
        pdf.xf(21, [0.1, 2], 100)
