"""Ways to hold a mechanism that has no ground yet."""

from collections import Counter

from ....core.errors import InputError, listing
from ....core.findings import Finding, Join, Remedy
from ...host.geometry import point_text, rounded
from ..shapes.bearings import clear_first, free_pivots
from ..shapes.form import Form
from .proposing import Proposal
from .survey import Survey

_LARGE = 0.3  # of a body's size. A smaller part, such as a shaft, does not give it its name


class NotGroundedError(InputError):
    """Its finding has the likeliest remedy. `ways` has that and the others, each as a finding of its own."""

    ways: tuple[Finding, ...] = ()


def _largest_parts(survey: Survey, proposal: Proposal) -> list[str]:
    """One for each body that has a joint, the largest body first. In a body, it is the part that holds the most."""
    forms, bodies = survey.forms, proposal.welder.bodies
    holds = Counter(part for each in (*proposal.joints, *proposal.welder.connections) for part in each.parts)
    members: dict[str, list[str]] = {}
    for part in forms:
        members.setdefault(bodies.body(part), []).append(part)
    jointed = {bodies.body(part) for joint in proposal.joints for part in joint.parts}
    sizes = {
        body: round(Form([solid for part in parts for solid in forms[part].solids]).size, 6)
        for body, parts in members.items()
        if body in jointed or not jointed
    }

    def main_part(body: str) -> str:
        large = [part for part in members[body] if forms[part].size > _LARGE * sizes[body]] or members[body]
        return max(large, key=lambda part: (holds[part], round(forms[part].size, 6)))

    return [main_part(body) for body in sorted(sizes, key=lambda body: -sizes[body])]


def _pin_to_ground(survey: Survey, proposal: Proposal, part: str) -> tuple[Finding, bool] | None:
    """With whether that is at a shaft, which is surer than a hole: a frame has holes too."""
    label, form = survey.tree.label_of(part), survey.forms[part]
    pivots = free_pivots(form, proposal.normal, list(survey.forms.values()))
    if not pivots:
        return None
    best = pivots[0].round
    join = Join(label, "pin", () if clear_first(pivots) else rounded(best.middle))
    text = f"'{label}' has a free {'hole' if best.is_hole else 'shaft'} at ({point_text(best.middle)}) to turn on."
    return Finding("possible_joint", text, [label], [Remedy("join", join, "ground")]), not best.is_hole


def not_grounded(survey: Survey, proposal: Proposal) -> NotGroundedError:
    parts = _largest_parts(survey, proposal)
    labels = [survey.tree.label_of(part) for part in parts]
    text = f"Going by size, '{labels[0]}' may be the frame."
    ways = [Finding("possible_joint", text, labels[:1], [Remedy("ground", subject=labels[0])])]
    pins = [pin for part in parts[:8] if (pin := _pin_to_ground(survey, proposal, part))]
    ways += [finding for finding, _ in pins[:3]]
    joints_of_largest = sum(proposal.welder.are_one(parts[0], end) for joint in proposal.joints for end in joint.parts)
    if pins and pins[0][1] and pins[0][0].about == (labels[0],) and joints_of_largest == 1 and len(parts) > 2:
        ways[:2] = ways[1::-1]  # the largest part is a crankshaft at the end of the chain
    error = NotGroundedError(
        Finding(
            "not_grounded",
            f"Nothing is the ground yet. Name the part that stands still: {listing(labels[:12], 'or')}. "
            f"If no frame is drawn, join a part to the ground. {ways[0].text}",
            ways[0].about,
            ways[0].remedies,
        )
    )
    error.ways = tuple(ways)
    return error
