"""What the chapters on whole networks claim, held against the sources and other methods."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
import sympy

from trinet_teach import adjust, example, review
from trinet_teach.lessons import chains, precision, ring
from trinet_teach.network.units import DEGREES, GON

EXPECTED = Path(__file__).parent.parent / "data" / "expected"


@pytest.fixture(scope="module")
def sixteen():
    return ring.sixteen_conditions(ring.ring_network())


def test_the_ring_has_the_numbering_of_the_lectures(sixteen):
    numbers = [[index + 1 for index in each.observations] for each in sixteen]
    assert numbers[:12] == [[first, first + 1, first + 2] for first in range(1, 37, 3)]
    assert numbers[12] == [2, 5, 6, 7, 11, 14, 15, 16, 20, 21, 23, 26, 27, 29, 31, 35, 36]
    assert review(sixteen[0].network, sixteen).complete


def test_the_sixteen_conditions_give_the_answer_of_gnu_gama(sixteen):
    expected = json.loads((EXPECTED / "ring.expected.json").read_text(encoding="utf-8"))
    result = adjust(sixteen[0].network, conditions=sixteen)
    seconds = [each["correction"] for each in expected["observations"]]
    assert result.corrections * DEGREES.rho / GON.rho == pytest.approx(seconds, abs=1e-3)


def test_sympy_differentiates_the_printed_equations_to_the_rows_of_the_ring(sixteen):
    network = sixteen[0].network
    lengths, bearings = ring.inner_sides(network)
    angles = [sympy.Symbol(f"[{number}]") for number in range(1, 37)]
    at = dict(zip(angles, network.values, strict=True))
    at |= zip(sympy.symbols(r"s_{AB} \alpha_{AB}"), (ring.BASE, ring.BEARING), strict=True)
    for condition, function in zip(sixteen[14:], (sympy.cos, sympy.sin), strict=True):
        exact = 1000 * sum(lengths[side] * function(bearings[side]) for side in lengths)
        assert float(exact.xreplace(at)) == pytest.approx(condition.misclosure, abs=1e-6)
        row = [float(exact.diff(angle).xreplace(at)) / GON.rho for angle in angles]
        assert row == pytest.approx([condition.coefficients.get(i, 0) for i in range(36)], abs=1e-9)


def test_the_gap_of_the_pentagon_is_that_between_the_arms(sixteen):
    result = adjust(sixteen[0].network, conditions=sixteen[:14])
    one, other = ring.arms(adjust(ring.ring_network()).points, result.adjusted)
    for station in "JI":
        assert 1000 * (one[station] - other[station]) == pytest.approx(ring.gap(result.adjusted), abs=1e-4)


def test_the_open_ring_starts_with_the_field_book_of_the_chapter():
    assert ring.OpenRing().result.network.values == pytest.approx(example("ring").values, abs=1e-11)


def test_levers_and_cotangents_are_the_coordinate_conditions_of_a_chain():
    network = chains.chain(fixed=chains.FIRST + chains.LAST)
    places, row = chains.carried(network.values), []
    for number, (onward, _, incoming) in enumerate(np.reshape(network.values, (-1, 3)), 1):
        lever = (places[-2] - places[number]) * 1000 / DEGREES.rho
        row += [lever / math.tan(onward), 1j * lever * (-1) ** number, -lever / math.tan(incoming)]
    result = adjust(network, conditions=chains.chain_conditions(network))
    assert result.B[-2] + 1j * result.B[-1] == pytest.approx(row, abs=1e-9)
    assert result.corrections == pytest.approx(adjust(network, "parametric").corrections, abs=1e-4)
    assert chains.carried(result.adjusted)[-1] == pytest.approx(chains.POINTS["P7"], abs=1e-6)


def test_the_chain_on_the_sphere_obeys_the_spherical_sine_rule():
    radius = 6_371_000
    angles, first, last = chains.spherical_chain(radius)
    ratio = np.prod(np.sin(angles[:, 0]) / np.sin(angles[:, 2]))
    assert math.sin(first / radius) * ratio == pytest.approx(math.sin(last / radius), rel=1e-10)
    assert first * ratio != pytest.approx(last, rel=1e-6)


def test_simulated_surveys_scatter_as_the_ellipse_says():
    result = adjust(precision.survey())
    errors = precision.repeated_surveys(result, "G", 20_000)
    ellipse = result.ellipses["G"]
    assert [errors.real.std(), errors.imag.std()] == pytest.approx(
        [ellipse.sigma_x, ellipse.sigma_y], rel=0.02
    )
    inside = np.mean(precision.in_ellipse_units(result, "G", errors) < 1)
    assert inside == pytest.approx(1 - math.exp(-0.5), abs=0.012)


def test_a_huge_blunder_is_located_except_among_the_three_angles_that_tie():
    [(alarms, by_correction, by_test)] = precision.detection_rates(
        adjust(precision.survey()), [500], trials=5
    )
    assert alarms == 100
    assert by_test == pytest.approx(100 * (15 + 3 / 3) / 18)
    assert by_correction < by_test


def test_the_largest_correction_misleads_in_the_first_round_of_the_game():
    game = precision.BlunderHunt()
    result = adjust(game.network)
    assert result.blunder.observation == game.culprit - 1 != abs(result.corrections).argmax()
