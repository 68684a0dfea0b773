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


@pytest.mark.parametrize(
    "process", ["g g > 3g", "u g > e+ e- u", "g g > h g", "u d > h u d QCD=0", "u u~ > t t~, t > b e+ ve, t~ > b~ mu- vm~"]
)
def test_a_sample_carries_the_matrix_element_of_its_momenta(process):
    sample = jetwise.events(process, n=50, me2=True)
    element = jetwise.MatrixElement(process)
    alike = sample[(sample.pdg == element.pdg).all(axis=1)]
    assert len(alike) > 0
    np.testing.assert_allclose(element(alike.momenta, alpha_s=alike.alpha_s), alike.me2, rtol=1e-8)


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
