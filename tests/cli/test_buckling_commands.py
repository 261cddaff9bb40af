"""What `section` and `sweep` say of buckling."""

import pytest
from command_line import answer
from struts import EULER, ROUND, E, post

import freecad_kinetics as fk


def test_section_and_sweep_say_what_was_taken_as_rigid(tmp_path):
    drawing = post(section=None)
    material = fk.Material(density=7850, modulus=E, yield_strength=1e9)
    drawing.link("top", 1j, 2j, section=ROUND, material=material)
    drawing.pin("post", "top", 1j, speed=0)
    drawing.push("top", 2j, -100j)
    fk.save(drawing.mechanism(), path := tmp_path / "post.toml")
    sized = answer("section", path, "--link", "top")
    assert sized["sections"]["top"]["diameter"] == pytest.approx(ROUND.diameter * (200 / (EULER / 4)) ** 0.25)
    swept = answer("sweep", path, "--vary", "loads.load0.magnitude=100N:200N:2", "--figure", "top.buckling_factor")
    factors = [design["figures"]["top.buckling_factor"] for design in swept["designs"]]
    assert factors == pytest.approx([EULER / 400, EULER / 800])
    for found in (sized, swept):
        assert [one["about"] for one in found["findings"] if one["kind"] == "assumed_supports"] == [["top", "post"]]
