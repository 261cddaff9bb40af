"""What is said of a reading's welds, of what it left over, and of its freedoms."""

from collections.abc import Iterator

from ....core.equations.scope import GROUND
from ....core.errors import listing
from ....core.findings import Finding, Remedy
from ....core.wording import amount
from ..linkage_found import LeftOver, Reading, Weld
from .proposals import counted_freedoms, for_spare_freedoms, for_too_few_freedoms, unmeshed_teeth

_MOST_SINGLY = 6


def mass_of(part: LeftOver, density: float) -> float:
    """`density` is for solids whose material has none."""
    return sum(piece.volume * 1e-9 * (piece.material.density or density) for piece in part.pieces)


def _weighed(parts: list[LeftOver], density: float) -> str:
    heaviest = sorted(parts, key=lambda part: -mass_of(part, density))
    listed = [f"'{part.member.label}' ({amount(mass_of(part, density), 'kg', 3)})" for part in heaviest[:12]]
    if rest := heaviest[12:]:
        listed.append(f"{len(rest)} more ({amount(sum(mass_of(part, density) for part in rest), 'kg', 3)} in all)")
    return ", ".join(listed)


def about_left_over(reading: Reading, density: float) -> Iterator[Finding]:
    unlisted = [part for part in reading.left_over if part.remedy and part.remedy.setting == "part"]
    unjoined = [part for part in reading.left_over if not (part.remedy and part.remedy.setting == "part")]
    singly = sorted((part for part in unjoined if part.remedy), key=lambda part: -mass_of(part, density))[:_MOST_SINGLY]
    for part in singly:
        assert part.remedy is not None
        text = (
            f"{_weighed([part], density)} has no joint, and is not weighed. "
            "If it moves with the part that it touches, weld it to that. Otherwise leave it out."
        )
        yield Finding("left_over", text, [part.member.label], [part.remedy])
    rest = [part for part in unjoined if not any(part is other for other in singly)]
    for kind, parts, why, setting in (
        ("left_over", [part for part in rest if part.is_doubtful], "nothing joins them to the ground", "leave_out"),
        ("not_analysed", [part for part in rest if not part.is_doubtful], "they touch no moving part", ""),
        (
            "left_over",
            [part for part in unlisted if part.is_doubtful],
            "the analysis lacks them among its parts",
            "part",
        ),
        ("not_analysed", [part for part in unlisted if not part.is_doubtful], "they were not picked", ""),
    ):
        labels = [part.member.label for part in parts]
        if setting == "part":
            remedies = list(dict.fromkeys(part.remedy for part in parts if part.remedy))
        else:
            remedies = [Remedy(setting, subject=label) for label in labels if setting]
        fix = {"leave_out": " Join them, or leave them out.", "part": " Add any that move."}.get(setting, "")
        if parts:
            yield Finding(kind, f"Not weighed, as {why}: {_weighed(parts, density)}.{fix}", labels, remedies)


def _labels(weld: Weld) -> list[str]:
    return [member.label for member in weld.members]


def about_welds(reading: Reading) -> Iterator[Finding]:
    doubtful = [weld for weld in reading.welds if weld.is_doubtful]
    for weld in doubtful[:_MOST_SINGLY]:
        text = f"{listing(_labels(weld))} are taken as welded, but may have a joint. The evidence: {weld.evidence}."
        yield Finding("doubtful_weld", text, _labels(weld), filter(None, [weld.loosening]))
    for kind, welds, lead in (
        ("doubtful_weld", doubtful[_MOST_SINGLY:], "Also taken as welded, on as little evidence"),
        ("welded", [weld for weld in reading.welds if not weld.is_doubtful and not weld.is_fitting], "Taken as welded"),
    ):
        if welds:
            listed = "; ".join(f"{listing(_labels(weld))} ({weld.evidence})" for weld in welds[:_MOST_SINGLY])
            more = f"; and {len(welds) - _MOST_SINGLY} more" if len(welds) > _MOST_SINGLY else ""
            yield Finding(kind, f"{lead}: {listed}{more}.", [label for weld in welds for label in _labels(weld)])
    fittings = [weld.members[0] for weld in reading.welds if weld.is_fitting]
    still = [member.label for member in fittings if reading.holder(member.key) == GROUND]
    moving = [member.label for member in fittings if member.label not in still]
    for labels, fate in ((moving, "each weighed with a link on its axis"), (still, "taken as part of the ground")):
        if labels:
            yield Finding("loose_parts", f"Loose pins, bolts and bushes, {fate}: {listing(labels)}.", labels)


def about_freedoms(reading: Reading, driven: list[str]) -> list[Finding]:
    """`driven` are the joints that have drivers. With none, one freedom is as it should be."""
    counted, wanted = counted_freedoms(reading), max(len(driven), 1)
    spins = any(link.spins for link in reading.links)  # as a gear does whose mesh is missing
    if not _has_solids(reading) or (counted <= wanted and not reading.is_proposed and not spins):
        return []
    findings = list(unmeshed_teeth(reading))
    if counted != wanted:
        state = reading.mobility(driven)
        if state.undriven > (0 if driven else 1):
            cams = [finding for finding in reading.findings if finding.kind == "possible_cam"]
            explained = {name for finding in (*findings, *cams) for name in finding.about}
            findings += [each for each in for_spare_freedoms(reading, state) if explained.isdisjoint(each.about)]
        if reading.is_proposed:
            findings += for_too_few_freedoms(reading, state)
    return findings


def _has_solids(reading: Reading) -> bool:
    return any(link.pieces and not link.bars for link in reading.links)
