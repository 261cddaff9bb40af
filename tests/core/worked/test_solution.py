"""The worked solution against printed figures and closed forms."""

import re

import pytest
from mechanisms import EXAMPLES, assert_close, case

import freecad_kinetics as fk


def test_printed_offsets_and_shares():
    bodies = fk.worked_solution(fk.analyze(case("four_bar_dynamic"))).free_bodies
    assert [1000 * bodies[link].offset for link in ("coupler", "rocker")] == pytest.approx([4.43, 9.13], rel=0.015)
    shares = fk.worked_solution(fk.analyze(case("four_bar_static"))).shares
    assert {share.name: -1000 * share.efforts["motor"] for share in shares} == pytest.approx(
        {"F2": 396, "F3": 442}, rel=0.02
    )


def test_two_and_three_force_members():
    built = case("compressor_static")
    bodies = fk.worked_solution(fk.analyze(built)).free_bodies
    assert (bodies["rod"].member, bodies["rod"].tension) == ("two-force", pytest.approx(-41.974, abs=1e-3))
    assert (bodies["piston"].member, bodies["piston"].concurrency) == ("three-force", pytest.approx(built.points["B"]))
    assert bodies["crank"].member is None


def test_matrices_are_the_papers_and_friction_has_its_own_share():
    first, second = fk.worked_solution(fk.analyze(case("chain_closed"))).chains[0].steps[:2]
    assert_close(first.matrix, [[0.8, -0.6, 0], [0.6, 0.8, 0], [0, 0, 1]])
    assert_close(first.first, [[-0.6, -0.8, 0], [0.8, -0.6, 0], [0, 0, 0]])
    assert_close(second.matrix, [[0, -1, 0.4], [1, 0, 0], [0, 0, 1]])
    assert_close(second.second, [[0, 1, 0], [-1, 0, 0], [0, 0, 0]])
    worked = fk.worked_solution(fk.analyze(case("slider_crank_friction")), 14)
    system = worked.system
    assert abs(
        system.matrix[system.equations.index("piston.x"), system.unknowns.index("guide.normal")]
    ) == pytest.approx(0.1)
    assert (worked.shares[-1].name, worked.shares[-1].kind) == ("friction", "nonlinear")


@pytest.mark.slow
def test_report_is_self_contained_and_escapes_names(tmp_path):
    name = "<img src=x onerror=alert(1)>$_{"
    text = (EXAMPLES / "four_bar.toml").read_text().replace("links.coupler", 'links."coupler"').replace("coupler", name)
    (tmp_path / "m.toml").write_text(text)
    fk.write_report(fk.analyze(fk.load(tmp_path / "m.toml")), tmp_path / "r.html", title="<b>T</b>", row=40)
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<img src=x" not in page and "<b>" not in page and "&lt;img src=x" in page
    assert all(source.startswith("data:") for source in re.findall(r'(?:src|href)="([^"]*)', page))
    assert all(
        part in page
        for part in (
            "Transmission matrices",
            "Free bodies",
            "A·x = b",
            "share",
            "Bending moment M",
            "Factor on yield",
            "Bearings",
        )
    )
