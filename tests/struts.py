"""Loaded struts and frames, drawn upright, for tests of buckling. Places are complex."""

import cmath
import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from mechanisms import xy
from scipy.optimize import brentq

import freecad_kinetics as fk

E = 200e9
STEEL = fk.Material(modulus=E)
# Each is weak one way, with the same second moment. The first buckles in the plane, and the second out of it.
WIDE, DEEP = (fk.Section(shape="rectangle", width=w, height=h) for w, h in ((0.08, 0.004), (0.004, 0.08)))
EI = E * 0.08 * 0.004**3 / 12
ROUND = fk.Section(shape="round", diameter=(64 * EI / E / math.pi) ** 0.25)
EULER = math.pi**2 * EI  # for a length of 1 m


def root(equation, low, high):
    return brentq(equation, low + 1e-9, high - 1e-9, xtol=1e-13)


class Drawing:
    """With a seed, it is moved, turned, mirrored and reordered at random. Drivers hold still unless given a speed."""

    def __init__(self, seed=None):
        self.links, self.joints, self.drivers, self.loads = [], [], [], []
        self._random = None if seed is None else np.random.default_rng(seed)
        self._turn, self._shift, self._mirrored = 1, 0, False
        if self._random:
            self._turn, self._shift = cmath.rect(1, self._random.uniform(0, 7)), complex(*self._random.normal(size=2))
            self._mirrored = bool(seed % 2)

    def vector(self, vector):
        return self._turn * (complex(vector).conjugate() if self._mirrored else complex(vector))

    def place(self, point):
        return xy(self._shift + self.vector(point))

    def _shuffled(self, items):
        return [items[index] for index in self._random.permutation(len(items))] if self._random else items

    def link(self, name, *path, section=None, bars=(), material=STEEL, **values):
        """Welded along `path`, and from further `bars`."""
        bars = [*pairwise(path), *bars]
        if not isinstance(section, fk.Profile):
            bars = [self._shuffled(list(ends)) for ends in self._shuffled(bars)]
        points, bars = tuple(map(self.place, path)), [tuple(map(self.place, ends)) for ends in bars]
        self.links.append(fk.Link(name=name, points=points, bars=bars, section=section, material=material, **values))

    def _join(self, kind, links, at, speed, **values):
        name = f"joint{len(self.joints)}"
        self.joints.append(kind(name=name, links=tuple(links), at=self.place(at), **values))
        if speed is not None:
            self.drivers.append(fk.Driver(name=f"drive{name}", joint=name, speed=speed))

    def pin(self, first, second, at, speed=None):
        self._join(fk.Pin, self._shuffled([first, second]), at, speed)

    def slot(self, first, second, at, along=1j, speed=None):
        self._join(fk.Slot, (first, second), at, speed, angle=cmath.phase(self.vector(along)))

    def slider(self, first, second, at, along=1j, speed=None):
        self._join(fk.Slider, (first, second), at, speed, angle=cmath.phase(self.vector(along)))

    def push(self, link, at, force=-1j):
        size, angle = cmath.polar(self.vector(force))
        self.loads.append(
            fk.Force(name=f"load{len(self.loads)}", link=link, at=self.place(at), magnitude=size, angle=angle)
        )

    def mechanism(self, gravity=0, **settings):
        return fk.Mechanism(
            links=self._shuffled(self.links),
            joints=self._shuffled(self.joints),
            drivers=self.drivers,
            loads=self.loads,
            gravity=xy(self.vector(gravity)),
            settings=fk.Settings(mode="static", **(settings or {"positions": 1})),
        )

    def bars(self, **values):
        return fk.internal_forces(fk.analyze(self.mechanism(**values)))

    def factor(self, link, **values):
        return factor(self.bars(**values), link)

    def change(self, name, **values):
        self.links = [replace(link, **values) if link.name == name else link for link in self.links]


def factor(bars, link):
    strengths = [bar.strength() for bar in bars.values() if bar.link == link]
    return min(strength.buckling_factor for strength in strengths if strength)


def doubts(answer):
    return [finding for finding in answer.findings if finding.kind == "assumed_supports"]


def pinned(seed=None, section=ROUND, load=1.0, guide=1j, **values):
    drawing = Drawing(seed)
    drawing.link("strut", 0, 1j, section=section, **values)
    drawing.slot("ground", "strut", guide)
    drawing.pin("ground", "strut", 0)
    drawing.push("strut", 1j, -1j * load)
    return drawing


def post(seed=None, section=ROUND, **values):
    drawing = Drawing(seed)
    drawing.link("post", 0, 1j, section=section, **values)
    drawing.pin("ground", "post", 0, speed=0)
    return drawing
