"""A warning or a refusal as data. Nothing may search or edit its text: its kind says what it is."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

# From the gravest: nothing was analysed; some rows are missing; a number may be wrong; the numbers stand.
REFUSAL, FAILURE, DOUBT, NOTE = SEVERITIES = ("refusal", "failure", "doubt", "note")
# Kinds are in the JSON that people's scripts read, so add to them and never rename one. docs/findings.md lists them.
_KINDS = {
    REFUSAL: """
        bad_input bad_file missing_freecad newer_format undriven surplus_driver overconstrained endless_stroke
        needs_duration on_stop cannot_move incomplete_motion out_of_plane open_joint broken_reference bad_joint
        not_grounded nothing_can_move no_linkage several_sources unsolvable_sketch bad_place not_recomputed
        massless_freedom no_rest
        unmodelled_tie
    """,
    FAILURE: "unreachable locked no_design failed_case separated undercut step_limit",
    DOUBT: """
        cut_short singular wedged indeterminate assumed_branch change_point near_miss nothing_moves jump missed_peak
        effort_spike assumed_mass_spread unplaced_torque assumed_steel assumed_bars massless misplaced_solid
        hidden_solid weighed_twice volume_differs gravity_left_out parts_left_out parts_lost twisted_joint
        stale_element stray_frame skewed_frame limits_ignored assumed_belt unused_motion guessed_ground kept_dimension
        pose_corrected ignored_geometry offset_from_origin cancelled other_doubt assumed_supports nearly_special
        part_cycle doubtful_design no_guide_length pulleys_overlap slack_belt gears_differ wrong_link odd_angle
        no_inertia assumed_inertia odd_curve idle_load ends_cross overshoot noisy_motion short_strut no_modulus
        mass_replaced skew_joint far_joint overloaded assumed_tie could_be_weighed maybe_outline second_mechanism
        left_over doubtful_weld unmeshed_teeth surplus_joint unread_constraint assumed_outline read_backwards
        no_leverage no_rod lost_alias idle_setting
        small_swing near_rating short_life static_duty
        impact energy_drift snap_through unsure_rest
        other_cases cam_corner doubtful_cam follower_driven
    """,
    NOTE: """
        no_flywheel closed_frame no_beam stubby_bar tilted_gravity hidden_but_weighed switched_off filler_lines
        clamped_values assumed_rod internal_gear pitch_radii spinning held_spinner own_simulation
        several_simulations motion_differs guessed_driver slotted_lever table_cut_short study_not_run
        assumed_bearing idle_cylinder made_exact long_cycle offset_start kept_length kept_contact
        one_case replaced_drivers all_driven no_load_inertia
        starts_at_rest
        path_timing smoothed_profile added_dwell reversed_lift could_be_cam
        welded loose_parts not_analysed taken_apart possible_joint possible_cam pose_constraint from_shapes from_motion
    """,
}
SEVERITY_OF_KIND = {kind: severity for severity, kinds in _KINDS.items() for kind in kinds.split()}


class Join(NamedTuple):
    """How to join a part to another, as a remedy gives it. Places are in the document's axes and millimetres."""

    other: str
    kind: str
    at: tuple[float, ...] = ()
    along: tuple[float, ...] = ()
    teeth: str = ""

    @property
    def keywords(self) -> dict[str, object]:
        """Those of `cad.add_join`."""
        given = {"at": tuple(f"{part:.10g} mm" for part in self.at), "along": self.along, "teeth": self.teeth}
        return {key: value for key, value in given.items() if value}


class Remedy(NamedTuple):
    """A change of one setting that deals with a finding. Each front end words it in its own way."""

    # "drive", "speed", "lock", "travel", "duration", "positions", "tolerance", "density", "gravity" or "source".
    # Or "stop", for a driver whose acceleration has to be zero as well as its speed; "weigh_shapes"; or "find_cams".
    # Or what to do with a part: "ground", "leave_out", "join", or "part" to take it into the analysis.
    # Or "case", for the load case to work on. Or "drive_instead", with the joint to move a driver to.
    setting: str
    value: float | str | Join = 0.0  # a number in SI, the direction of gravity, or a join
    subject: str = ""  # the joint to drive or lock, the driver whose speed it is, the source, or the part


