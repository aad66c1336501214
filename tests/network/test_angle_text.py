import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trinet_teach.errors import InputError
from trinet_teach.network.angle_text import parse_angle, parse_number, written_angle
from trinet_teach.network.units import DEGREES, GON

quick = settings(derandomize=True, deadline=None, max_examples=300)


@pytest.mark.parametrize(
    "text",
    [
        *["57 32 28.4", "57  32\xa028,4", "57-32-28.4", "57–32–28.4", "57:32:28.40", "57.32.28,4"],
        *["57°32′28.4″", "57° 32' 28.4\"", "57º32’28,4”", "57˚32´28.4´´", "57°32'28.4''", "57°32'28.4"],
        *["57d32m28.4s", "57 deg 32 min 28.4 sec", "57o32'28.4\"", "57°32′28″.4", "57°32'28\"4"],
        *["57о32‛28.4‟", "57 degrees 32 minutes 28.4 seconds", "57°-32'-28.4\""],
        *("57°32′28.4″".encode(page, "replace").decode(page) for page in ["cp1251", "cp1252"]),
        *("57°32′28.4″".encode().decode(page) for page in ["cp1250", "cp1251", "cp1252"]),
        *[
            "+57 32 28.4",
            "'57 32 28.4",
            "057 32 28.4",
            "５７ ３２ ２８．４",
            "57 ° 32 ′ 28.4 ″",
            "57, 32, 28.4",
        ],
    ],
)
def test_spellings_of_degrees(text):
    assert math.degrees(parse_angle(text)) == pytest.approx(57 + 32 / 60 + 28.4 / 3600, abs=1e-12)
    assert written_angle(text).unit == DEGREES


@pytest.mark.parametrize(
    "text",
    [
        *["63.0347g", "63,0347 gon", "63.0347 GRAD", "63.0347ᵍ", "63g.0347", "63g0347", "63 03 47 gon"],
        *["63g03c47cc", "63g 3c 47cc", "63ᵍ03ᶜ47ᶜᶜ", "63g 03с 47сс", "63g 3.47c", "63,0347 гон"],
    ],
)
def test_spellings_of_gon(text):
    assert parse_angle(text) * 200 / math.pi == pytest.approx(63.0347, abs=1e-12)
    assert written_angle(text).unit == GON


@pytest.mark.parametrize(
    ("text", "unit", "degrees"),
    [
        ("−0°30′", None, -0.5),
        ("-0 30 00", None, -0.5),
        ("-0-30-00", None, -0.5),
        ("0°-30′-00″", None, 0.5),
        ("0-30", None, 0.5),
        ("-0.30", "dd.mmss", -0.5),
        ("20.2", "dd.mmss", 20 + 20 / 60),
        ("20,02", "dd.mmss", 20 + 2 / 60),
        ("20.00036", "DD.MMSS", 20.001),
        ("20", "dd.mmss", 20),
        (f"{20.2:.17g}", "dd.mmss", 20 + 20 / 60),
        (f"{359.59:.18e}", "dd.mmss", 359 + 59 / 60),
        ("20.2", "deg", 20.2),
        ("1e-3", DEGREES, 0.001),
        ("100", GON, 90),
        ("50 50 00", "gon", 45.45),
        ("90°", "gon", 90),
        ("57°32.4′", None, 57.54),
        ("57°36″", None, 57.01),
        ("90″", None, 0.025),
        ("1000cc", None, 0.09),
        ("1 rad", None, 180 / math.pi),
    ],
)
def test_signs_units_and_short_forms(text, unit, degrees):
    assert math.degrees(parse_angle(text, unit)) == pytest.approx(degrees, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("57.5", "no unit"),
        ("41 75 10", "75 minutes"),
        ("41 60 00", "60 minutes"),
        ("41 15 60.5", "60.5 seconds"),
        ("41g 100c", "100 c"),
        ("4O 15 10", "letter"),
        ("57°32c", "mixes"),
        ("17:01.8", "time"),
        *[(text, "not an angle") for text in ["0°-30′", "0°00′-30″", "0g-30c"]],
        *[(date, "date") for date in ["2030-12-05", "05.12.2030", "12/5/30", "12.05.30", "12-May", "May-30"]],
        *[(date, "date") for date in ["1900-01-01 07:17:01", "1 day, 7:17:01.8"]],
        *[(text, "not an angle") for text in ["", "nan", "inf", "--5°", "57.5 30 00", "1 2 3 4", "30′57°"]],
        *[(text, "not an angle") for text in ["57 32-", "1e999rad", "9" * 400 + "°", "٥٧ ٣٢ ٢٨"]],
        *[(text, "not an angle") for text in ["57 -32 28", "57 32 28 4″", "1..2°", "1.5.3°", "1 .5"]],
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_angle(text)


@pytest.mark.parametrize(("text", "degrees"), [("1:30:00 PM", 13.5), ("12:30:00 AM", 0.5), ("9 59 60.0", 10)])
def test_what_is_recovered_comes_with_a_doubt(text, degrees):
    angle = written_angle(text)
    assert math.degrees(angle.radians) == pytest.approx(degrees)
    assert text in angle.doubt


@pytest.mark.parametrize(
    "text",
    ["-1234.5", "−1234,5", "- 1 234,5", "-1\u202f234.5", "-1,234.5", "-1.234,5", "-1'234.5", "-1.2345E3"],
)
def test_numbers(text):
    assert parse_number(text) == -1234.5


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1_000", "12 34", "1,2,3", "1.234.5", "0x10", "1-2"]
)
def test_what_is_no_number(text):
    with pytest.raises(InputError, match="not a number"):
        parse_number(text)


@quick
@given(st.floats(-7, 7), st.sampled_from([DEGREES, GON]), st.integers(0, 4))
def test_what_is_printed_reads_back(radians, unit, decimals):
    error = parse_angle(unit.format(radians, decimals)) - radians
    assert abs(error) * unit.rho <= 0.5001 * 10**-decimals


@quick
@given(st.text("0123456789 .,:-+°'\"′″dmsgceEo/apr"), st.sampled_from([None, "deg", "gon", "dd.mmss"]))
def test_any_text_gives_a_finite_value_or_a_message(text, unit):
    with contextlib.suppress(InputError):
        assert math.isfinite(parse_angle(text, unit))
    with contextlib.suppress(InputError):
        assert math.isfinite(parse_number(text))


@pytest.mark.parametrize(
    "text", ["57-3c-28.4", "57 32 c8.4", "57 32 2g.4", "57 32 28.4cc", "5732′28.4″", "63g 93c.47cc"]
)
def test_one_slipped_key_does_not_make_another_angle(text):
    with pytest.raises(InputError):
        parse_angle(text)


def test_seconds_straight_after_degrees_come_with_a_doubt():
    assert "has no minutes" in written_angle('57°32.47"').doubt
    assert not written_angle("32′28.4″").doubt


def test_a_degree_sign_among_packed_angles_comes_with_a_doubt():
    assert "decimal degrees" in written_angle("20.2°", "dd.mmss").doubt
