"""Joins members rigidly. Open frames follow from equilibrium; closed ones by least complementary energy."""

import numpy as np

from ..equations.outward import depths
from ..vectors import Array
from .elements import COEFFICIENTS, Element, add_state, evaluate
from .members import Member

# Three points integrate a cubic times a straight line exactly.
_GAUSS = list(zip((np.array([-1, 0, 1]) * 0.6**0.5 + 1) / 2, np.array([5, 8, 5]) / 18, strict=True))


def closed_loops(members: list[Member]) -> int | None:
    """How many closed loops the members form, or None if they do not all touch."""
    reached = depths(members[0].nodes[0], [member.nodes for member in members])
    if any(node not in reached for member in members for node in member.nodes):
        return None
    return len(members) - len(reached) + 1


def join(members: list[Member], elements: list[list[Element]], ends: list[Array], slenderness: float) -> None:
    """Add to each member the N, Q and M at its start that keep every node in equilibrium.

    `ends` are those past each member's end while its start is free. `slenderness` is I/A, or zero
    to neglect stretching beside bending.
    """
    unit = max(member.length for member in members)  # moments are over this, to keep the matrices well scaled
    node_count = 1 + max(node for member in members for node in member.nodes)
    balance = np.zeros((node_count, 3, len(members), 3))
    unbalanced = np.zeros((node_count, 3, ends[0].shape[1]))
    for index, (member, end) in enumerate(zip(members, ends, strict=True)):
        c, s = member.axis.real, member.axis.imag
        passed_on = np.array([[-c, -s, 0], [-s, c, 0], [0, 0, -1]])  # (N, Q, M) as a wrench on what follows the cut
        start_node, end_node = member.nodes
        balance[start_node, :, index] -= passed_on
        balance[end_node, :, index] += passed_on @ np.array([[1, 0, 0], [0, 1, 0], [0, member.length / unit, 1]])
        unbalanced[end_node] += passed_on @ (end / np.array([[1], [1], [unit]]))
    # The link as a whole is in equilibrium already, so one node says nothing new.
    matrix = balance[1:].reshape(-1, 3 * len(members))
    starts = -np.linalg.pinv(matrix) @ unbalanced[1:].reshape(len(matrix), -1)
    redundant = np.linalg.svd(matrix).Vh[len(matrix) :].T
    if redundant.size:
        flexibility, strain = _energy(members, elements, unit, slenderness / unit**2)
        starts -= redundant @ (
            np.linalg.inv(redundant.T @ flexibility @ redundant) @ redundant.T @ (flexibility @ starts + strain)
        )
    for own, (normal, shear, bending) in zip(elements, starts.reshape(len(members), 3, -1), strict=True):
        for element in own:
            add_state(element.coefficients, element, normal, shear, bending * unit)


def _energy(members: list[Member], elements: list[list[Element]], unit: float, stretch: float) -> tuple[Array, Array]:
    """∫(M² + stretch·N²)/2 as a quadratic form in the start values: its matrix, and its linear part by row."""
    flexibility = np.zeros((3 * len(members), 3 * len(members)))
    strain = np.zeros((len(members), 3, elements[0][0].coefficients.shape[1]))
    for index, member in enumerate(members):
        span = member.length / unit
        block = slice(3 * index, 3 * index + 3)
        flexibility[block, block] = [[stretch * span, 0, 0], [0, span**3 / 3, span**2 / 2], [0, span**2 / 2, span]]
        for element in elements[index]:
            for place, weight in _GAUSS:
                s = element.low + place * (element.high - element.low)
                dx = weight * (element.high - element.low) * element.length / unit
                bending = dx * evaluate(element.coefficients[COEFFICIENTS["M"]], s) / unit
                strain[index, 0] += stretch * dx * evaluate(element.coefficients[COEFFICIENTS["N"]], s)
                strain[index, 1] += bending * (element.start + s * element.length) / unit
                strain[index, 2] += bending
    return flexibility, strain.reshape(len(flexibility), -1)
