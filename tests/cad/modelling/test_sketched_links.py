"""What is assumed about links that are only lines."""

from documents import sketch_analysis, sketch_slider_crank

from freecad_kinetics import cad


def test_assumed_section_is_named_also_where_a_links_inertia_is_given():
    drawn, crank = sketch_slider_crank()
    analysis = sketch_analysis(drawn, drawn.angle(crank, "angle"), density=0)
    cad.add_link_properties(analysis, "crank", inertia=1e-4)
    (finding,) = [finding for finding in cad.run(analysis).findings if finding.kind == "assumed_bars"]
    assert "steel bars of 7850 kg/m³ and rectangle 5 × 10 mm. Give" in finding.text
    assert finding.about == ("crank", "rod")
