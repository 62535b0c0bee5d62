"""The sheet in other programs: poppler reads the PDF, and LibreCAD draws the DXF."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest
import yaml
from matplotlib.image import imread

from tests.support import require
from tests.writers.sheet.reading import company_template, design, written

_WITHOUT_FONTS = """
import sys
from ezdxf.fonts import fonts
fonts.font_manager.clear()
from matplotlib import font_manager, rcParams
font_manager.fontManager.ttflist.clear()
rcParams.update({"text.usetex": True, "savefig.bbox": "tight", "lines.marker": "o"})
import camcad
camcad.write(camcad.solve(sys.argv[1]), sys.argv[2], "sheet,pdf")
"""


def run(*command, **options):
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True, **options)


def ink(pdf):
    """Where the first page is dark, at 5 pixels to the mm."""
    run("pdftoppm", "-r", "127", "-png", "-singlefile", pdf, pdf.with_suffix(""))
    return imread(pdf.with_suffix(".png"))[..., :3].mean(axis=2) < 0.6


@pytest.mark.parametrize(("paper", "size"), [("A3", (420, 297)), ("ANSI_C", (558.8, 431.8))])
def test_the_pdf_is_vector_and_searchable_at_true_paper_size(paper, size, tmp_path):
    require("pdfinfo", "pdftotext", "pdfimages")
    name = "Camă $x^2$ für Жук"
    pdf = written(design(name=name, notes="n\n" * 100, sheet={"paper": paper}), tmp_path, "pdf")
    info = run("pdfinfo", pdf).stdout
    points = re.search(r"Page size: +([\d.]+) x ([\d.]+)", info).groups()
    assert np.array(points, dtype=float) * 25.4 / 72 == pytest.approx(size, abs=0.01)
    assert re.search(r"Pages: +2\n", info) and "Date" not in info
    assert run("pdftotext", pdf, "-").stdout.count(name) == 2
    assert len(run("pdfimages", "-list", pdf).stdout.splitlines()) == 2


def test_a_ruler_on_the_print_finds_the_stated_scale(tmp_path):
    require("pdftoppm")
    from scipy import ndimage

    cam = {"outline": {"circle": 300, "center": [0, 10]}}
    source = {"cam": cam, "follower": {"guide": "translating", "face": "knife"}}
    dark = ink(written(source | {"sheet": {"scale": "1:5"}}, tmp_path, "pdf"))
    thick = ndimage.binary_opening(dark, np.ones((2, 2)))
    boxes = ndimage.find_objects(ndimage.label(thick, np.ones((3, 3)))[0])
    assert any(abs((across.stop - across.start) / 5 - 120.5) < 0.5 for _, across in boxes)


def test_a_template_in_screen_colours_prints_dark(tmp_path):
    require("pdftoppm")

    def yellow_rule(space, at):
        space.add_line(at(10, 5), at(200, 5), {"color": 2, "lineweight": 50})

    source = company_template(tmp_path / "acme.dxf", change=yellow_rule)
    dark = ink(written(source, tmp_path, "pdf"))
    for height in (5, 10, 40, 287):
        row = (297 - height) * 5
        assert dark[row - 2 : row + 2, 60:990].any(axis=0).all()


def test_the_same_bytes_and_no_warning_with_no_fonts_and_other_settings(tmp_path):
    path = tmp_path / "cam.yaml"
    path.write_text(yaml.safe_dump(design("groove", name="Ș 凸轮")), encoding="utf-8")
    written(path, tmp_path / "here", "sheet,pdf")
    changed = os.environ | {"PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "1"}
    done = run(sys.executable, "-c", _WITHOUT_FONTS, path, tmp_path / "there", env=changed)
    assert done.stderr == ""
    for name in ("cam.pdf", "cam_sheet.dxf"):
        assert (tmp_path / "here" / name).read_bytes() == (tmp_path / "there" / name).read_bytes()


@pytest.mark.parametrize("radius", [4, 400])
def test_librecad_keeps_its_own_dimensions_within_the_border(radius, tmp_path):
    require("librecad", "pdftoppm")
    source = design(
        "paper_flat",
        parameters={
            "X2": 3 * radius,
            "Y2": 2 * radius,
            "R": radius,
            "e": radius / 2,
            "r0": radius / 2,
        },
    )
    source["follower"]["arm"] = 5 * radius
    path = written(source, tmp_path)
    offscreen = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    run("librecad", "dxf2pdf", "-a", "-c", "-p", "297x210", path, env=offscreen)
    rows, columns = np.nonzero(ink(path.with_suffix(".pdf")))
    # The centring marks reach furthest.
    assert np.ptp(columns) / np.ptp(rows) == pytest.approx(405 / 287, rel=0.005)
