"""The report's worked solution of one position."""

from collections.abc import Iterator

from ...core.model.cams.cam import Cam
from ...core.model.cams.geneva import Geneva
from ...core.model.mechanism import Mechanism
from ...core.worked.chains import Chain
from ...core.worked.diagrams import FreeBody
from ...core.worked.solution import WorkedSolution, worked_solution
from ..blocks import Block, Cell, Value, cell_text, for_people
from ..names import short_name
from ..plots.drawing import free_body_figure
from ..plots.outlines import Outlines
from ..plots.scene import Stage
from ..positions import abscissa, row_text
from . import markup as html

_MOST_EQUATIONS = 60


def worked_pages(stage: Stage, row: int, outlines: Outlines) -> Iterator[str]:
    worked, along = worked_solution(stage.result, row), abscissa(stage.result)
    yield html.tag("h2", f"Worked solution: {row_text(stage.result, along, row)}")
    yield html.tag("h2", "1. Transmission matrices")
    yield html.tag(
        "p",
        "Each T takes coordinates (x, y, 1), in metres, from a link's frame to the frame before it. "
        "A frame starts at the "
        "joint that leads to its link, and points at the next joint. A point r of link k is at T₁…Tₖ r. "
        "For its velocity, "
        "put q̇ T′ in place of each T in turn, and add. "
        "Differentiating once more, with q̈ T′ + q̇² T″, gives its acceleration. "
        "In a closed chain the last frame must stay on the ground, and that decides the rates that no driver gives.",
    )
    if contacts := list(_about_contacts(stage.result.mechanism)):
        yield html.bullets(contacts)
    for number, chain in enumerate(worked.chains, 1):
        yield from _chain(stage.result.mechanism, number, chain)
    yield html.tag("h2", "2. Free bodies")
    yield html.tag(
        "p", "By d'Alembert's principle, each link is in equilibrium once −m·a and −I·α are added to what acts on it."
    )
    for body in worked.free_bodies.values():
        yield _free_body(stage, row, body, outlines)
    yield from _system(stage, worked)
    yield from _shares(stage, worked)


def _about_contacts(mechanism: Mechanism) -> Iterator[str]:
    """How the chains pass each, and where the free bodies have its force."""
    for joint in mechanism.joints:
        name = short_name(mechanism, joint.name)
        if isinstance(joint, Geneva):
            yield (
                f"{name} is a pin in a slot, with q from the wheel's axis. Between steps the crank's own axis stands "
                "for the pin, which holds the wheel still. The force acts at that pin."
            )
        elif isinstance(joint, Cam) and joint.face is not None:
            yield (
                f"{name} is a slot along the face, with its pin at the cam's centre of curvature. That gives the same "
                "velocities and accelerations at this position. The force acts where the face is touched."
            )
        elif isinstance(joint, Cam):
            point = "centre" if joint.radius else "point"
            yield (
                f"{name} is a curved slot: the path of the follower's {point} on the cam. For its slide, T′ holds the "
                f"tangent and T″ the curvature. The force is given at that {point}"
                + (", with the couple of its friction." if joint.friction and joint.radius else ".")
            )


def _in_si(number: float, unit: str) -> str:
    """As the matrices take it, and then as the rest of the report shows it if that differs."""
    usual = cell_text(Value(number, unit))
    if for_people(unit)[0] == 1:
        return usual
    return f"{cell_text(Value(number))} {unit.replace('*', '·').replace('^2', '²')} ({usual})"


def _chain(mechanism: Mechanism, number: int, chain: Chain) -> Iterator[str]:
    route = " → ".join(["ground", *(short_name(mechanism, step.link) for step in chain.steps if step.link)])
    yield html.tag("h3", f"Chain {number}, {chain.kind}: {route}")
    for index, step in enumerate(chain.steps, 1):
        units = ("rad", "rad/s", "rad/s^2") if step.kind == "rotation" else ("m", "m/s", "m/s^2")
        q, rate, gain = map(_in_si, (step.value, step.rate, step.acceleration), units)
        joint = short_name(mechanism, step.joint)
        yield html.together(
            html.tag("div", f"{index}. {step.kind.capitalize()} at {joint}: q = {q}, q̇ = {rate}, q̈ = {gain}"),
            html.matrices({"T": step.matrix, "T′": step.first, "T″": step.second}),
        )
    rows: list[list[Cell]] = [
        [
            short_name(mechanism, step.link),
            Value(step.omega, "rad/s"),
            Value(step.alpha, "rad/s^2"),
            *(Value(part, "m/s") for part in step.center_velocity),
            *(Value(part, "m/s^2") for part in step.center_acceleration),
        ]
        for step in chain.steps
        if step.link
    ]
    yield html.table(Block("", ["Centre of", "ω", "α", "vx", "vy", "ax", "ay"], rows))


