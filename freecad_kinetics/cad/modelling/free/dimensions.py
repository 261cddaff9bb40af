"""Says which dimensions of a sketch go free with it, since the others are part of its links."""

from ....core.errors import listing
from ....core.findings import Finding
from ...objects.types import Analysis
from ...reading.linkage_found import Reading
from ...reading.sketch.elements import is_sketch
from ...reading.sketch.parameters import suspects


def as_let_go(finding: Finding) -> Finding:
    """A reader takes the dimension that it releases for a driver to come."""
    if finding.kind != "guessed_driver":
        return finding
    text = f"{listing(finding.about)} seems to set the pose, so that is let go. Lengths and fixed points stay as drawn."
    return Finding(finding.kind, text, finding.about)


def about_dimensions(analysis: Analysis, reading: Reading) -> list[Finding]:
    """A dimension's angle may be a bend in a link or the pose of a joint, and only the user knows which."""
    if not is_sketch(analysis.Source) or analysis.Declared:
        return []
    guessed = [name for finding in reading.findings if finding.kind == "guessed_driver" for name in finding.about]
    sketches = [analysis.Source, *filter(is_sketch, reading.inputs)]
    angles = dict.fromkeys(each.text for each in suspects(sketches) if each.kind == "angle")
    kept = [text for text in angles if text not in (*guessed, *reading.controls)]
    if not kept:
        return []
    text = (
        f"Not let go, but kept as dimensioned: {listing(kept)}. "
        "If one only sets the pose, make it a reference dimension in the Sketcher."
    )
    return [Finding("kept_dimension", text, kept)]
