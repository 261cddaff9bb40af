"""The smallest section of a given shape that is strong enough."""

import math
from dataclasses import replace

from ..analysis import analyze
from ..equations.scope import number
from ..errors import InputError, choices, refusal
from ..findings import gravest
from ..model.mechanism import Mechanism
from ..model.sections import Section
from .internal import internal_forces

_GROWTH = 1.25


def smallest_section(mechanism: Mechanism, link: str, safety_factor: float, section: Section | None = None) -> Section:
    """`section`, by default the link's own, scaled to the least size that meets `safety_factor`.

    The factor holds against yield, and against buckling if the material has a modulus. For each size
    tried, the link's mass, centre and inertia become those of uniform bars of that section, and the
    whole mechanism is analysed again.
    """
    from scipy.optimize import brentq  # noqa: PLC0415 - slow to import

    number(safety_factor, "The safety factor", above=0)
    links = {other.name: other for other in mechanism.links}
    if link not in links:
        raise InputError(f"There is no link {link!r}. {choices(link, links)}")

    def refused(text: str) -> InputError:
        return refusal("bad_input", text, [link])

    own = links[link]
    shape = section or own.section
    bars = own._bars(mechanism._linkage.scope)
    if not bars:
        raise refused(f"Link '{link}' is no bar, so it cannot be sized. Choose a slender link with two points.")
    if not isinstance(shape, Section):
        raise refused(f"Link '{link}' has no shape to scale. Give a section: a rectangle, round, tube or I.")
    if not (own.material and own.material.density and own.material.yield_strength):
        raise refused(f"Link '{link}' cannot be sized without its material. Give it a density and a yield_strength.")

    def margin(scale: float) -> float:
        sized = replace(own, section=shape._scaled(scale), mass=None, center=None, inertia=None)
        result = analyze(replace(mechanism, links=[sized if other is own else other for other in mechanism.links]))
        if (result.status != "ok").any():
            raise refused(
                f"Link '{link}' cannot be sized while some rows have no forces. {gravest(result.findings).text}"
            )
        factors = []
        for bar in internal_forces(result).values():
            if bar.link == link:
                strength = bar._strength()
                factors += [
                    factor for factor in (strength.safety_factor, strength.buckling_factor) if factor is not None
                ]
        return math.log(min(*factors, 1e12) / safety_factor)

    # A link loaded by its own inertia does not always gain by growing, so search upwards from a hair.
    length, whole = min(abs(end - start) for start, end in bars), shape._slice(1.0)
    scale, largest = (fraction * length / (whole.left + whole.right) for fraction in (1e-4, 1 / 3))
    if margin(scale) >= 0:
        raise refused(
            f"Link '{link}' carries next to no load, so any section will do. Add the loads that it must carry."
        )
    while scale < largest:
        smaller, scale = scale, min(scale * _GROWTH, largest)
        if margin(scale) >= 0:
            return shape._scaled(brentq(margin, smaller, scale, xtol=1e-12 * scale, rtol=1e-10) * (1 + 1e-9))
    raise refused(
        f"No {shape.shape} section slender enough for beam theory gives '{link}' a safety factor of {safety_factor:g}. "
        "Use a stronger or lighter material, or a lower speed or load."
    )
