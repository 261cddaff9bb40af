"""The verbs and options of the command line."""

import argparse
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from .. import __version__
from ..core.errors import InputError, choices
from ..presentation.datums import CHOICES
from ..presentation.unit_systems import NAMED

_MOST_SECTIONS = 10_000
_MODES = {
    "static": "leave out inertia",
    "free": "let whatever has no driver move under the loads, for a --duration",
    "rest": "let whatever has no driver settle, and give its natural frequencies",
}
# The part of each in the XY plane.
GRAVITY_DIRECTIONS = {
    "+x": (1, 0),
    "-x": (-1, 0),
    "+y": (0, 1),
    "-y": (0, -1),
    "+z": (0, 0),
    "-z": (0, 0),
    "none": (0, 0),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def _sections(text: str) -> int:
    if not text.isdecimal() or not 2 <= int(text) <= _MOST_SECTIONS:
        raise argparse.ArgumentTypeError(f"give a whole number from 2 to {_MOST_SECTIONS:,}, not '{text}'")
    return int(text)


def _positions(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) < 2**31:
        raise argparse.ArgumentTypeError(f"give a whole number, 1 or more, not '{text}'")
    return int(text)


def _fraction(text: str) -> float:
    try:
        return float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a fraction such as 0.9, or 90%, not '{text}'") from None


def _ratio(text: str) -> float:
    first, colon, second = text.partition(":")
    try:
        return float(first) / (float(second) if colon else 1)
    except (ValueError, ZeroDivisionError):
        raise argparse.ArgumentTypeError(f"give a number such as 7.5, or 15:2, not '{text}'") from None


def _add_set_up(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a mechanism file (.toml) or a FreeCAD document (.FCStd)"
    )
    add = parser.add_argument_group("setting up the analysis, or overriding a saved one").add_argument
    add(
        "--drive",
        action="append",
        default=[],
        metavar="WHAT=SPEED",
        help='a joint, two parts, or a dimension: Revolute=600rpm, Base:Arm=60rpm, "Sketch.Constraints[9]=2 rad/s"',
    )
    add("--lock", action="append", default=[], metavar="JOINT", help="treat a joint as rigid: by its name, or as A:B")
    add("--density", metavar="D", help="for parts with no material, such as 2700kg/m^3 (default: steel)")
    add("--gravity", metavar="DIR", help="-z (a document's default), +x, -y, ... or none")
    add(
        "--source",
        metavar="NAME",
        help="the assembly, sketch, group of parts or analysis, where a document has several",
    )
    add("--case", metavar="NAME", help="work on this load case alone")
    add("--positions", type=_positions, metavar="N", help="how many, with both ends")
    add("--travel", metavar="T", help="of the first moving driver, such as 90deg or 40mm")
    add("--duration", metavar="T", help="in place of a travel, such as 2s")
    add("--tolerance", metavar="T", help="the step that dimensions are rounded to, such as 0.01mm")
    for mode, about in _MODES.items():
        add(f"--{mode}", dest="mode", action="store_const", const=mode, help=about)
    add(
        "--start-speed",
        action="append",
        default=[],
        metavar="JOINT=SPEED",
        help="of a joint that is let go, such as Hinge=-2rad/s (default: at rest)",
    )
    add("--release", action="append", default=[], metavar="DRIVER", help="take a saved driver off its joint")
    add(
        "--show-positions",
        type=str.lower,
        choices=CHOICES,
        help="as the travel from the modelled pose (default), the real angle or length, or the stroke",
    )
    add("--modelled-position", metavar="P", help="what the modelled pose reads there, such as 12deg or 40mm")
    add = parser.add_argument_group("correcting what is read from a document").add_argument
    add("--ground", action="append", default=[], metavar="PART", help="it stands still")
    add(
        "--leave-out",
        action="append",
        default=[],
        metavar="PART",
        help="a part, a sketch or a line that does not count",
    )
    add(
        "--part",
        action="append",
        default=[],
        metavar="PART",
        help="a hidden part that counts, or each sketch that does",
    )
    add(
        "--join",
        action="append",
        nargs="+",
        default=[],
        metavar=("A B KIND", "KEY=VALUE"),
        help="replace what is between two parts, or a part and ground, with weld, none, pin, slider, slot, parallel, "
        "gear, belt or rack. Keys: at=X,Y,Z in mm, along=DX,DY,DZ, teeth=13:31, radii=20:40, internal, crossed, name=N",
    )
    add("--weigh-shapes", action="store_true", help="in an analysis saved earlier, weigh a sketch's solids and plates")
    add("--find-cams", action="store_true", help="in an analysis saved earlier, take a sketch's tangencies as cams")


def _add_drive(add: Callable[..., object], about_fluctuation: str) -> None:
    add("--fluctuation", type=_fraction, metavar="C", help=about_fluctuation)
    add("--ratio", type=_ratio, metavar="R", help="motor speed over joint speed; for a linear joint, in rad/m")
    add("--efficiency", type=_fraction, metavar="E", help="of the gearing, up to 1")
    add("--motor-inertia", metavar="J", help="of all that turns at the motor's speed, such as 1.2kg*cm^2")
    add("--driver", metavar="NAME", help="the one to size (default: the first that moves)")


def _add_study(add: Callable[..., object], form: str, example: str) -> None:
    add("--vary", action="append", required=True, metavar=form, help=f"such as {example}")
    add("--figure", action="append", default=[], metavar="FIGURE", help="one to show, such as motor.effort.peak")
    add("--csv", type=Path, metavar="OUT", help="write every design")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="freecad-kinetics", description="Force analysis of planar mechanisms.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=__version__)
    verbs = parser.add_subparsers(dest="verb", required=True, metavar="VERB")

    def verb(name: str, about: str, json: bool = True, plot: bool = False) -> Callable[..., object]:
        subparser = verbs.add_parser(name, help=about, description=about, allow_abbrev=False)
        subparser.set_defaults(json=False, plot=None, csv=None, output=None, row=None, sections=None, cam=None)
        subparser.set_defaults(figure=[], minimize="", limit=[], jobs=1)
        _add_set_up(subparser)
        subparser.add_argument(
            "--units", type=str.lower, choices=NAMED, help="for what people read. JSON and CSV stay in SI"
        )
        if json:
            subparser.add_argument("--json", action="store_true", help="print JSON, and nothing else")
        if plot:
            subparser.add_argument("--plot", type=Path, metavar="OUT", help="write a picture: .png, .svg or .pdf")
        return subparser.add_argument

    verb("inspect", "show the links, masses, joints, plane and freedoms, and what could drive it")
    add = verb("analyze", "work out the motion, joint forces and efforts", plot=True)
    add("--csv", type=Path, metavar="OUT", help="write every column")
    add(
        "--advantage",
        action="append",
        default=[],
        metavar="NAME",
        help="add the speed ratio and mechanical advantage of a joint, a spring or a point, and plot those",
    )
    add("--sections", type=_sections, metavar="N", help="add the internal forces; in JSON, at N sections of each bar")
    add(
        "--output", type=Path, metavar="OUT.FCStd", help="write a document with the analysis, its sheets and its arrows"
    )
    add("--row", type=int, metavar="ROW", help="the position to draw the arrows at (default: as modelled)")
    add = verb("report", "write a page with the curves, the internal forces and a worked solution", json=False)
    add("--output", type=Path, required=True, metavar="OUT.html")
    add("--row", type=int, metavar="ROW", help="the position to work out (default: the first with forces)")
    _add_drive(add, "also size the drive, and a flywheel for this; as does any of the next four")
    add(
        "--counterweight",
        action="append",
        default=[],
        metavar="LINK[=RADIUS]",
        help="also balance with a counterweight on this link",
    )
    add = verb("export", "write the mechanism as a mechanism file, or one of its cams", json=False)
    add("--output", type=Path, required=True, metavar="OUT", help="a .toml file; or with --cam, a .csv or an .FCStd")
    add("--cam", metavar="JOINT", help="write this cam's surface: as points, or as a sketch that is ready to pad")
    add = verb("size", "size the motor and a flywheel", plot=True)
    _add_drive(add, "(fastest - slowest) / mean speed (default: 0.02)")
    verb("bearings", "show the load on each pin, and its bearing's life or its bush's pressure", plot=True)
    add = verb("balance", "find counterweights against shaking, or a spring against gravity", plot=True)
    add("--counterweight", action="append", default=[], metavar="LINK[=RADIUS]", help="a link to put one on")
    add("--spring", nargs=2, metavar="LINK:POINT", help="its two ends. A point is a name, or X,Y with units")
    add("--output", type=Path, metavar="OUT.toml", help="write the balanced mechanism")
    add = verb("section", "find the smallest section of a link's shape that is strong enough")
    add("--link", action="append", required=True, metavar="LINK")
    add("--section", metavar="S", help='the shape to scale, such as: shape="round", diameter="10mm" (default: its own)')
    add("--safety-factor", type=float, default=2.0, metavar="S", help="against yield and buckling (default: 2)")
    add = verb("sweep", "analyse a range or a grid of designs", plot=True)
    _add_study(add, "NAME=LOW:HIGH:COUNT", "links.rod.length=150mm:250mm:11")
    add("--jobs", type=_positions, default=1, metavar="N", help="processes to use, for a mechanism file")
    add = verb("optimize", "find the design with the least of a figure", plot=True)
    _add_study(add, "NAME=LOW:HIGH", "links.rod.length=150mm:250mm")
    add("--minimize", required=True, metavar="FIGURE")
    add("--limit", action="append", default=[], metavar="FIGURE>=VALUE", help="also with <= or =")
    add("--output", type=Path, metavar="OUT", help="write the best design, as the same kind of file")
    return parser


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    joined: list[str] = []
    for argument in arguments:  # argparse would take -z or -90deg for an option
        if (
            joined
            and joined[-1] in ("--gravity", "--travel", "--density", "--duration", "--tolerance", "--modelled-position")
            and re.match(r"-[^-]", argument)
        ):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    options = _parser().parse_args(joined)
    if options.modelled_position and options.show_positions == "travel":
        raise InputError("--modelled-position has no say in a travel. Give --show-positions real or stroke.")
    return options


def drives(options: argparse.Namespace) -> dict[str, str]:
    """The speed of each thing to drive."""
    return _speeds(options.drive, "--drive is '{}'. Give WHAT=SPEED, such as Revolute=600rpm.")


def start_speeds(options: argparse.Namespace) -> dict[str, str]:
    return _speeds(options.start_speed, "--start-speed is '{}'. Give JOINT=SPEED, such as Hinge=-2rad/s.")


def _speeds(texts: Sequence[str], complaint: str) -> dict[str, str]:
    """The last counts, as with any option."""
    speeds = {}
    for text in texts:
        what, _, speed = (part.strip() for part in text.rpartition("="))
        if not what or not speed:
            raise InputError(complaint.format(text))
        speeds[what] = speed
    return speeds


def gravity_direction(options: argparse.Namespace) -> str | None:
    if options.gravity is None:
        return None
    direction: str = options.gravity.strip().lower()
    if direction in ("x", "y", "z"):
        direction = f"+{direction}"
    if direction not in GRAVITY_DIRECTIONS:
        raise InputError(f"--gravity is '{options.gravity}'. {choices('', GRAVITY_DIRECTIONS)}")
    return direction
