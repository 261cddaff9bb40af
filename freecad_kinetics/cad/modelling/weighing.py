"""Each link's mass, centre, inertia and section: from its solids or its lines, and then the user's overrides."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...core.equations.scope import Scope, number
from ...core.errors import InputError, in_context, listing
from ...core.findings import Finding, Remedy
from ...core.inner import body_of
from ...core.model.links import Link
from ...core.model.sections import SHAPE_SIZES, Material, Section
from ...core.vectors import xy
from ..host.geometry import MM, containers_of
from ..objects.properties import get
from ..reading.linkage_found import Reading, ReadLink
from ..reading.solids.finding import SolidFinder
from ..reading.solids.pieces import Piece, measured
from ..reading.solids.slicing import NoBeamError, as_beam

STEEL = 7850.0


def _section(holder: Any) -> Section | None:
    if holder is None or holder.Section == "default":
        return None
    try:
        return Section(
            shape=holder.Section,
            **{size: get(holder, size.capitalize()) for size in SHAPE_SIZES[holder.Section.lower()]},
        )
    except InputError as error:
        raise in_context(error, f"'{holder.Label}'") from None


def _given_material(holder: Any) -> Material:
    if holder is None:
        return Material()
    density, modulus, strength = (
        number(get(holder, name), f"'{holder.Label}': {name}", least=0) or None
        for name in ("Density", "Modulus", "YieldStrength")
    )
    return Material(density=density, modulus=modulus, yield_strength=strength)


def _first_given(*materials: Material) -> Material:
    return Material(
        **{key: next((vars(one)[key] for one in materials if vars(one)[key]), None) for key in vars(materials[0])}
    )


class Scales:
    """Weighs the links of one reading, and remembers what it had to assume."""

    def __init__(self, analysis: Any, reading: Reading, with_beams: bool) -> None:
        self._reading, self._with_beams = reading, with_beams
        self._section, self._material = _section(analysis), _given_material(analysis)
        self._scope = Scope(reading.points, [], [])
        self._assumed: dict[str, None] = {}
        self._hollow: list[str] = []
        self._sketched: list[str] = []
        self._remarks: list[Finding] = []
        self.sources: dict[str, str] = {}

    def findings(self) -> list[Finding]:
        found = []
        if self._assumed:
            found.append(
                Finding(
                    "assumed_steel",
                    f"No material with a density, so taken as steel of {STEEL:g} kg/m³: {listing(self._assumed)}. "
                    "Assign materials that have one, or give the analysis a Density.",
                    self._assumed,
                    [Remedy("density", STEEL)],
                )
            )
        if self._sketched:
            found.append(
                Finding(
                    "assumed_bars",
                    f"The sketch's lines are taken as steel bars of {STEEL:g} kg/m³ and "
                    f"{self.sources[self._sketched[0]].split(',')[0]}. "
                    "Give the analysis a Density and a Section.",
                    self._sketched,
                    [Remedy("density", STEEL)],
                )
            )
        if self._hollow:
            found.append(
                Finding(
                    "massless",
                    f"No solid, so taken as massless: {listing(self._hollow)}. Give the link a mass if it has one.",
                    self._hollow,
                )
            )
        return found + self._remarks

    def link(self, read: ReadLink, override: Any, center: Any) -> Link:
        """`center` is where the override puts the centre of mass, if it does."""
        own = _given_material(override)
        mass_given = override is not None and override.UseMass
        if override is not None and override.Solid is not None:
            link = self._from_solids(read, self._picked_solid(read, override), own, _section(override), mass_given)
        elif read.pieces is not None:
            self._hollow += [] if mass_given else read.hollow
            link = self._from_solids(read, read.pieces, own, _section(override), mass_given)
        elif read.declared is not None:
            link = replace(read.declared, section=_section(override) or read.declared.section)
            link = replace(link, material=_first_given(own, link.material or Material())) if own != Material() else link
            self.sources[read.name] = "the imported file"
        else:
            link = self._from_lines(read, own, _section(override) or self._section, mass_given)
        if override is not None and (mass_given or override.UseInertia or center is not None):
            link = self._overridden(link, override, center)
        return replace(link, inertia=0.0) if read.spins else link

    def _picked_solid(self, read: ReadLink, override: Any) -> list[Piece]:
        solid = override.Solid
        pieces = [piece.transformed(containers_of(solid)) for piece in measured(SolidFinder().contents(solid).solids)]
        if not pieces:
            raise InputError(
                f"'{override.Label}' takes its mass from '{solid.Label}', which has no solid. Pick a solid."
            )
        corners = [self._reading.plane.flat(piece.corner(index)) for piece in pieces for index in range(8)]
        (left, right), (bottom, top) = ((min(part), max(part)) for part in (np.real(corners), np.imag(corners)))
        slack = 0.1 * max(right - left, top - bottom)
        places = [self._scope.place(point, "") for point in read.points]
        if not all(left - slack <= p.real <= right + slack and bottom - slack <= p.imag <= top + slack for p in places):
            self._remarks.append(
                Finding(
                    "misplaced_solid",
                    f"'{solid.Label}' does not lie where '{read.name}' is drawn, but its mass counts where it lies. "
                    "Move it onto the link.",
                    [solid.Label, read.name],
                )
            )
        return pieces

    def _from_solids(
        self, read: ReadLink, pieces: list[Piece], own: Material, section: Section | None, mass_given: bool
    ) -> Link:
        plane = self._reading.plane
        if not pieces:
            guided = (
                vars(one.joint)["at"] for one in self._reading.joints if read.name in one.joint.links and not one.rotary
            )
            self.sources[read.name] = "no solid"
            return Link(
                name=read.name,
                points=read.points or (next(guided, (0.0, 0.0)),),
                mass=0.0,
                bars=None if section else (),
                section=section,
            )
        materials = [_first_given(own, piece.material, self._material) for piece in pieces]
        if not mass_given:
            self._assumed |= dict.fromkeys(
                piece.label for piece, material in zip(pieces, materials, strict=True) if not material.density
            )
        densities = np.array([material.density or STEEL for material in materials])
        masses = densities * [piece.volume * MM**3 for piece in pieces]
        centers = np.array([plane.flat(piece.center) for piece in pieces])
        center = complex(masses @ centers / masses.sum())
        polar = (
            np.array([np.trace(piece.spread) - plane.normal @ piece.spread @ plane.normal for piece in pieces]) * MM**5
        )
        self.sources[read.name] = "; ".join(
            dict.fromkeys(
                f"{self._density_source(piece, own)}, {density:g} kg/m³"
                for piece, density in zip(pieces, densities, strict=True)
            )
        )
        # The weakest material decides the margins; where one is not known, there is none.
        weakest = {key: min(vars(m)[key] or 0.0 for m in materials) or None for key in ("modulus", "yield_strength")}
        link = Link(
            name=read.name,
            points=read.points or (xy(center),),
            mass=float(masses.sum()),
            center=xy(center),
            inertia=float(densities @ polar + masses @ np.abs(centers - center) ** 2),
            bars=read.bars if section is None or read.bars else None,
            section=section,
            material=Material(density=float(masses.sum() / (masses / densities).sum()), **weakest),
        )
        if section is not None or not self._with_beams or len(read.bars or ()) > 1:
            return link
        try:
            bar, profile = as_beam(pieces, densities, plane, [self._scope.place(point, "") for point in read.points])
        except NoBeamError as why:
            self._remarks.append(
                Finding(
                    "no_beam",
                    f"No internal forces for '{read.name}': {why}, so beam theory does not apply.",
                    [read.name],
                )
            )
            return replace(link, bars=())
        return replace(link, bars=((xy(bar[0]), xy(bar[1])),), section=profile)

    def _density_source(self, piece: Piece, own: Material) -> str:
        if own.density:
            return "given"
        if piece.material.density:
            return piece.material_name
        source = "given" if self._material.density else "steel assumed"
        return f"{source}, as {piece.material_name} has no density" if piece.material_name else source

    def _from_lines(self, read: ReadLink, own: Material, section: Section | None, mass_given: bool) -> Link:
        assert section is not None
        if not read.bars:
            self.sources[read.name] = "nothing drawn"
            return Link(name=read.name, points=read.points, mass=0.0, bars=())
        material = _first_given(own, self._material)
        sizes = " × ".join(f"{getattr(section, size) / MM:g}" for size in SHAPE_SIZES[section.shape.lower()])
        self.sources[read.name] = f"{section.shape} {sizes} mm, {material.density or STEEL:g} kg/m³"
        self._sketched += [read.name] * (not material.density and not mass_given)
        return Link(
            name=read.name,
            points=read.points,
            bars=read.bars,
            section=section,
            material=_first_given(material, Material(density=STEEL)),
        )

    def _overridden(self, link: Link, override: Any, center: Any) -> Link:
        body = body_of(link, self._scope)
        mass, inertia = (
            None if (v := get(override, name)) is None else number(v, f"'{override.Label}': {name}", least=0)
            for name in ("Mass", "Inertia")
        )
        given = [
            word for word, value in (("mass", mass), ("inertia", inertia), ("centre", center)) if value is not None
        ]
        self.sources[link.name] = f"{', '.join(given)} given" + f"; {self.sources[link.name]}" * (mass is None)
        mass = body.mass if mass is None else mass
        if inertia is None:
            inertia = mass * (
                body.inertia / body.mass
                if body.mass
                else body_of(replace(link, mass=1.0), self._scope).inertia
                if len(link.points) < 3
                else 0.0
            )
        return replace(link, mass=mass, inertia=inertia, center=xy(body.center) if center is None else center)
