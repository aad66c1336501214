"""The cells of an xlsx workbook, as the text that was typed into them."""

import datetime
import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any

from trinet_teach.errors import InputError
from trinet_teach.formats import limits

# A sheet that reads 400 hours and more as a time holds a true date, since no angle is that large.
_LONGEST_TIME = datetime.timedelta(hours=400)
_MERGED = re.compile(rb'<(?:\w{1,9}:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
# A format such as 0°00'00.0", without its escapes, shows the number 573228.4 as an angle.
_SHOWN_AS_ANGLE = re.compile(r"[#0]+ ?[°º] ?[#0]{2} ?['′’] ?[#0]{2}(?:\.[#0]+)?['′’″”]*")


def read_sheets(data: bytes, source: str) -> dict[str, list[list[str]]]:
    """Each visible sheet's rows, by the sheet's name."""
    try:
        _check_archive(data, source)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which do not touch the values.
            warnings.simplefilter("ignore")
            return _sheets(data, source)
    except InputError:
        raise
    except ImportError:
        raise InputError(f"{source}: reading xlsx needs openpyxl. Install it, or save as CSV.") from None
    except Exception as error:  # A damaged workbook can fail anywhere in zipfile, zlib, expat or openpyxl.
        raise InputError(f"{source}: the workbook is damaged. Save it again, as xlsx or CSV.") from error


def _check_archive(data: bytes, source: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(f"{source}: this is not an xlsx workbook. Save it as xlsx or CSV.")
        if sum(entry.file_size for entry in archive.infolist()) > limits.LARGEST_UNPACKED_WORKBOOK:
            size = limits.LARGEST_UNPACKED_WORKBOOK // limits.MEGABYTE
            raise InputError(f"{source}: unpacked, the workbook is over the limit of {size} MB. Split it.")


def _sheets(data: bytes, source: str) -> dict[str, list[list[str]]]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
    results = None
    sheets = {}
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        rows = _cells(sheet, source)
        if any(cell.data_type == "f" for row in rows for cell in row):
            results = results or openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            # A formula that was never calculated stays a formula, so that it is not taken for an empty cell.
            rows = [
                [
                    typed if result.value is None and result.data_type == "n" else result
                    for typed, result in zip(row, calculated, strict=True)
                ]
                for row, calculated in zip(rows, _cells(results[sheet.title], source), strict=True)
            ]
        sheets[sheet.title] = [[_text(cell, book.epoch) for cell in row] for row in rows]
        _fill_merged(sheets[sheet.title], sheet)
    return sheets


def _fill_merged(rows: list[list[str]], sheet: Any) -> None:
    """A cell that is merged down several rows holds for each of them."""
    from openpyxl.utils import column_index_from_string

    # A read-only sheet does not offer its merged cells, and a full one would make every cell of each range.
    with sheet._get_source() as source:
        ranges = _MERGED.findall(source.read())
    filled: dict[int, int] = {}
    for top, letters, bottom in sorted((int(top), letters, int(end)) for letters, top, end in ranges):
        column = column_index_from_string(letters.decode()) - 1
        # Overlapping ranges, which only a damaged file has, could take without end.
        if filled.get(column, 0) < top < len(rows) and column < len(rows[top - 1]):
            filled[column] = bottom
            for row in filter(any, rows[top:bottom]):
                row += [""] * (column + 1 - len(row))
                row[column] = rows[top - 1][column]


def _cells(sheet: Any, source: str) -> list[list[Any]]:
    # Some programs state a sheet's size wrongly, and openpyxl would stop there.
    sheet.reset_dimensions()
    rows: list[list[Any]] = []
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > limits.MOST_ROWS + 50_000:  # A formatted but empty sheet has 1 048 576 rows.
            raise InputError(f"{source}: the sheet is over the limit of {limits.MOST_ROWS} rows. Split it.")
        rows.append(list(row[: limits.MOST_COLUMNS]))
    return rows


def _text(cell: Any, epoch: datetime.datetime) -> str:
    from openpyxl.utils.datetime import to_excel

    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # Fifteen digits are what a spreadsheet shows; the format 000 is how it shows the name 007.
        text = format(Decimal(f"{value:.15g}"), "f")
        if _SHOWN_AS_ANGLE.fullmatch(re.sub(r'["\\]', "", cell.number_format or "")):
            whole, point, decimals = text.lstrip("-").partition(".")
            whole = whole.zfill(5)
            return f"{'-' * (value < 0)}{whole[:-4]}°{whole[-4:-2]}′{whole[-2:]}{point}{decimals}″"
        return text.zfill(len(cell.number_format)) if re.fullmatch("0+", cell.number_format or "") else text
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        duration = datetime.timedelta(days=to_excel(value, epoch))
        if isinstance(value, datetime.date) and duration >= _LONGEST_TIME:
            return value.isoformat().removesuffix("T00:00:00")
        return _clock(duration)
    return str(value)


def _clock(duration: datetime.timedelta) -> str:
    """A time as hours:minutes:seconds, which is what was typed for an angle."""
    minutes, milliseconds = divmod(round(abs(duration.total_seconds()) * 1000), 60_000)
    sign = "-" if duration.total_seconds() < 0 else ""
    return f"{sign}{minutes // 60}:{minutes % 60:02d}:{milliseconds / 1000:06.3f}".removesuffix(".000")
