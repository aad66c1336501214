import io

import openpyxl
import pytest

from trinet_teach import InputError, InputWarning
from trinet_teach.formats.tables import read_table
from trinet_teach.formats.writing import csv_text


def students(data):
    return [row.cells["student"] for row in read_table(data, ["student"], {"id": "student"}).rows]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", "Връх Могила Църква"),
        ("cp1251", "А Б В Г"),
        ("cp1251", "Ёлки ПП-12 Сосновка"),
        ("cp1251", "Київ Ґрунь"),
        ("koi8-r", "Сосновка Гора Борницы"),
        ("cp866", "Сосновка Гора Борницы"),
        ("cp1250", "Říp Sněžka Ještěd"),
        ("cp1250", "Łysa Śnieżka Góra"),
        ("cp1250", "Kékes Kőris Tető"),
        ("cp1250", "Učka Čakovec Đakovo"),
        ("cp1250", "Vršek Brno"),
        ("iso-8859-2", "Sněžka Ještěd Šerák"),
        ("cp1252", "Müller Größe Höhe"),
        ("cp1252", "Crête Église Forêt Vallière"),
        ("cp1252", "Tromsø Ås"),
    ],
)
def test_a_code_page_is_told_from_a_few_names_and_is_announced(encoding, names):
    with pytest.warns(InputWarning, match="was read as"):
        assert students("\n".join(["student", *names.split()]).encode(encoding)) == names.split()


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac-roman"])
@pytest.mark.filterwarnings("error::trinet_teach.errors.InputWarning")
def test_a_degree_sign_alone_needs_no_warning(encoding):
    assert students("student\n57°32'".encode(encoding)) == ["57°32'"]


def test_a_single_column_may_hold_commas():
    assert students(b'ID\nDoe, J\n"Roe, R"\n007\n') == ["Doe, J", "Roe, R", "007"]


def test_cells_are_tidied():
    text = 'sep=;\nStudent ;Note\n\u200b s\xa0 1 ;"two\nlines"\n="007";\nЙ\u0306;\n'.replace("Й", "И")
    table = read_table(text.encode(), ["student"])
    assert [(row.number, row.cells["student"]) for row in table.rows] == [(3, "s 1"), (4, "007"), (5, "Й")]
    assert (table.title, table.rows[0].cells["note"]) == ("", "two lines")


def test_a_guard_against_formulas_comes_off_again():
    names = ["=1+1", "@a", "-x", "+5", "'=a", "'t Hart"]
    assert students(csv_text([["student"], *([name] for name in names)]).encode()) == names


def saved(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_a_second_sheet_is_not_passed_over_in_silence():
    with pytest.warns(InputWarning, match="not 'Sheet2'"):
        assert students(saved([[], ["student"], ["a"]], [["student"], ["b"]])) == ["a"]


def test_a_workbook_with_whole_rows_in_one_column():
    assert students(saved([["group;student"], ["1;a"], [], ["1;b"]])) == ["a", "b"]


def test_a_cut_utf16_file_is_named_as_damaged():
    with pytest.raises(InputError, match="damaged"):
        students("student\na\n".encode("utf-16")[:-1])


def test_a_line_break_in_a_cell_becomes_what_is_asked():
    data = b'student,answer\r\n7,"triangle A B C\r\n\r\n pole H\r\n"\r\n'
    assert read_table(data, ["student"]).rows[0].cells["answer"] == "triangle A B C pole H"
    assert read_table(data, ["student"], line_break="; ").rows[0].cells["answer"] == "triangle A B C; pole H"


def test_a_stray_byte_in_utf8_is_named_and_garbles_no_names():
    data = "student\nМария\nИван".encode() + b"\xa0\n" + "Петър\n".encode()
    with pytest.raises(InputError, match="damaged near row 3"):
        read_table(data, ["student"])
