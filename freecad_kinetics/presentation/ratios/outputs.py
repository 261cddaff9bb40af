"""Which joints, springs and points to show the ratios of, and their curves."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...core.equations.contacts import FlatContact
from ...core.errors import InputError, choices
from ...core.inner import asked_ratios, columns_on_request, linkage_of, with_listed
from ...core.model.loads import Force, Resistance
from ...core.results.ratios import reference_drive
from ...core.results.result import Result
from ..names import in_listed_order, short_name
from ..plots.traces import ADVANTAGE, Trace, cleaned


class Output(NamedTuple):
    name: str
    title: str  # as people read it
    is_point: bool

    @property
    def ratio(self) -> str:
        return f"{self.name}.{'speed_ratio' if self.is_point else 'ratio'}"

    @property
    def advantage(self) -> str:
        return f"{self.name}.{'path_advantage' if self.is_point else 'advantage'}"

    @property
    def columns(self) -> list[str]:
        parts = ("vx", "vy") if self.is_point else ()
        return [self.ratio, *(f"{self.name}.{part}_ratio" for part in parts), self.advantage]


def every_output(result: Result) -> list[Output]:
    mechanism, outputs = result.mechanism, []
    for ending, is_point in ((".ratio", False), (".speed_ratio", True)):
        names = (column.removesuffix(ending) for column in columns_on_request(result) if column.endswith(ending))
        for name in in_listed_order(mechanism, names):
            outputs.append(Output(name, f"{'point ' if is_point else ''}{short_name(mechanism, name)}", is_point))
    return outputs


def named_outputs(result: Result, names: Collection[str]) -> list[Output]:
    """By full or short name. One that a joint and a point share gives both."""
    outputs = every_output(result)
    spellings = {output: (output.name, short_name(result.mechanism, output.name)) for output in outputs}
    known = dict.fromkeys(name for both in spellings.values() for name in both)
    flat = [pair.name for pair in linkage_of(result.mechanism).contacts if isinstance(pair.contact, FlatContact)]
    faces = {*flat, *(short_name(result.mechanism, name) for name in flat)}
    for name in names:
        if name not in known and name in faces:
            raise InputError(
                f"'{name}' has a flat face, whose position is only where the cam touches it. "
                "Ask for the joint that guides its follower."
            )
        if name not in known:
            raise InputError(
                f"'{name}' is no joint, spring or moving point, so it has no ratio. {choices(name, known)}"
            )
    return list(dict.fromkeys(output for name in names for output in outputs if name in spellings[output]))


def asked_outputs(result: Result) -> list[Output]:
    """Those that its document asks for, but for a spring that does not act. With none, nothing is worked out."""
    if not (names := asked_ratios(result.mechanism)):
        return []
    outputs = every_output(result)
    return [output for name in names for output in outputs if output.name == name]


def with_ratios(result: Result, outputs: Sequence[Output]) -> Result:
    """The same result, with their columns among those that it lists."""
    return with_listed(result, [column for output in outputs for column in output.columns])


def usual_outputs(result: Result) -> list[Output]:
    """Those that are asked for, and then the likely ones."""
    return list(dict.fromkeys([*asked_outputs(result), *_likely_outputs(result)]))


def _likely_outputs(result: Result) -> list[Output]:
    """Where work is likely taken off: slides, joints on the ground, springs, and what a load acts at."""
    linkage, loads, drive = linkage_of(result.mechanism), result.mechanism.loads, reference_drive(result)
    resisted = {load.joint for load in loads if isinstance(load, Resistance)}
    idle = {pair.name for pair in linkage.pairs if pair.rotary and (pair.slides != () or (pair.first and pair.second))}
    idle |= {pair.name for pair in linkage.contacts}
    idle = idle - resisted | {each.pair.name for each in linkage.drives if not (each is drive and each.by)}
    forces = [load for load in loads if isinstance(load, Force) and isinstance(load.at, str)]
    loaded = {name for load in forces for name in (load.at, f"{load.link}.{load.at}")}
    return [out for out in every_output(result) if (out.name in loaded if out.is_point else out.name not in idle)]


def _traces(result: Result, title: str, columns: dict[str, str]) -> list[Trace]:
    units = result.units
    return [Trace(owner, title, units[name], cleaned(result[name], 1e-9)) for owner, name in columns.items()]


def ratio_traces(result: Result, outputs: Sequence[Output] | None = None) -> list[Trace]:
    shown = every_output(result) if outputs is None else outputs
    return _traces(result, "Speed ratio", {output.title: output.ratio for output in shown})


def advantage_traces(result: Result, outputs: Sequence[Output] | None = None) -> list[Trace]:
    shown = every_output(result) if outputs is None else outputs
    return _traces(result, ADVANTAGE, {output.title: output.advantage for output in shown})
