import json
import pickle

import numpy as np
import pytest

import jetwise


@pytest.fixture(scope="module")
def element():
    return jetwise.MatrixElement("g g > 3g")


def test_four_gluons_have_their_closed_form():
    point = [[500, 0, 0, 500], [500, 0, 0, -500], [500, 300, 0, 400], [500, -300, 0, -400]]
    s, t, u = 1e6, -1e5, -9e5
    expected = (4 * np.pi * 0.1) ** 2 * 4.5 * (3 - t * u / s**2 - s * u / t**2 - s * t / u**2) / 2
    assert jetwise.MatrixElement("g g > g g", alpha_s=0.1)(point) == pytest.approx(expected, rel=1e-12)


# The incoming particles, the outgoing ones, and the products of each decay.
PROCESSES = [
    ("u d~", "e+ ve mu+ mu-", {}),
    ("u g", "u g g", {}),
    ("u u~", "d d~ u u~", {}),
    ("g g", "t t~ b b~ g", {}),
    ("u u~", "e+ e- e+ e-", {}),
    ("u g", "ta+ ta- u", {}),
    ("u d", "h u d QCD=0", {}),
    ("g g", "t t~ h", {"t": "b e+ ve", "t~": "b~ d u~", "h": "b b~"}),
    ("u u~", "z e+ e-", {"z": "e+ e-"}),
    ("u d~", "w+ z g", {"w+": "u d~", "z": "u u~"}),
    ("u u~", "t t~", {"t": "b w+", "t~": "b~ mu- vm~", "w+": "mu+ vm"}),
]


def written(random, incoming, outgoing, decays):
    def shuffled(names):
        return " ".join(sorted(random.permutation(names.split()), key=lambda name: "=" in name))

    steps = "".join(f", {parent} > {shuffled(products)}" for parent, products in decays.items())
    return f"{incoming} > {shuffled(outgoing)}{steps}"


def assert_has_the_order_of(process, arrays, **settings):
    element = jetwise.MatrixElement(process, **settings)
    assert (arrays["pdg"] == element.pdg).all()
    np.testing.assert_allclose(element(arrays["momenta"], alpha_s=arrays["alpha_s"]), arrays["me2"], rtol=1e-6)


@pytest.mark.filterwarnings("ignore::jetwise.JetwiseWarning")
@pytest.mark.parametrize("case", range(len(PROCESSES)))
def test_a_sample_has_the_order_of_its_process_however_that_is_written(case, command, tmp_path):
    """The second order resumes the run of the first."""
    random, mass = np.random.default_rng(case), "b=4.75"
    for count in 20, 30:
        process = written(random, *PROCESSES[case])
        sample = jetwise.events(process, n=count, me2=True, weighted=True, mass=mass, seed=1, out=tmp_path)
        assert_has_the_order_of(process, sample.arrays(), mass=mass)
        assert_has_the_order_of(sample.result.process, sample.arrays(), mass=mass)
        printed = command("me", process, "--mass", mass, "--momenta", tmp_path / "events.lhe.gz", "--json")
        expected = jetwise.MatrixElement(process, mass=mass)(sample.momenta)
        np.testing.assert_allclose(json.loads(printed.stdout)["me2"], expected, rtol=1e-5)


def test_joined_shards_have_the_order_of_their_process(command, tmp_path):
    process = "u g > u mu- mu+ g"
    for shard in "0/2", "1/2":
        command("events", process, "-n", 40, "--me2", "--weighted", "--seed", 1, "--shard", shard, "--out", tmp_path / "run")
    assert command("merge", tmp_path / "run", "-o", tmp_path / "all.npz").returncode == 0
    with np.load(tmp_path / "all.npz") as file:
        assert f'process = "{process}"' in str(file["card"])
        assert_has_the_order_of(process, file)


def test_any_kind_of_array_gives_the_same_values(element, gluons):
    values = element(gluons.momenta)
    np.testing.assert_array_equal(element(gluons.momenta.tolist()), values)
    np.testing.assert_array_equal(element(np.asfortranarray(gluons.momenta)), values)
    np.testing.assert_array_equal(element(gluons.momenta.astype(">f8")[::-2]), values[::-2])
    np.testing.assert_array_equal(element(gluons.momenta.reshape(3, 100, 5, 4)), values.reshape(3, 100))
    np.testing.assert_allclose(element(gluons.momenta.astype(np.float32)), values, rtol=1e-3)
    assert element(gluons.momenta[:0]).shape == (0,)
    assert pickle.loads(pickle.dumps(element))(gluons.momenta[0]) == values[0]


def test_an_estimate_agrees_with_the_exact_sum(element, gluons):
    values, errors = element.estimate(gluons.momenta[:3], samples=20_000)
    assert (abs(values - element(gluons.momenta[:3])) < 5 * errors).all()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [(lambda p: p * np.nan, "row 123"), (lambda p: p * [1.1, 1, 1, 1], "row 123.*shell"), (lambda p: p * 2, "123.*conserved")],
)
def test_a_bad_point_is_refused_with_its_row(element, gluons, spoil, message):
    momenta = gluons.momenta.copy()
    momenta[123, 3] = spoil(momenta[123, 3])
    with pytest.raises(jetwise.InputError, match=message):
        element(momenta)
    assert element(gluons.momenta[0]) > 0


@pytest.mark.parametrize("momenta", [np.ones((3, 4, 4)), np.ones((3, 5, 4), complex), [[1, 2], [3]], "momenta", None, 3])
def test_what_is_no_array_of_points_is_refused(element, momenta):
    with pytest.raises(jetwise.InputError, match="momenta"):
        element(momenta)
