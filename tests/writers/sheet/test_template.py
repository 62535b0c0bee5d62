"""A company's own template."""

import pytest
import shapely

from camcad.errors import InputError
from camcad.resources import TEMPLATES
from tests.writers.sheet.reading import Reading, company_template, design, written


@pytest.mark.parametrize(
    "options", [{}, {"unit": 1 / 25.4}, {"version": "R12"}, {"layout": "Layout1"}], ids=str
)
def test_a_template_is_filled_and_its_free_area_used(options, tmp_path):
    source = company_template(tmp_path / "acme.dxf", **options) | {"name": "Long name " * 5}
    sheet = Reading(written(source, tmp_path / "out", "sheet,pdf"))
    audit = sheet.document.audit()
    assert not audit.errors and not audit.fixes
    assert {"ACME Ø", "For Müller & Söhne", source["name"].strip()} <= set(sheet.words)
    assert options.get("version") or {"Scale 1:2", "A4"} <= set(sheet.words)
    assert "secret" not in sheet.words and not sheet.space.query("INSERT MTEXT")
    assert sheet.overlaps() == []
    frames = [sheet.shape(e).bounds for e in sheet.space.query("POLYLINE[layer=='FRAME']")]
    assert frames[0][2] - frames[0][0] == pytest.approx(190 * sheet.mm)
    free = shapely.union_all([shapely.box(a, b + 30 * sheet.mm, c, d) for a, b, c, d in frames])
    own = [e for e in sheet.entities if e.dxf.layer not in ("FRAME", "LOGO", "0")]
    assert all(free.contains(sheet.shape(entity)) for entity in own)


def test_a_copy_of_the_shipped_template_gives_the_same_sheet(tmp_path):
    own = design(sheet={"template": str(TEMPLATES / "sheet.dxf")})
    assert (
        written(own, tmp_path / "a").read_bytes() == written(design(), tmp_path / "b").read_bytes()
    )


def without(layer):
    return lambda space, at: space.delete_entity(space.query(f"*[layer=='{layer}']i")[0])


def free_area(*corners, close=True):
    def change(space, at):
        without("FREE_AREA")(space, at)
        space.add_lwpolyline(
            [at(*p) for p in corners], close=close, dxfattribs={"layer": "FREE_AREA"}
        )

    return change


def holds_itself(space, at):
    space.doc.blocks["TITLE"].add_blockref("TITLE", (0, 0))


def picture(space, at):
    space.add_image(space.doc.add_image_def("logo.png", (10, 10)), at(12, 12), (5, 5))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (without("PAPER"), "a rectangle on layer PAPER"),
        (without("FREE_AREA"), "an outline on layer FREE_AREA"),
        (free_area((10, 40), (200, 40), (100, 280)), "level and upright"),
        (free_area((10, 40), (200, 40), (200, 280), close=False), "closed outline"),
        (free_area((10, 40), (300, 40), (300, 280), (10, 280)), "on the paper"),
        (free_area((10, 40), (90, 40), (90, 280), (10, 280)), "too small"),
        (free_area((10, 10), (200, 10), (200, 280), (10, 280)), "drawn in its free area"),
        (
            lambda space, at: space.add_text("{nmae}").set_placement(at(12, 12)),
            "did you mean 'name'",
        ),
        (holds_itself, "contains itself"),
        (picture, "cannot copy its IMAGE"),
    ],
)
def test_a_template_that_cannot_be_used_is_named_with_the_cause(change, message, tmp_path):
    source = company_template(tmp_path / "acme.dxf", change=change)
    with pytest.raises(InputError, match=rf"acme\.dxf: .*{message}"):
        written(source, tmp_path / "out")
    assert not list(tmp_path.glob("out/*.dxf"))


@pytest.mark.parametrize(
    "content", [b"", b"AC1032\0\0\xff\xfe", b"  0\nSECTION\n  2\nENTITIES\n  0\nLINE\n 10\nx\n"]
)
def test_a_file_that_is_no_dxf(content, tmp_path):
    (tmp_path / "acme.dxf").write_bytes(content)
    with pytest.raises(InputError, match="cannot use the template"):
        written(design(sheet={"template": str(tmp_path / "acme.dxf")}), tmp_path / "out")
