"""Linkages with special lengths, at any size, angle and origin, and the same with their coordinates rounded."""

import cmath
import dataclasses
import math

import numpy as np
from mechanisms import GRAVITY, bar, pin, xy

import freecad_kinetics as fk

TURNING = fk.Driver(name="motor", joint="O", speed=1.0)


def _between(a, b, from_a, from_b):
    span = abs(b - a)
    along = (from_a**2 - from_b**2 + span**2) / (2 * span)
    return a + (b - a) / span * complex(along, math.sqrt(from_a**2 - along**2))


def _clear_angle(random):
    return random.choice([-1, 1]) * random.uniform(0.3, math.pi - 0.3)


def _four_bar(a, b, q):
    links = [bar("crank", "OA"), bar("head", "AB", 2.0), bar("rocker", "QB")]
    joints = [pin("O", "ground", "crank"), pin("A", "crank", "head"), pin("B", "head", "rocker")]
    return {"O": 0j, "A": a, "B": b, "Q": q}, links, [*joints, pin("Q", "ground", "rocker")], None


def parallelogram(random):
    a = cmath.rect(random.uniform(0.2, 1.5), _clear_angle(random))
    return _four_bar(a, 1 + a, 1 + 0j)


def flat_parallelogram(random):
    a = random.choice([-1, 1]) * random.uniform(0.2, 0.8) + 0j
    return _four_bar(a, 1 + a, 1 + 0j)


def rhombus(random):
    a = cmath.rect(1, _clear_angle(random))
    return _four_bar(a, 1 + a, 1 + 0j)


def crossed_parallelogram(random):
    crank = random.uniform(0.2, 0.7)
    a = cmath.rect(crank, -abs(_clear_angle(random)))
    return _four_bar(a, _between(a, 1, 1, crank), 1 + 0j)


def kite(random):
    short = random.uniform(0.3, 0.7)
    a = cmath.rect(short, _clear_angle(random))
    if random.random() < 0.5:
        return _four_bar(a, _between(a, short, 1, 1), short + 0j)
    return _four_bar(a, _mirrored(0j, a, 1), 1 + 0j)


def _mirrored(point, a, b):
    return a + (b - a) * ((point - a) / (b - a)).conjugate()


def change_point(random):
    crank, head = random.uniform(0.2, 0.4), random.uniform(0.6, 0.8)
    a = cmath.rect(crank, _clear_angle(random))
    return _four_bar(a, _between(a, 1, head, 1 + crank - head), 1 + 0j)


def third_crank(random):
    points, links, joints, _ = parallelogram(random)
    r = complex(random.uniform(1.4, 2.5), random.choice([0, random.uniform(0.3, 1)]))
    joints += [pin("R", "ground", "third"), pin("C", "third", "head")]
    return points | {"R": r, "C": r + points["A"]}, [*links, bar("third", "RC")], joints, None


def drafting_arm(random):
    """A second parallelogram rides on the first."""
    points, links, joints, _ = parallelogram(random)
    arm = cmath.rect(random.uniform(0.4, 1), _clear_angle(random))
    points |= {"C": points["A"] + arm, "D": points["B"] + arm}
    links += [bar("fore", "AC", 1.0), bar("stay", "BD"), bar("hand", "CD", 1.0)]
    joints += [pin("elbow", "crank", "fore", "A"), pin("E", "head", "stay", "B")]
    return points, links, [*joints, pin("C", "fore", "hand"), pin("D", "stay", "hand")], None


def on_a_parallel_head(random):
    """A point of a parallelogram's head goes round a circle, and so is the crank pin of a second one."""
    points, links, joints, _ = parallelogram(random)
    pivot, span = complex(random.uniform(0.2, 0.8), random.uniform(0.3, 0.6)), random.uniform(0.5, 1.5)
    rod = span * points["A"] / abs(points["A"]) * cmath.rect(1, _clear_angle(random))
    points |= {"C": pivot + points["A"], "R": pivot + rod, "D": pivot + rod + points["A"]}
    joints += [pin("C", "head", "rod"), pin("D", "rod", "lever"), pin("R", "ground", "lever")]
    return points, [*links, bar("rod", "CD", 1.0), bar("lever", "RD")], joints, None


def with_a_held_elbow(random):
    """The head of a parallelogram is two links, which a driver holds together."""
    points, links, joints, _ = parallelogram(random)
    points["E"] = points["A"] + complex(random.uniform(0.3, 0.7), 0.3)
    links[1:2] = [bar("head", "AE", 1.0), bar("tail", "EB", 1.0)]
    joints[2:3] = [pin("elbow", "head", "tail", "E"), pin("B", "tail", "rocker")]
    return points, links, joints, None


def _slot(name, first, second, at, angle=0.0):
    return fk.Slot(name=name, links=(first, second), at=at, angle=angle)


def offset_slider_crank(random):
    """The rod is as long as the crank and the offset together."""
    crank, offset = random.uniform(0.3, 0.6), random.choice([0, random.uniform(0.1, 0.4)])
    a = cmath.rect(crank, random.uniform(-1.2, 1.2))
    b = complex(a.real + math.sqrt((crank + offset) ** 2 - (offset - a.imag) ** 2), offset)
    joints = [pin("O", "ground", "crank"), pin("A", "crank", "rod"), _slot("way", "ground", "rod", "B")]
    return {"O": 0j, "A": a, "B": b}, [bar("crank", "OA"), bar("rod", "AB", 1.0)], joints, None


