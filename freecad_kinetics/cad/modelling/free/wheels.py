"""A balanced part that only spins is held when it is read. In a free motion it turns, if anything would turn it."""

from collections.abc import Iterator

from ...objects.lookup import items_of, loads_in_use
from ...objects.types import Analysis, is_friction, is_link_properties, is_point_mass, kind_of
from ...reading.assembly.planar.spinners import release_spinners, spin_axes
from ..resolver import Resolver, blaming
from .speeds import first_speeds


def let_wheels_turn(analysis: Analysis, resolver: Resolver) -> None:
    """Changes the reading. The others stay held, with no inertia, which gives the same forces."""
    axes = spin_axes(resolver.reading)
    turned = set(_turned(analysis, resolver, axes)) & axes.keys() if axes else set()
    if turned:
        release_spinners(resolver.reading, turned)


def _turned(analysis: Analysis, resolver: Resolver, axes: dict[str, complex]) -> Iterator[str]:
    reading, joints = resolver.reading, list(first_speeds(analysis, resolver))
    centres = [item for item in items_of(analysis, is_link_properties) if item.CenterHere]
    for item in (*loads_in_use(analysis), *items_of(analysis, is_point_mass), *centres):
        with blaming(item):
            if kind_of(item) == "Resistance":
                joints += [resolver.joint(item)] if analysis.Mode == "free" else []
                continue
            for suffix in ("", "2") if hasattr(item, "Reference2") else ("",):
                link, at, _ = resolver.place(item, suffix)
                arm = 0 if at is None or link not in axes else abs(complex(*reading.point(at)) - axes[link])
                if kind_of(item) in ("Torque", "TorsionSpring") or arm > 1e3 * reading.tolerance:
                    yield link
    rubbing = []
    for friction in items_of(analysis, is_friction) if analysis.Mode == "free" else ():
        with blaming(friction):
            rubbing.append(resolver.joint(friction))
    rollers = {link for link, _ in reading.touched}  # their cams turn them
    for read in reading.joints:
        if read.joint.name in joints:
            yield from read.joint.links
        elif read.joint.name in rubbing:
            yield from (link for link in read.joint.links if link not in rollers)