def _free_body(stage: Stage, row: int, body: FreeBody, outlines: Outlines) -> str:
    mechanism = stage.result.mechanism
    link = short_name(mechanism, body.link)
    if not body.actions:
        return html.tag("h3", link) + html.tag("p", "Nothing acts on this link here.")
    remarks = []
    if body.offset is not None:
        remarks.append(
            "The inertia force and couple equal that force alone, moved sideways by h = I·α / m·a = "
            f"{cell_text(Value(body.offset, 'm'), 3)} (dashed)."
        )
    if body.member == "two-force":
        pull = body.tension or 0.0
        sense = "tension" if pull > 0 else "compression"
        state = f", in {sense} by {cell_text(Value(abs(pull), 'N'))}" if pull else ""
        remarks.append(f"A two-force member{state}: the forces are equal, opposite and in line.")
    if body.member == "three-force":
        x, y = (cell_text(Value(part, "m"), 4) for part in body.concurrency or (0, 0))
        remarks.append(
            "A three-force member: the lines of action "
            + (f"meet at ({x}, {y})." if body.concurrency else "are parallel.")
        )
    rows: list[list[Cell]] = [
        [
            action.kind
            if action.kind in ("inertia", "weight")
            else f"{action.kind} {short_name(mechanism, action.name)}",
            *(Value(part, "m") for part in action.at),
            *(Value(part, "N") for part in action.force),
            Value(action.moment, "N*m"),
        ]
        for action in body.actions
    ]
    return html.together(
        html.tag("h3", link),
        html.image(free_body_figure(stage, row, body, outlines), f"Free-body diagram and force polygon of {link}"),
        html.table(Block("", ["From", "At x", "At y", "Fx", "Fy", "Couple"], rows)),
        html.bullets(remarks),
    )


def _system(stage: Stage, worked: WorkedSolution) -> Iterator[str]:
    system, units = worked.system, stage.result.units
    equations, unknowns = (
        [short_name(stage.result.mechanism, name) for name in names] for names in (system.equations, system.unknowns)
    )
    yield html.tag("h2", "3. The system A·x = b")
    yield html.tag(
        "p",
        "Three equations for each link, in SI, with moments about its centre of mass. "
        "A joint's unknowns are what its first "
        "link exerts on its second. "
        "A slider's friction is in the column of its normal force, and a pin's friction is in b.",
    )
    if stage.result.mechanism._linkage.contacts:
        yield html.tag(
            "p",
            "A cam or a Geneva drive has one unknown, its normal force. That column also holds a cam's friction, "
            "and the side force of a Geneva's lock.",
        )
    if len(system.equations) <= _MOST_EQUATIONS:
        yield html.system(equations, unknowns, system.matrix, system.right)
    else:
        yield html.tag(
            "p",
            f"With {len(system.equations)} equations, the matrix is too large to print. "
            "worked_solution in Python gives it.",
        )
    if len(system.unknowns) < len(system.equations):
        yield html.tag(
            "p",
            "There are fewer unknowns than equations, since not every freedom is driven. The equations left over "
            "are those of the motion, or of the rest: they gave the accelerations and the pose, and so they hold.",
        )
    if len(system.unknowns) > len(system.equations):
        yield html.tag("p", "There are more unknowns than equations. The solution is the one of least norm.")
    rows: list[list[Cell]] = [
        [shown, _in_si(value, units.get(name, "N"))]
        for shown, name, value in zip(unknowns, system.unknowns, system.solution, strict=True)
    ]
    yield html.table(Block("Solution x", [], rows))


def _shares(stage: Stage, worked: WorkedSolution) -> Iterator[str]:
    if not worked.shares:
        return
    result, row, first = stage.result, worked.row, worked.shares[0]
    yield html.tag("h2", "4. Each load's share")
    text = "The equations are linear, so each load can be solved alone and the shares added."
    if worked.shares[-1].kind == "nonlinear":
        text = (
            f"With {worked.shares[-1].name}, shares do not add up: "
            "that grows with the size of a joint's force, whatever its sign, "
            "and so belongs to all loads together. "
            "Each share is worked out without it, and the column after them is what remains."
        )
    yield html.tag("p", text)
    rows: list[list[Cell]] = []

    def add_row(column: str, shares: list[float]) -> None:
        unit = result.units[column]
        rows.append(
            [short_name(result.mechanism, column), *(Value(value, unit) for value in (*shares, result[column][row]))]
        )

    for driver in first.efforts:
        add_row(f"{driver}.effort", [share.efforts[driver] for share in worked.shares])
    for joint in first.forces:
        for axis, column in enumerate((f"{joint}.fx", f"{joint}.fy")):
            add_row(column, [share.forces[joint][axis] for share in worked.shares])
    yield html.table(Block("", ["", *(share.name for share in worked.shares), "Whole"], rows))
