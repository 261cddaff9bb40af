"""The smallest section of a given shape that is strong enough."""

import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ..analysis import analyze
from ..equations.scope import number
from ..errors import InputError, choices, listing, refusal
from ..findings import Finding, gravest
from ..model.cases.load_case import about_other_cases
from ..model.mechanism import Mechanism
from ..model.sections import Profile, Section
from ..results.result import Result
from ..wording import amount, numeral
from .bar import Bar
from .beam import STUBBY
from .buckling.doubts import about_buckling
from .buckling.factors import OF_CONCERN
from .internal import InternalForces, internal_forces

_GROWTH = 1.25
_MOST_ROUNDS = 40
_PAYLOAD = 1.5  # times the mass of its bars: more than eyes and bushes add


class Sized(NamedTuple):
    sections: dict[str, Section]  # by link
    findings: list[Finding]  # with those sections


def smallest_section(mechanism: Mechanism, link: str, safety_factor: float, section: Section | None = None) -> Section:
    """`section`, by default the link's own, scaled to the least size that meets `safety_factor`.

    The factor holds against yield, and against buckling if the material has a modulus. For each size
    tried, the link's mass, centre and inertia become those of uniform bars of that section, and the
    whole mechanism is analysed again. If the mechanism has load cases, a `UserWarning` says that they are left aside.
    A motion with an impact or a snap-through is refused, since the force of that is not known.
    """
    found = _smallest_section(mechanism, link, safety_factor, section)
    if mechanism.settings._lets_go:
        _require_no_blow(analyze(_with_sections(mechanism, {link: found})), link)
    for finding in about_other_cases(mechanism.cases):
        warnings.warn(str(finding), stacklevel=2)
    return found


def _smallest_section(mechanism: Mechanism, link: str, safety_factor: float, section: Section | None) -> Section:
    from scipy.optimize import brentq  # noqa: PLC0415 - slow to import

    number(safety_factor, "The safety factor", above=0)
    shape, length = _shape_and_length(mechanism, link, section)

    def margin(scale: float) -> float:
        bars = _bars_of(_analysed(mechanism, {link: shape._scaled(scale)}), link)
        factor = min(bar._safety_factor or 0.0 for bar in bars)
        if factor >= safety_factor / 2:  # buckling is slow, so only where it may decide
            factor = min(factor, bars[0]._buckling.factor_of_link(link))
        return math.log(min(factor, 1e12) / safety_factor)

    # A link loaded by its own inertia does not always gain by growing, so search upwards from a hair.
    whole = shape._slice(1.0)
    scale, largest = (fraction * length / (whole.left + whole.right) for fraction in (1e-4, (1 - 1e-6) / STUBBY))
    if mechanism.settings._lets_go:
        # A hair on a spring would ring too fast to follow, so come down to the first size that fails.
        hair, scale = scale, largest / 2
        while scale > hair and margin(scale) >= 0:
            scale /= 2
    if (reached := margin(scale)) >= 0:
        raise _refused(
            link, f"Link '{link}' carries next to no load, so any section will do. Add the loads that it must carry."
        )
    while scale < largest:
        # No factor grows faster than the fourth power of the size, so this step passes over none that would do.
        smaller, scale = scale, min(scale * max(_GROWTH, math.exp(-reached / 4)), largest)
        if (reached := margin(scale)) >= 0:
            return shape._scaled(brentq(margin, smaller, scale, xtol=1e-12 * scale, rtol=1e-10) * (1 + 1e-9))
    buckling = _bars_of(_analysed(mechanism, {link: shape._scaled(largest)}), link)[0]._buckling
    advice = "Use a section that is wider for its height, a stronger or lighter material, or a lower speed or load."
    if buckling.factor_of_link(link) < safety_factor and (partners := buckling.partners(link)):
        advice = f"It buckles as one column with {listing(partners)}. Size that first, or give it a larger section."
    raise _refused(
        link,
        f"No {shape.shape} section slender enough for beam theory gives '{link}' a safety factor of "
        f"{numeral(safety_factor)}. " + advice,
    )


