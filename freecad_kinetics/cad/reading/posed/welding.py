"""Gathers parts into rigid bodies, and keeps the evidence for each step."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ....core.findings import Join, Remedy
from ..assembly.structure.bodies import Bodies
from ..assembly.structure.connections import Connection
from ..assembly.structure.making import Connector
from ..linkage_found import Weld
from ..parts.tree import FRAME
from .survey import Survey

Pair = tuple[str, str]


@dataclass
class Wishes:
    """What the user or an addon has said already."""

    apart: list[Pair] = field(default_factory=list)  # never to be welded
    together: list[Pair] = field(default_factory=list)
    driven: list[Pair] = field(default_factory=list)
    paired: list[Pair] = field(default_factory=list)  # to have the pin between them, where three parts share one
    hinged: list[Pair] = field(default_factory=list)  # that one shared axis does not weld
    links: set[str] = field(default_factory=set)  # parts that are no loose pins, however round


class Welder:
    def __init__(self, survey: Survey, wishes: Wishes) -> None:
        self._survey, self._apart = survey, wishes.apart
        self.bodies = Bodies(survey.tree.parts)
        self.welds: list[Weld] = []
        self.connections: list[Connection] = []
        for pair in (*((FRAME, part) for part in survey.tree.grounded), *wishes.together):
            self.bodies.merge(*pair)

    def ends(self, pair: Pair) -> frozenset[str]:
        return frozenset(map(self.bodies.body, pair))

    def are_one(self, first: str, second: str) -> bool:
        return self.bodies.body(first) == self.bodies.body(second)

    def are_kept_apart(self, pair: Pair, also: Iterable[Pair] = ()) -> bool:
        return any(self.ends(other) == self.ends(pair) for other in (*self._apart, *also))

    def weld(
        self,
        pair: Pair,
        evidence: str,
        is_doubtful: bool = False,
        is_fitting: bool = False,
        instead: Join | None = None,
    ) -> bool:
        """Returns whether they were two, and are now one. `instead` is the joint that they may have."""
        if self.are_one(*pair) or self.are_kept_apart(pair):
            return False
        tree, solids = self._survey.tree, self._survey.solids
        self.bodies.merge(*pair)
        self.connections.append(Connector(tree, "proposed", pair, evidence).weld())
        loosening = instead and Remedy(
            "join", instead._replace(other=instead.other or tree.label_of(pair[1])), tree.label_of(pair[0])
        )
        members = solids.member(pair[0]), solids.member(pair[1])
        self.welds.append(Weld(members, evidence, is_doubtful, is_fitting, loosening))
        return True
