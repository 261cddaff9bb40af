"""Draws scenes with matplotlib: the mechanism at a position, free bodies, force polygons and animations."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Trace
from matplotlib.textpath import text_to_path

from ...core.equations.scope import GROUND
from ...core.errors import InputError
from ...core.worked.diagrams import FreeBody
from ...formats.files import replacing
from ..blocks import for_people
from ..free.playback import pace_of
from ..names import short_name
from ..positions import abscissa, where_text
from .curves import literal
from .outlines import OPACITY, Outline, Outlines, look_of, posed, swept_bounds
from .scene import COLORS, Label, Scene, Shape, Stage, View
from .ticks import use_decimal_mark

_MOST_FRAMES = 48
_FREE_FRAMES_A_SECOND, _MOST_FREE_FRAMES = 25, 125
_FRAME, _UNDER_TITLE = 8 + 5.5j, 0.93  # inches, and the share of that height
_LABEL_POINTS = 8


def draw(axes: Axes, skeleton: Iterable[Shape], scene: Scene) -> None:
    for shape in (*skeleton, *scene.shapes):
        x, y, color = shape.points.real, shape.points.imag, COLORS[shape.kind]
        if shape.filled:
            diagram = shape.kind in ("positive", "negative")
            axes.fill(x, y, color=color, linewidth=0.4, alpha=0.6 if diagram else 1.0, zorder=1 if diagram else 3)
        elif shape.key.startswith("link"):
            axes.plot(
                x,
                y,
                color=color,
                linewidth=3,
                marker="o" if len(x) == 2 else "",
                markersize=5,
                markerfacecolor="white",
                zorder=2,
            )
        elif shape.is_contour:
            axes.plot(x, y, color=COLORS["caption"], linewidth=1.3, zorder=2)
        else:
            axes.plot(x, y, color=color, linewidth=0.8, zorder=0)
    for label in scene.labels:
        axes.annotate(
            literal(label.text),
            (label.anchor.real, label.anchor.imag),
            (label.at.real, label.at.imag),
            ha="center",
            va="center",
            fontsize=_LABEL_POINTS,
            color=COLORS[label.kind],
            arrowprops={"arrowstyle": "-", "linewidth": 0.4, "color": "#999999", "shrinkA": 0, "shrinkB": 0},
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1},
            annotation_clip=False,
        )
    axes.set_aspect("equal")
    axes.set_axis_off()


def _draw_parts(axes: Axes, parts: Iterable[tuple[str, Outline]]) -> None:
    for link, part in parts:
        look = look_of(link)
        trace = Trace.make_compound_path(*(Trace(np.column_stack([line.real, line.imag])) for line in part.lines))
        fill = to_rgba(look.fill, OPACITY) if part.filled else "none"
        axes.add_artist(PathPatch(trace, facecolor=fill, edgecolor=look.edge, linewidth=0.6, zorder=-1))
        if link != GROUND:  # a large frame is cut off, so as not to dwarf what moves
            axes.update_datalim(trace.vertices)


def _fit(axes: Axes, scene: Scene, letter: float) -> None:
    for label in scene.labels:
        half = complex(len(label.text) / 2 + 1, 1.5) * letter
        axes.update_datalim([((label.at + side * half).real, (label.at + side * half).imag) for side in (1, -1)])
    axes.margins(0.03)
    axes.autoscale_view()


def mechanism_figure(stage: Stage, row: int, view: View, outlines: Outlines | None = None) -> Figure:
    figure = Figure(figsize=(7.5, 4.6), layout="constrained")
    axes, scene = figure.add_subplot(), stage.scene(row, view)
    _draw_parts(axes, posed(stage, outlines or {}, row))
    draw(axes, [*stage.paths(), *stage.skeleton(row)], scene)
    _fit(axes, scene, view.letter * stage.extent)
    return figure


def free_body_figure(stage: Stage, row: int, body: FreeBody, outlines: Outlines | None = None) -> Figure:
    """The link with all that acts on it, and beside it the polygon of those forces."""
    figure = Figure(figsize=(7.5, 3.4), layout="constrained")
    diagram, polygon = figure.subplots(1, 2, width_ratios=(2, 1))
    view = View(link=body.link, scale=0.8, letter=1 / 60)
    scene = stage.scene(row, view)
    _draw_parts(diagram, posed(stage, outlines or {}, row, body.link))
    draw(diagram, stage.skeleton(row, body.link), scene)
    center = stage.pose(body.link, row)[1]
    if body.offset_point is not None and body.offset is not None and 1e-6 < body.offset / stage.extent < 1:
        foot = complex(*body.offset_point)
        line = np.array([center, foot, foot + complex(*body.inertia_force) * scene.force_scale])
        diagram.plot(line.real, line.imag, "--", color=COLORS["inertia"], linewidth=1)
    if body.concurrency is not None and abs(complex(*body.concurrency) - center) < stage.extent:
        for action in body.actions:
            start = body.offset_point if action.kind == "inertia" and body.offset_point else action.at
            if action.kind == "inertia" or abs(action.moment) < 1e-9:
                diagram.plot(*zip(start, body.concurrency, strict=True), ":", color="#777777", linewidth=0.8)
        diagram.plot(*body.concurrency, "x", color="#333333")
    _fit(diagram, scene, view.letter * stage.extent)
    factor, sign = for_people("N")
    corners = factor * np.array([complex(*corner) for corner in body.polygon])
    tail = 0j
    for action in body.actions:
        head, color = tail + factor * complex(*action.force), COLORS[action.kind]
        if abs(head - tail) > 0.02 * np.abs(corners).max():
            style = {"arrowstyle": "-|>", "color": color, "shrinkA": 0, "shrinkB": 0}
            polygon.annotate("", (head.real, head.imag), (tail.real, tail.imag), arrowprops=style)
            middle = tail + 0.4 * (head - tail)
            name = action.kind if action.kind in ("inertia", "weight") else action.name
            polygon.text(
                middle.real,
                middle.imag,
                literal(short_name(stage.result.mechanism, name)),
                color=color,
                fontsize=8,
                ha="center",
                va="center",
                bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5},
            )
        tail = head
    reach = 0.6 * max(np.ptp(corners.real), np.ptp(corners.imag)) or 1.0
    x, y = ((part.min() + part.max()) / 2 for part in (corners.real, corners.imag))
    polygon.set(xlim=(x - reach, x + reach), ylim=(y - reach, y + reach), aspect="equal")
    polygon.set_title(f"Force polygon ({sign})", fontsize=9)
    use_decimal_mark(polygon.xaxis, polygon.yaxis)
    polygon.tick_params(labelsize=7)
    return figure


def animation_rows(stage: Stage) -> list[int]:
    posed = np.flatnonzero(stage.result.status != "unreachable")
    count = _MOST_FRAMES
    if (pace := pace_of(stage.result)) is not None:
        count = min(round(_FREE_FRAMES_A_SECOND * pace.seconds), _MOST_FREE_FRAMES) + 1
    return (
        [int(posed[index]) for index in np.unique(np.linspace(0, len(posed) - 1, count).round().astype(int))]
        if len(posed)
        else []
    )


def frame_milliseconds(stage: Stage, rows: list[int], usual: int) -> list[int]:
    """For each of those rows. A free motion keeps time, to the hundredths of a second that a GIF has."""
    if (pace := pace_of(stage.result)) is None or len(rows) < 2:
        return [usual] * len(rows)
    steps = np.diff(10 * np.round(100 * stage.result["time"][rows] / pace.rate)).astype(int).tolist()
    return [*steps, steps[-1]]


def frame_caption(stage: Stage, row: int) -> str:
    along, pace = abscissa(stage.result), pace_of(stage.result)
    return f"{along.name} {where_text(along, row)}" + ("" if pace is None else f" ({pace.text})")


def _around_labels(low: complex, high: complex, labels: Iterable[Label]) -> tuple[complex, complex]:
    """Wider corners. A label keeps its size on paper, so it covers more as they widen."""
    font, middles, inches = FontProperties(size=_LABEL_POINTS), [low, high], [0j, 0j]
    for label in labels:
        width = text_to_path.get_text_width_height_descent(label.text, font, ismath=False)[0]
        middles.append(label.at)
        inches.append(complex(1.05 * width + 8, 2 * _LABEL_POINTS) / 72)
    for _ in range(8):
        scale = max((high - low).real / _FRAME.real, (high - low).imag / (_UNDER_TITLE * _FRAME.imag))
        lows, highs = (np.array(middles) + side * scale * np.array(inches) / 2 for side in (-1, 1))
        low, high = complex(lows.real.min(), lows.imag.min()), complex(highs.real.max(), highs.imag.max())
    return low, high


def _frames(stage: Stage, view: View, outlines: Outlines) -> Iterator[Any]:
    from PIL import Image  # noqa: PLC0415 - it comes with matplotlib, and only animations need it

    figure = Figure(figsize=(_FRAME.real, _FRAME.imag), dpi=90)
    canvas, axes = FigureCanvasAgg(figure), figure.add_axes((0, 0, 1, _UNDER_TITLE))
    rows = animation_rows(stage)
    scenes = [stage.scene(row, view) for row in rows]
    labels = [label for scene in scenes for label in scene.labels]
    low, high = _around_labels(*swept_bounds(stage, outlines, rows, 0.4 * stage.extent), labels)
    paths = list(stage.paths()) if view.paths and view.link is None else []
    for row, scene in zip(rows, scenes, strict=True):
        axes.clear()
        _draw_parts(axes, posed(stage, outlines, row, view.link))
        draw(axes, [*paths, *stage.skeleton(row, view.link)], scene)
        axes.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag))
        figure.suptitle(literal(frame_caption(stage, row)), fontsize=10)
        canvas.draw()  # type: ignore[no-untyped-call]
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]


def write_gif(
    stage: Stage,
    view: View,
    path: Path,
    progress: Callable[[int, int], bool | None] | None = None,
    outlines: Outlines | None = None,
) -> bool:
    """Returns False, and writes nothing, if `progress` cancels it."""
    frames, count = [], len(animation_rows(stage))
    if not count:
        raise InputError("No position is reachable, so there is nothing to animate. Shorten the travel.")
    for frame in _frames(stage, view, outlines or {}):
        frames.append(frame)
        if progress is not None and progress(len(frames), count) is False:
            return False
    durations = frame_milliseconds(stage, animation_rows(stage), 80)
    with replacing(path) as scratch:
        frames[0].save(scratch, format="GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
    return True
