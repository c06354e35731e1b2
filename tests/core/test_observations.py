import numpy as np
import pytest

from vaxgui.core.data.observations import Observations, disrupted_spans, within
from vaxgui.core.errors import InputError

DATA = Observations(
    [2003, 2001, 2002, 2004],
    [0.7, 0.9, 0.8, 0.9],
    births=[30, 10, np.nan, 40],
    disruptions={2003: "war", 2002: "war", 2004: " "},
)


def test_headcounts_and_marks_follow_their_years():
    np.testing.assert_array_equal(DATA.births, [10, np.nan, 30, 40])
    assert disrupted_spans(DATA) == [(2002, 2003, "war"), (2004, 2004, "Disruption")]
    part = Observations([2003], [0.7], births=[30], disruptions=[(2003, "war")])
    assert within(DATA, (2003, 2003)) == part
    assert part != Observations([2003], [0.7], births=[30])


def test_a_frame_has_the_columns_that_are_used():
    frame = DATA.to_frame()
    assert list(frame) == ["year", "coverage", "incidence", "births", "disruption"]
    assert frame["disruption"].tolist() == ["", "war", "war", "Disruption"]


@pytest.mark.parametrize(
    ("given", "said"),
    [({"births": [-1]}, "births of 2001"), ({"disruptions": [2001]}, "a year and a label")],
)
def test_bad_headcounts_and_marks_are_refused(given, said):
    with pytest.raises(InputError, match=said):
        Observations([2001], **given)
