import itertools
import json
import warnings

import numpy as np
import pyhepmc
import pytest
from uhi.typing.plottable import PlottableHistogram

import jetwise

RUN = ("p p > 3j", "-n", 300, "--scale-variations", "--me2", "--seed", 7)


@pytest.fixture(scope="module")
def sample():
    return jetwise.events("p p > 3j", n=300, scale_variations=True, me2=True, seed=7)


@pytest.fixture(scope="module")
def result():
    return jetwise.xsec("p p > 2j", cut=["pt(j1) > 40"], histogram=[("pt(j1)", [40, 50, 80])], points=50_000, seed=3)


def test_a_cross_section_has_the_digits_of_the_command(result, command):
    flags = "--cut", "pt(j1) > 40", "--histogram", "pt(j1):[40, 50, 80]", "--points", 50_000, "--seed", 3, "--json"
    theirs = json.loads(command("xsec", "p p > 2j", *flags).stdout)
    assert (result.sigma_pb, result.error_pb) == (theirs["sigma_pb"], theirs["error_pb"])
    assert list(result.histograms[0].sigma_pb) == theirs["histograms"][0]["sigma_pb"]


def test_a_histogram_follows_the_plotting_protocol_and_draws_itself(result):
    (histogram,) = result.histograms
    assert isinstance(histogram, PlottableHistogram)
    assert list(histogram.axes[0]) == [(40, 50), (50, 80)]
    assert histogram.values(flow=True).sum() == pytest.approx(result.sigma_pb)
    assert result.plot().axes[0].get_xlabel() == "pt(j1)"
    assert "<img" in result._repr_html_()
    assert "σ(p p > 2j)" in str(result)


def test_a_scan_gives_a_result_for_each_energy():
    low, high = jetwise.scan("p p > 2j", energy=["7TeV", 14000], precision=0.05)
    assert (low.settings["energy"], high.settings["energy"]) == (7000, 14000)
    assert low.sigma_pb < high.sigma_pb


def test_a_scan_runs_every_mass(tmp_path):
    results = jetwise.scan("g g > t t~", mass=["t=170", "top=175"], energy=[7000, 8000], points=20_000, out=tmp_path)
    for result, (mass, energy) in zip(results, itertools.product(["t=170", "t=175"], [7000, 8000]), strict=True):
        assert mass in result.settings["mass"] and energy == result.settings["energy"]
    alone = jetwise.xsec("g g > t t~", mass={"t": 170}, energy=8000, points=20_000)
    assert results[1].sigma_pb == alone.sigma_pb > results[3].sigma_pb


def test_a_scan_runs_every_width():
    with pytest.warns(jetwise.JetwiseWarning, match="below the sum of its partial widths"):
        narrow, wide = jetwise.scan("u u~ > e+ e-", width={"z": [2, 3]}, points=20_000)
    assert narrow.sigma_pb / wide.sigma_pb == pytest.approx(1.5, rel=0.1)


@pytest.mark.parametrize(
    "settings",
    [
        {"mass": ["t=170", "t=175"]}, {"mass": {"t": 170, "top": 175}}, {"width": {"w+": 2, "w-": 3}}, {"seed": [1, 2]},
        {"cut": ["pt(j1) > 50", "none"]}, {"histogram": ["none", "pt:5:30:90"]}, {"pt_min": [30, 500]}, {"scale": [91, 200]},
        {"scale": ["ht", "ht/2"]}, {"flavours": [4, 5]}, {"alpha_s": [0.118, 0.13]}, {"beams": ["pp", "ppbar"]},
        {"scale_variations": [True, False]}, {"pdf": ["NNPDF31_lo_as_0118", "NNPDF30_nlo_as_0118"]}, {"precision": [0.1, 0.2]},
    ],
    ids=str,
)  # fmt: skip
def test_no_value_of_a_keyword_overrides_another(settings):
    with pytest.raises(jetwise.InputError):
        jetwise.xsec("p p > 2j", **settings)


def test_samples_are_independent_unless_they_are_given_a_seed():
    few, many = jetwise.events("g g > 2g", n=500), jetwise.events("g g > 2g", n=2000)
    assert few.seed != many.seed
    assert not np.isin(few.scale, many.scale).any()
    np.testing.assert_array_equal(jetwise.events("g g > 2g", n=500, seed=few.seed).momenta, few.momenta)