def size_links(
    mechanism: Mechanism, links: Sequence[str], safety_factor: float, section: Section | None = None
) -> Sized:
    """Each link's smallest section with the others as they are, and then grown if together they would buckle."""
    sections: dict[str, Section] = {}
    for link in links:
        with suppress(InputError):
            sections[link] = _smallest_section(mechanism, link, safety_factor, section)
    for link in links:
        if link not in sections:  # a barrel may have needed its new ram. If not, this refuses again
            sections[link] = _smallest_section(_with_sections(mechanism, sections), link, safety_factor, section)
    for _ in range(_MOST_ROUNDS):
        internal = _analysed(mechanism, sections)
        buckling = _bars_of(internal, links[0])[0]._buckling
        shortfalls = {link: safety_factor / buckling.factor_of_link(link) for link in links}
        if max(shortfalls.values()) <= 1 + 1e-6:
            _require_no_blow(buckling.loaded.result, links[0])
            numbers = [mechanism._linkage.scope.links[link] for link in shortfalls]
            remarks = [remark for remark in internal._remarks if sections.keys() & remark.about]
            doubts = [
                Finding(doubt.kind, f"With the new section: {doubt.text}", doubt.about)
                for doubt in about_buckling(buckling, numbers, max(OF_CONCERN, 2 * safety_factor))
            ]
            left_out = [finding for link in links for finding in _left_out(mechanism, internal, link, sections[link])]
            findings = [*buckling.loaded.result.findings, *remarks, *doubts, *left_out]
            return Sized({link: sections[link] for link in links}, findings)
        sections = {link: sections[link]._scaled(max(shortfalls[link], 1.0) ** 0.25) for link in links}
    text = f"No sections were found that keep {listing(links)} from buckling together. Size them one at a time."
    raise refusal("bad_input", text, links)


def _require_no_blow(result: Result, link: str) -> None:
    if result.impacts:
        first = result.impacts[0]
        raise _refused(
            link,
            f"Link '{link}' cannot be sized for a blow, whose force depends on the stop: with the new section, "
            f"'{first.joint}' hits that at {numeral(first.time, 4)} s. Put a spring load in place of the limit, "
            "or end the run before then.",
        )
    for finding in result.findings:
        if finding.kind == "snap_through":
            raise _refused(link, f"Link '{link}' cannot be sized at rest. {finding.text}")


def _left_out(mechanism: Mechanism, internal: InternalForces, name: str, sized: Section) -> Iterator[Finding]:
    """What would call for a larger section than this one."""
    link = next(link for link in mechanism.links if link.name == name)
    assert link.material is not None and link.material.density is not None
    bars = _bars_of(internal, name)
    least, greatest = zip(*(bar.extremes("N") for bar in bars), strict=True)
    compression = -min(extreme.value for extreme in least)
    if link.material.modulus is None and compression > 1e-6 * max(1e-3, *(extreme.value for extreme in greatest)):
        text = (
            f"'{name}' is sized against yield alone, though it is compressed by up to {amount(compression, 'N', 4)} "
            "and may buckle first. Give its material a modulus."
        )
        yield Finding("no_modulus", text, [name])
    if link.mass and not isinstance(link.section, Profile):
        per_area = link.material.density * sum(bar.length for bar in bars)
        if link.mass > _PAYLOAD * per_area * max(sized.area, link.section.area if link.section else 0.0):
            text = (
                f"'{name}' is sized with the mass of its new section, {amount(per_area * sized.area, 'kg', 3)}, in "
                f"place of its own {amount(link.mass, 'kg', 3)}. If that includes something that it carries, make that "
                "a link of its own, or a load."
            )
            yield Finding("mass_replaced", text, [name])


def _refused(link: str, text: str) -> InputError:
    return refusal("bad_input", text, [link])


def _shape_and_length(mechanism: Mechanism, link: str, section: Section | None) -> tuple[Section, float]:
    """What to scale, and the length of the link's longest bar."""
    links = {other.name: other for other in mechanism.links}
    if link not in links:
        raise InputError(f"There is no link {link!r}. {choices(link, links)}")
    own = links[link]
    shape = section or own.section
    bars = own._bars(mechanism._linkage.scope)
    if not bars:
        raise _refused(link, f"Link '{link}' is no bar, so it cannot be sized. Choose a slender link with two points.")
    if not isinstance(shape, Section):
        raise _refused(link, f"Link '{link}' has no shape to scale. Give a section: a rectangle, round, tube or I.")
    if not (own.material and own.material.density and own.material.yield_strength):
        raise _refused(
            link, f"Link '{link}' cannot be sized without its material. Give it a density and a yield_strength."
        )
    return shape, max(abs(end - start) for start, end in bars)


def _with_sections(mechanism: Mechanism, sections: Mapping[str, Section]) -> Mechanism:
    links = [
        replace(link, section=sections[link.name], mass=None, center=None, inertia=None)
        if link.name in sections
        else link
        for link in mechanism.links
    ]
    return replace(mechanism, links=links)


def _analysed(mechanism: Mechanism, sections: Mapping[str, Section]) -> InternalForces:
    result = analyze(_with_sections(mechanism, sections))
    if (result.status != "ok").any():
        link = next(iter(sections))
        raise _refused(
            link, f"Link '{link}' cannot be sized while some rows have no forces. {gravest(result.findings).text}"
        )
    return internal_forces(result)


def _bars_of(internal: InternalForces, link: str) -> list[Bar]:
    bars = [bar for bar in internal.values() if bar.link == link]
    if not bars:
        raise _refused(link, f"Link '{link}' cannot be sized: its bars do not all meet. Join them end to end.")
    return bars
