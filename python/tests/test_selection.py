"""The cross section of some of a sample's events."""

import numpy as np
import pytest

import jetwise


def pt(sample):
    return np.hypot(sample.momenta[:, 2, 1], sample.momenta[:, 2, 2])


def test_cuts_share_the_cross_section_and_a_slice_keeps_it(gluons):
    is_hard = gluons.scale > np.median(gluons.scale)
    hard, soft = gluons[is_hard], gluons[~is_hard]
    assert hard.sigma_pb == pytest.approx(hard.weight.sum() / 300)
    assert hard.sigma_pb + soft.sigma_pb == pytest.approx(gluons.sigma_pb)
    assert f"150 of 300 events of g g > 3g, σ = {hard.sigma_pb:.6g} ± {hard.error_pb:.2g} pb" in str(hard)

    for same in gluons[np.flatnonzero(is_hard)], gluons[np.argsort(gluons.scale)][150:], hard[:20], hard[np.ones(150, bool)]:
        assert (same.sigma_pb, same.error_pb) == pytest.approx((hard.sigma_pb, hard.error_pb))
    for whole in gluons[:100], gluons[::-2], gluons[np.ones(300, bool)]:
        assert (whole.sigma_pb, whole.error_pb) == pytest.approx((gluons.sigma_pb, gluons.error_pb))
    assert gluons[:100][is_hard[:100]].sigma_pb == pytest.approx(gluons.sigma_pb * is_hard[:100].mean(), rel=0.02)
    assert gluons[[]].sigma_pb == 0 < gluons[[]].error_pb


@pytest.mark.parametrize("settings", [{}, {"weighted": True}, {"bias": "(pt(j1)/30)^3"}], ids=str)
def test_the_error_of_a_cut_is_true(settings):
    """Each batch is a sample of its own. They are set against a run with the same cut."""
    truth = jetwise.xsec("g g > 2g", pt_min=45, precision=0.001).sigma_pb
    batches = jetwise.events("g g > 2g", n=100_000, batch_size=500, seed=1, **settings)
    pulls = [(cut.sigma_pb - truth) / cut.error_pb for cut in (batch[pt(batch) > 45] for batch in batches)]
    assert np.mean(pulls) == pytest.approx(0, abs=0.3)
    assert np.std(pulls) == pytest.approx(1, abs=0.2)