def slotted_lever(random):
    """The pin passes over the lever's pivot."""
    a = cmath.rect(0.5, random.uniform(-2.5, 2.5))
    joints = [pin("O", "ground", "crank"), pin("Q", "ground", "lever")]
    joints.append(_slot("way", "lever", "crank", "A", cmath.phase(a + 0.5)))
    return {"O": 0j, "A": a, "Q": -0.5 + 0j}, [bar("crank", "OA"), bar("lever", "QA", 1.0)], joints, None


def trammel(random):
    a = cmath.rect(0.5, random.uniform(0.3, 1.2))
    joints = [pin("O", "ground", "crank"), pin("A", "crank", "rod"), _slot("x", "ground", "rod", "B")]
    joints.append(_slot("y", "ground", "rod", "C", math.pi / 2))
    points = {"O": 0j, "A": a, "B": 2 * a.real + 0j, "C": 2j * a.imag}
    return points, [bar("crank", "OA"), bar("rod", "BC", 1.0)], joints, None


def scissors(random):
    """One to three stages. Some have a post that guides the deck, which is redundant."""
    stages, arm = int(random.integers(1, 4)), cmath.rect(1, random.uniform(0.3, 0.7))
    points, links = {}, []
    joints = [pin("O", "ground", "up0", "L0"), _slot("foot", "ground", "down0", "R0")]
    for stage in range(stages + 1):
        points |= {f"L{stage}": 1j * arm.imag * stage, f"R{stage}": arm.real + 1j * arm.imag * stage}
    for stage in range(stages):
        up, down, middle, above = f"up{stage}", f"down{stage}", f"M{stage}", stage + 1
        points[middle] = points[f"L{stage}"] + arm / 2
        links += [bar(up, [f"L{stage}", middle, f"R{above}"]), bar(down, [f"R{stage}", middle, f"L{above}"])]
        joints.append(pin(middle, up, down))
        if stage:
            joints += [pin(f"L{stage}", f"down{stage - 1}", up), pin(f"R{stage}", f"up{stage - 1}", down)]
    left, right = f"L{stages}", f"R{stages}"
    joints += [pin(left, down, "deck"), _slot("top", "deck", up, right)]
    if random.random() < 0.5:
        joints.append(fk.Slider(name="post", links=("ground", "deck"), at=left, angle=math.pi / 2))
    return points, [*links, bar("deck", [left, right], 5.0)], joints, 0.6


def cognates(random):
    """A four-bar, and a cognate of it that traces the same curve: redundant, with one loop of five links."""
    crank, head, rocker = random.uniform(0.25, 0.35), random.uniform(0.9, 1.1), random.uniform(0.7, 0.9)
    a = cmath.rect(crank, _clear_angle(random))
    b, shape = _between(a, 1, head, rocker), cmath.rect(random.uniform(0.6, 0.9), random.uniform(0.5, 1.0))
    points, links, joints, _ = _four_bar(a, b, 1 + 0j)
    points |= {"P": a + shape * (b - a), "D": shape * (b - a), "R": shape, "E": shape * b}
    links += [bar("side", "OD"), bar("plate", "DP"), bar("stay", "RE")]
    joints += [pin("O2", "ground", "side", "O"), pin("D", "side", "plate"), pin("P", "head", "plate")]
    return points, links, [*joints, pin("E", "plate", "stay"), pin("R", "ground", "stay")], None


KINDS = [
    parallelogram,
    flat_parallelogram,
    rhombus,
    crossed_parallelogram,
    kite,
    change_point,
    third_crank,
    drafting_arm,
    on_a_parallel_head,
    with_a_held_elbow,
    offset_slider_crank,
    slotted_lever,
    trammel,
    scissors,
    cognates,
]


def special(kind, seed):
    """Exact, and from 30 mm to 3 m across."""
    random = np.random.default_rng(seed)
    points, links, joints, travel = kind(random)
    turn = random.choice([0, random.uniform(0, math.tau)], p=[0.2, 0.8])
    scale = cmath.rect(0.03 * 100 ** random.random(), turn)
    origin = complex(*random.uniform(-1, 1, 2))
    joints = [dataclasses.replace(j, angle=j.angle + turn) if hasattr(j, "angle") else j for j in joints]
    drivers = [TURNING, *(fk.Driver(name="elbow", joint="elbow") for j in joints if j.name == "elbow")]
    return fk.Mechanism(
        points={name: xy(origin + scale * point) for name, point in points.items()},
        links=[links[index] for index in random.permutation(len(links))],
        joints=[joints[index] for index in random.permutation(len(joints))],
        drivers=drivers,
        gravity=GRAVITY,
        settings=fk.Settings(positions=73, travel=travel or math.tau, mode="static"),
    )


def rounded(mechanism, step, tolerance=0.0):
    points = {name: tuple(round(part / step) * step for part in point) for name, point in mechanism.points.items()}
    return dataclasses.replace(mechanism, points=points, tolerance=tolerance)


def moves_alike(result, exact):
    """All the way, and on the same branch."""
    if "unreachable" in result.status:
        return False
    rotations = [f"{link.name}.rotation" for link in exact.mechanism.links]
    return all(np.abs(result[name] - exact[name]).max() < 0.25 for name in rotations)


def advised_tolerance(findings):
    return next((r.value for finding in findings for r in finding.remedies if r.setting == "tolerance"), None)
