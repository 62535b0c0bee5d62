from pathlib import PureWindowsPath

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from camcad import InputError
from camcad.batch.names import distinct_names, safe_name
from camcad.batch.tasks import gather
from tests.batch.support import saved


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.yaml", "a.YML", "t.csv", ".hidden.yaml", "old/b.yaml", "x[1]/c[2].yaml"):
        saved(tmp_path / "cams" / name)
    (tmp_path / "empty").mkdir()
    return tmp_path


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["cams"], ["a.YML", "b.yaml"]),
        (["cams/*"], ["a.YML", "b.yaml"]),
        (["cams/**/b.yaml"], ["b.yaml", "old/b.yaml"]),
        (["cams/b.yaml", "cams", "./cams/old/../b.yaml"], ["b.yaml", "a.YML"]),
        (["cams/x[1]"], ["x[1]/c[2].yaml"]),
        (["cams/x[1]/c[2].yaml"], ["x[1]/c[2].yaml"]),
    ],
)
def test_folders_and_patterns(files, arguments, expected):
    assert [task.path.relative_to("cams").as_posix() for task in gather(arguments)] == expected


def test_an_argument_that_gives_no_file_is_a_task_with_a_trouble(files):
    troubles = [task.trouble for task in gather(["empty", "cams/z*.yaml", "cams/b.yaml"])]
    assert troubles == ["the folder holds no .yaml file", "no mechanism file matches", ""]


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("Nocke Größe 1.5", "Nocke Größe 1.5"),
        ("../../up", "_._.._up"),
        ("..", "__"),
        ("C:\\cams\\a", "C__cams_a"),
        ("NUL", "NUL_"),
        ("com1.old", "com1_.old"),
        ("console", "console"),
        ("Summary.CSV", "Summary.CSV_"),
        ("index.html", "index.html_"),
        ("two\nlines. ", "two_lines_"),
        (" ", "_"),
        ("é" * 200, "é" * 75),
    ],
)
def test_safe_names(name, safe):
    assert safe_name(name) == safe


def test_a_repeated_name_never_takes_another_designs_own():
    wanted = ["cam", "CAM", "cam_2", "cam", "caf\u00e9", "cafe\u0301", "a/b", "a:b"]
    expected = ["cam", "CAM_3", "cam_2", "cam_4", "caf\u00e9", "cafe\u0301_2", "a_b", "a_b_2"]
    assert distinct_names(wanted) == expected


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.text("aA_23./\\: \0\udc80", max_size=4) | st.sampled_from(["aux", "PRN .x"])))
def test_any_names_become_distinct_single_folders(wanted):
    names = distinct_names(wanted)
    assert len({name.lower() for name in names}) == len(wanted)
    for name in names:
        assert PureWindowsPath(name).parts == (name,)
        assert name == name.strip(". ") and name.isprintable()
        assert name.partition(".")[0].strip().lower() not in ("aux", "prn")


def test_variants_as_a_german_spreadsheet_saves_them(files):
    text = "Sizes for press 4\n\nName;cam.base_radius;follower.radius [in]\nsmall;40,5;\n;;0,5\n"
    tasks = gather(["cams/b.yaml"], saved(files / "sizes.csv", text))
    assert [(task.name, task.row[-11:], task.cells) for task in tasks] == [
        ("small", "sizes.csv:4", {"cam.base_radius": "40.5"}),
        ("b_2", "sizes.csv:5", {"follower.radius": "0.5 in"}),
    ]


def test_variants_of_several_files_from_a_workbook(files):
    book = openpyxl.Workbook()
    for row in (["name", "parameters.R", "parameters.r"], [101, 45, None], ["big", 60.5, 2]):
        book.active.append(row)
    book.save(files / "sizes.xlsx")
    tasks = gather(["cams"], files / "sizes.xlsx")
    assert [task.name for task in tasks] == ["a_101", "a_big", "b_101", "b_big"]
    assert tasks[3].cells == {"parameters.R": "60.5", "parameters.r": "2"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n3,4\n", "needs a header"),
        ("name,cam.bore,Cam.Bore\na,1,2\n", "two columns are headed 'Cam.Bore'"),
        ("name,,cam.bore\na,,1\nb,5,2\n", r"t\.csv:3: column 2 has a value, but no key"),
        ("name,cam.bore\n", "no rows"),
    ],
)
def test_a_table_that_cannot_be_used(files, text, message):
    with pytest.raises(InputError, match=message):
        gather(["cams"], saved(files / "t.csv", text))
