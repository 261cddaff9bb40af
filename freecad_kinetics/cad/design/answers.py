"""The design items of an analysis: drive sizing, balancing and smallest sections, and the answers that they give."""

from typing import Any

from ...core.beams.sizing import smallest_section
from ...core.design.balancing import balance, balance_gravity
from ...core.design.drive import size_drive
from ...formats.requests import counterweight_radii
from ...presentation.answers import Answer, balancing_answer, drive_answer
from ...presentation.design_blocks import section_block
from ..modelling.loads import centers_of, spring_ends
from ..modelling.model import Model
from ..modelling.resolver import Resolver, blaming
from ..objects.lookup import analysis_of, items
from ..objects.naming import Roster
from ..objects.properties import TYPES, get, kind_of
from .studies import saved_answer

DESIGN_KINDS = ("DriveSizing", "Counterweights", "GravitySpring", "Study")


def design_inputs(analysis: Any) -> list[Any]:
    return [
        [[repr(getattr(item, one.name)) for one in TYPES[kind_of(item)]] for item in items(analysis, *DESIGN_KINDS)],
        [item.SafetyFactor for item in items(analysis, "LinkProperties")],
    ]


def answer_of(item: Any, model: Model) -> Answer:
    mechanism, resolver = model.mechanism, Resolver(item.Document, model.reading)
    roster = Roster(model.reading, analysis_of(item), mechanism)
    with blaming(item):
        match kind_of(item):
            case "DriveSizing":
                values = {key: get(item, key.capitalize()) for key in ("fluctuation", "ratio", "efficiency")}
                return drive_answer(size_drive(mechanism, driver=roster.text(item, "Driver") or None, **values))
            case "Counterweights":
                return balancing_answer(balance(mechanism, counterweight_radii(roster.text(item, "Links"))))
            case "GravitySpring":
                links, at = spring_ends(item, resolver, centers_of(mechanism))
                return balancing_answer(balance_gravity(mechanism, links, at))
            case "LinkProperties":
                link = resolver.place(item).link
                return Answer(
                    [section_block({link: smallest_section(mechanism, link, item.SafetyFactor)}, item.SafetyFactor)]
                )
            case _:
                return saved_answer(item, model.digest)


def answers_of(analysis: Any, model: Model) -> list[Answer]:
    sized = [item for item in items(analysis, "LinkProperties") if item.SafetyFactor]
    return [answer_of(item, model) for item in (*sized, *items(analysis, *DESIGN_KINDS))]
