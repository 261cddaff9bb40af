"""What a designer should know about the factors on buckling."""

from collections.abc import Iterator
from statistics import median

from ...equations.linkage import Linkage
from ...errors import listing
from ...findings import Finding
from ...model.sections import Profile
from ...results.letting_go import is_let_go
from ...wording import numeral
from ..beam import is_parallel, sections_of
from .factors import OF_CONCERN, Buckling
from .supports import clamping_pairs

_MUCH_LOWER = 0.9


def about_buckling(buckling: Buckling, links: list[int], of_concern: float = OF_CONCERN) -> list[Finding]:
    """Of those among `links` that bend. Of a factor above `of_concern` there is little to say."""
    links = [link for link in links if link in buckling.loaded.flexible]
    if not links or not buckling.has_rows:
        return []
    checks = (_held_though_free, _free_on_cams, _taken_as_rigid, _clamped_at_a_point, _inelastic, _thin_plates)
    findings = [finding for check in checks for finding in check(buckling, links, of_concern)]
    if buckling.is_too_large:
        text = (
            "The mechanism has too many bars to be checked for buckling as a whole. Each link was checked with its "
            "joints held still, which misses any sway of several together. Give sections only to the links in doubt."
        )
        return [Finding("assumed_supports", text, _names(buckling, links)), *findings]
    return [*_unbraced(buckling, links, of_concern), *_tipping(buckling, links, of_concern), *findings]


def _names(buckling: Buckling, links: list[int]) -> list[str]:
    return buckling.loaded.motion.linkage.names(links)


def _with_factors(buckling: Buckling, factors: dict[int, float]) -> str:
    return ", ".join(f"{numeral(factor, 3)} for '{_names(buckling, [link])[0]}'" for link, factor in factors.items())


def _unbraced(buckling: Buckling, links: list[int], of_concern: float) -> Iterator[Finding]:
    if_braced = {}
    for link in links:
        factors = buckling.factors(link)
        braced = min(factors.in_plane, factors.braced)
        if factors.lateral < min(of_concern, _MUCH_LOWER * braced):
            if_braced[link] = braced
    if if_braced:
        names = _names(buckling, list(if_braced))
        text = (
            f"Buckling out of the plane decides for {listing(names)}. The model does not show what holds the joints "
            "that way, so the safe side was taken: pins tilt freely where they can, and slender links give way. "
            f"If every joint is guided, the factor is {_with_factors(buckling, if_braced)}. "
            "Otherwise make the section wider."
        )
        yield Finding("assumed_supports", text, names)


def _tipping(buckling: Buckling, links: list[int], of_concern: float) -> Iterator[Finding]:
    tipping = {}
    for link in links:
        sections = sections_of(buckling.loaded.flexible[link].members[0])
        is_deep = 2 * sum(section.inertia > 1.1 * section.lateral_inertia for section in sections) > len(sections)
        if is_deep and buckling.tipping_factor(link) < min(of_concern, _MUCH_LOWER * buckling.factors(link).least):
            tipping[link] = buckling.tipping_factor(link)
    if tipping:
        names = _names(buckling, list(tipping))
        text = (
            "The factor on buckling leaves out lateral-torsional buckling, in which bending tips a deep bar sideways. "
            f"With nothing to hold it between its joints, that factor is about {_with_factors(buckling, tipping)}. "
            "Make the section wider, or guide the bar."
        )
        yield Finding("assumed_supports", text, names)


def _held_though_free(buckling: Buckling, links: list[int], _: float) -> Iterator[Finding]:
    """Whatever the factor is, since the mechanism may give way long before a link does."""
    if is_let_go(buckling.loaded.result) and (pressed := [link for link in links if any(buckling.compressions(link))]):
        names = _names(buckling, pressed)
        text = (
            "For buckling, what has no driver is taken as held where it is: by a stop that it rests on, or else by "
            f"its joints, those on the ground first. So the factor of {listing(names)} is that of bending alone. The "
            "mechanism may tip or move off sooner, most of all on a soft spring: to see, analyse it with greater loads."
        )
        yield Finding("assumed_supports", text, names)


def _free_on_cams(buckling: Buckling, links: list[int], of_concern: float) -> Iterator[Finding]:
    for link in links:
        factors = buckling.factors(link)
        if factors.least < min(of_concern, _MUCH_LOWER * factors.in_plane) and (cams := buckling.loose_contacts(link)):
            (name,) = _names(buckling, [link])
            text = (
                f"'{name}' is taken to slide freely out of the plane at {listing(cams)}, which is the safe side, and "
                "it then buckles that way first. Make the section wider."
            )
            yield Finding("assumed_supports", text, [name, *cams])