@dataclass(frozen=True, init=False)
class Finding:
    """`about` names the links, joints, drivers, loads or objects at issue. All `remedies` are to be taken together."""

    kind: str
    text: str
    about: tuple[str, ...]
    remedies: tuple[Remedy, ...]

    def __init__(self, kind: str, text: str, about: Iterable[str] = (), remedies: Iterable[Remedy] = ()) -> None:
        assert kind in SEVERITY_OF_KIND, kind
        fields = {"kind": kind, "text": text, "about": tuple(dict.fromkeys(about)), "remedies": tuple(remedies)}
        vars(self).update(fields)

    @property
    def severity(self) -> str:
        return SEVERITY_OF_KIND[self.kind]

    def __str__(self) -> str:
        """As a Python program reads it, with the remedies as calls."""
        return f"{self.text} In Python: {_as_calls(self.remedies)}" if self.remedies else self.text


def turning(pin: str) -> dict[str, object]:
    """The keywords of `cad.edit` that make a driver turn that pin, and forget the motion that it had."""
    return {"joint": pin, "speed": "60 rpm", "acceleration": 0, "start": 0, "curve": ""}


def _as_calls(remedies: tuple[Remedy, ...]) -> str:
    locks = ", ".join(repr(remedy.subject) for remedy in remedies if remedy.setting == "lock")
    calls = [_as_call(remedy) for remedy in remedies if remedy.setting != "lock"]
    if locks:  # in one call, since each would replace the list of the one before
        calls.insert(0, f"cad.edit(analysis, locked=[*analysis.Locked, {locks}])")
    return "; ".join(calls)


def _as_call(remedy: Remedy) -> str:
    setting, value, subject = remedy
    if isinstance(value, Join):
        keywords = "".join(f", {key}={given!r}" for key, given in value.keywords.items())
        return f"cad.add_join(analysis, {subject!r}, {value.other!r}, {value.kind!r}{keywords})"
    match setting:
        case "ground" | "leave_out":
            return f"cad.add_{setting}(analysis, {subject!r})"
        case "part":
            return f"cad.edit(analysis, parts=[*analysis.Parts, {subject!r}])"
        case "case":
            return f"in_case(mechanism, {subject!r}), or cad.edit(analysis, case={subject!r})"
        case "weigh_shapes" | "find_cams":
            return f"cad.edit(analysis, {setting}=True)"
        case "drive":
            calls = f"Driver(name={subject!r}, joint={subject!r}), or cad.add_driver(analysis, {subject!r})"
            return f"{calls}, holds it still; give it a speed to move it"
        case "drive_instead":
            keywords = ", ".join(f"{key}={given!r}" for key, given in turning(str(value)).items())
            return f"cad.edit(analysis.Document.getObjectsByLabel({subject!r})[0], {keywords})"
        case "speed":
            return f"replace(driver, speed={value!r}), or cad.edit(driver, speed={value!r}), for {subject!r}"
        case "stop":
            zeros = "speed=0, acceleration=0"
            return f"replace(driver, {zeros}), or cad.edit(driver, {zeros}), for {subject!r}"
        case "source":
            return f"cad.new_analysis(document.getObjectsByLabel({subject!r})[0])"
        case "tolerance":
            return f"replace(mechanism, tolerance={value!r}), or cad.edit(analysis, tolerance={value!r})"
        case "travel" | "duration" | "positions":
            return f"Settings({setting}={value!r}), or cad.edit(analysis, {setting}={value!r})"
    return f"cad.edit(analysis, {setting}={value!r})"


def as_findings(warnings: Iterable[Finding | str]) -> tuple[Finding, ...]:
    """For the public classes that a program may make with plain text."""
    return tuple(Finding("other_doubt", warning) if isinstance(warning, str) else warning for warning in warnings)


def _rank(finding: Finding) -> int:
    return SEVERITIES.index(finding.severity)


def gravest(findings: Iterable[Finding]) -> Finding:
    """The first of them, among equals."""
    return min(findings, key=_rank)


def doubts_and_notes(findings: Iterable[Finding]) -> tuple[list[Finding], list[Finding]]:
    """Each once: those that put a number in doubt, the gravest first; and the mere notes."""
    ranked = sorted(dict.fromkeys(findings), key=_rank)
    return (
        [finding for finding in ranked if finding.severity != NOTE],
        [finding for finding in ranked if finding.severity == NOTE],
    )