def test_events_conserve_momentum_and_their_mean_weight_is_the_cross_section(sample):
    assert sample.momenta.shape == (300, 5, 4) and sample.colour.shape == (300, 5, 2)
    np.testing.assert_allclose(sample.momenta[:, :2].sum(axis=1), sample.momenta[:, 2:].sum(axis=1), atol=1e-8)
    assert sample.weight.mean() == pytest.approx(sample.sigma_pb, rel=1e-12)
    assert set(sample.helicity.flat) == {-1, 1}


def test_the_npz_file_has_the_same_arrays(sample, command, tmp_path):
    assert command("events", *RUN, "-o", tmp_path / "jets.npz").returncode == 0
    with np.load(tmp_path / "jets.npz") as file:
        for name, array in sample.arrays().items():
            np.testing.assert_array_equal(file[name], array, strict=True)
        assert list(file["variation_names"]) == sample.variation_names
        assert file["sigma_pb"] == sample.sigma_pb


@pytest.mark.parametrize("name", ["jets.hepmc", "jets.lhe"])
def test_pyhepmc_reads_every_weight(sample, command, tmp_path, name):
    assert command("events", *RUN, "-o", tmp_path / name).returncode == 0
    with pyhepmc.open(tmp_path / name) as file:
        weights = [list(event.weights) for event in file]
    np.testing.assert_allclose(weights, np.column_stack([sample.weight, sample.variations]), rtol=1e-7)


def test_batches_join_to_the_whole_sample(sample):
    batches = list(jetwise.events("p p > 3j", n=300, scale_variations=True, me2=True, seed=7, batch_size=128))
    assert [len(batch) for batch in batches] == [128, 128, 44]
    for name, array in sample.arrays().items():
        np.testing.assert_array_equal(np.concatenate([batch.arrays()[name] for batch in batches]), array)


def test_batches_that_are_left_unread_do_not_spoil_the_next_call(gluons):
    batches = jetwise.events("g g > 2g", n=20_000, batch_size=10)
    next(batches)
    batches.close()
    assert jetwise.MatrixElement("g g > 3g")(gluons.momenta[0]) > 0


def test_awkward_arrays_have_the_methods_of_vector(sample):
    jets = sample.to_awkward().outgoing
    np.testing.assert_allclose(jets.pt.to_numpy(), np.hypot(sample.momenta[:, 2:, 1], sample.momenta[:, 2:, 2]))


def test_a_warning_points_at_the_caller():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = jetwise.xsec("p p > t t~", pt_min=100, precision=0.05)
    assert [(warning.category, warning.filename) for warning in caught] == [(jetwise.JetwiseWarning, __file__)]
    assert "acts on nothing" in result.warnings[0]


def test_a_bad_process_has_the_message_of_the_command(command):
    with pytest.raises(jetwise.InputError) as refusal:
        jetwise.xsec("u u > d d")
    assert str(refusal.value) in " ".join(command("xsec", "u u > d d").stderr.split())


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"pt_mim": 50}, "pt_min"),
        ({"pt_min": float("nan")}, "pt-min"),
        ({"pt_min": object()}, "was given a object"),
        ({"seed": 10**400}, "too large"),
        ({"title": "\ud800"}, "Unicode"),
        ({"energy": [7000, 8000]}, "jetwise.scan"),
        ({"weighted": True}, "not a keyword of jetwise.xsec"),
    ],
)
def test_a_bad_keyword_is_named(settings, message):
    with pytest.raises(jetwise.InputError, match=message):
        jetwise.xsec("p p > 2j", **settings)


def test_zeros_pad_the_shorter_events_of_a_merged_sample():
    sample = jetwise.events("p p > z 0..1j", n=200, merging="ckkw-l", merging_scale=30, pdf="NNPDF31_lo_as_0118", seed=1)
    short = sample.pdg[:, 3] == 0
    assert sample.momenta.shape == (200, 4, 4) and 0 < short.sum() < 200
    assert not sample.momenta[short, 3].any()
    assert sum(part.sigma_pb for part in sample.result.multiplicities.values()) == pytest.approx(sample.sigma_pb)
    assert [len(event) for event in sample.to_awkward().outgoing] == list(2 - short)