def _taken_as_rigid(buckling: Buckling, links: list[int], of_concern: float) -> Iterator[Finding]:
    """Bars that clamp a flexible link, and may well bend themselves."""
    loaded, linkage = buckling.loaded, buckling.loaded.motion.linkage
    telescopes = {telescope.pair for telescope in loaded.telescopes}
    for pair in clamping_pairs(linkage):
        for link in (link for link in (pair.first, pair.second) if link in links):
            other = pair.other_end(link)
            beam = loaded.beams.get(other)
            if beam is None or beam.bends or beam.is_stubby:
                continue
            factor = buckling.factors(link).least
            is_held = _joints_of(linkage, other) > 1
            if (pair in telescopes and any(buckling.compressions(link))) or (is_held and factor < of_concern):
                own, rigid = linkage.bodies[link].name, linkage.bodies[other].name
                text = (
                    f"'{own}' and '{rigid}' buckle together, but '{rigid}' was taken as rigid, so the factor on "
                    f"buckling may be too high. Give '{rigid}' a section, and a material with a modulus."
                )
                yield Finding("assumed_supports", text, [own, rigid])


def _clamped_at_a_point(buckling: Buckling, links: list[int], of_concern: float) -> Iterator[Finding]:
    """Bars that slide lengthwise in a guide whose extent is not known."""
    loaded, linkage = buckling.loaded, buckling.loaded.motion.linkage
    telescopes = {telescope.pair for telescope in loaded.telescopes}
    driven = {pair for drive in linkage.drives for pair in drive.actuators}
    for pair in (pair for pair in clamping_pairs(linkage) if pair.slides and pair not in telescopes):
        for link in (link for link in (pair.first, pair.second) if link in links):
            beam, other = loaded.flexible[link], pair.other_end(link)
            if not any(is_parallel(member.axis, pair.effort.force) for member in beam.members):
                continue
            # The point of a slider between solids may be anywhere on its axis, and so may that of half a cylinder.
            is_solid = isinstance(beam.link.section, Profile)
            is_cylinder = pair in driven and other not in (0, *loaded.beams) and _joints_of(linkage, other) > 1
            if is_cylinder or (is_solid and (pair in driven or buckling.factors(link).least < of_concern)):
                own, guide = linkage.bodies[link].name, linkage.bodies[other].name
                text = (
                    f"For buckling, '{guide}' is taken to clamp '{own}' at the point of '{pair.name}', and to be rigid "
                    "up to there. If it bears elsewhere, the factor may be too high. Put the point where it bears."
                )
                yield Finding("assumed_supports", text, [own, guide, pair.name])


def _joints_of(linkage: Linkage, link: int) -> int:
    return sum(link in (pair.first, pair.second) for pair in linkage.pairs)


def _thin_plates(buckling: Buckling, links: list[int], of_concern: float) -> Iterator[Finding]:
    """They have no line among the strengths, so this is all that shows their factor."""
    stubby = {link: buckling.factors(link).least for link in links if buckling.loaded.flexible[link].is_stubby}
    if factors := {link: factor for link, factor in stubby.items() if factor < of_concern}:
        text = (
            "A link that is too stubby for stresses may still be thin enough to buckle sideways. As a strut, the "
            f"factor is {_with_factors(buckling, factors)}."
        )
        yield Finding("short_strut", text, _names(buckling, list(factors)))


def _inelastic(buckling: Buckling, links: list[int], of_concern: float) -> Iterator[Finding]:
    """Johnson's parabola takes over from Euler's curve at half the yield strength."""
    lowered = {}
    for link in links:
        beam = buckling.loaded.flexible[link]
        strength = beam.link.material and beam.link.material.yield_strength
        stress = max(
            compression / median(section.area for section in sections_of(member))
            for member, compression in zip(beam.members, buckling.compressions(link), strict=True)
        )
        if strength and stress:
            elastic, plastic = buckling.factors(link).least, strength / stress
            johnson = plastic * (1 - plastic / (4 * elastic))
            if elastic > plastic / 2 and johnson < min(of_concern, _MUCH_LOWER * min(elastic, plastic)):
                lowered[link] = johnson
    if lowered:
        text = (
            "Yield and buckling act together in a strut of middling length, so that it fails before either factor "
            f"says. Johnson's formula gives {_with_factors(buckling, lowered)}."
        )
        yield Finding("short_strut", text, _names(buckling, list(lowered)))
