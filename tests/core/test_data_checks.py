import numpy as np
import pytest

from vaxgui.core.data.checks import PartYear, check_data
from vaxgui.core.data.observations import Observations


def table(coverage=None, incidence=None):
    return Observations(2000 + np.arange(len(coverage or incidence)), coverage, incidence)


@pytest.mark.parametrize(
    ("data", "name", "years"),
    [
        (table([0.9, 1.02, 0.9]), "above-100", "2001"),
        (table([0, 0, 0.4, 0.5], [9, 9, 9, 9]), "before-vaccine", "2000–2001"),
        (table([0.8, 0, 0.8]), "suspect-zero", "2001"),
        (table(None, [900, 0, 0, 700]), "suspect-zero", "2001–2002"),
        (table(None, [0.3, 0.2, 0, 0.1]), "suspect-zero", "2002"),
        (table(None, [5000, 9000, 4000, 4800, 70, 90, 100, 60]), "level-break", "2004"),
        (table([0.5, 0.51, 0.5, 0.52, 0.9, 0.91, 0.9, 0.92]), "level-break", "2004"),
    ],
)
def test_a_warning_names_its_years_and_each_remedy_ends_it(data, name, years):
    (warning,) = check_data(data)
    assert warning.name == name
    assert years in warning.message
    assert warning.remedies
    for remedy in warning.remedies:
        assert check_data(remedy.apply(data)) == []


@pytest.mark.parametrize(
    "data",
    [
        table([0.8, 0.8, 0.79, 0.77, 0.4, 0.31, 0.35, 0.5, 0.7]),
        table(None, [3, 0, 1, 0, 0, 2]),
        table(None, [9000, 300, 8000, 9000, 200, 7000, 100, 9000]),
    ],
)
def test_scares_epidemics_and_rare_diseases_raise_nothing(data):
    assert check_data(data) == []


def test_capping_changes_only_what_is_above_full():
    data = table([0.9, 1.02])
    assert check_data(data)[0].remedies[0].apply(data).coverage.tolist() == [0.9, 1]


def test_a_part_year_can_be_left_out():
    data, parts = table(None, [900, 200]), [PartYear("incidence", 2001, 3, 12, "months")]
    (warning,) = check_data(data, part_years=parts)
    assert "2001 (3 of 12 months)" in warning.message
    assert check_data(warning.remedies[0].apply(data), part_years=parts) == []


def test_too_few_values_for_the_parameters():
    data = table([0.8] * 9)
    assert check_data(data, free_parameters=3) == []
    assert [warning.name for warning in check_data(data, free_parameters=4)] == ["too-few"]
