"""The report's animation: every frame as inline SVG, and a few lines of script that show one at a time."""

import cmath
import math
from collections.abc import Iterator
from html import escape

from ...core.beams.bar import QUANTITIES
from ..plots.drawing import animation_rows, frame_caption, frame_milliseconds
from ..plots.outlines import OPACITY, Outline, Outlines, look_of, pose_of, swept_bounds
from ..plots.scene import COLORS, Label, Shape, Stage, View

_WIDTH = 800
_SCRIPT = """
const player = document.querySelector('.player'), slider = player.querySelector('input');
const choice = player.querySelector('select'), button = player.querySelector('button');
let timer = null;
function show() {
  const reveal = (part, shown) => part.style.display = shown ? '' : 'none';
  player.querySelectorAll('.frame').forEach((frame, index) => reveal(frame, index == slider.value));
  player.querySelectorAll('.layer').forEach(layer => reveal(layer, layer.dataset.layer == choice.value));
}
function toggle() {
  const wait = () => timer = setTimeout(advance, +player.querySelectorAll('.frame')[slider.value].dataset.ms);
  const advance = () => { slider.value = (+slider.value + 1) % (+slider.max + 1); wait(); show(); };
  timer = timer ? clearTimeout(timer) : wait();
  button.textContent = timer ? 'Pause' : 'Play';
}
slider.oninput = choice.onchange = show;
button.onclick = toggle;
if (!matchMedia('(prefers-reduced-motion)').matches) toggle();
"""


def _hidden_unless(shown: bool) -> str:
    return "" if shown else " style=display:none"


def _path(link: str, part: Outline, corner: complex, scale: float) -> str:
    lines = (scale * (line - corner).conjugate() for line in part.lines)
    steps = "".join("M" + " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in line) for line in lines)
    look = look_of(link)
    fill = look.fill if part.filled else "none"
    return f'<path d="{steps}" fill="{fill}" fill-opacity="{OPACITY}" stroke="{look.edge}"/>'


def player(stage: Stage, outlines: Outlines) -> str:
    rows = animation_rows(stage)
    if len(rows) < 2:
        return ""
    low, high = swept_bounds(stage, outlines, rows, 0.3 * stage.extent)
    scale = _WIDTH / (high - low).real
    letter = 7 / scale / stage.extent

    def spot(point: complex) -> tuple[str, str]:
        return f"{(point.real - low.real) * scale:.1f}", f"{(high.imag - point.imag) * scale:.1f}"

    def outline(shape: Shape) -> str:
        points, color = " ".join(",".join(spot(point)) for point in shape.points), COLORS[shape.kind]
        if shape.filled:
            return f'<polygon points="{points}" fill="{color}" fill-opacity=".75"/>'
        if shape.is_contour:
            return f'<polyline points="{points}" fill="none" stroke="{COLORS["caption"]}" stroke-width="1.6"/>'
        return (
            f'<polyline points="{points}" fill="none" stroke="{color}" '
            f'stroke-width="{4 if shape.key.startswith("link") else 1}"/>'
        )

    def words(label: Label) -> str:
        x, y = spot(label.at)
        away, half = label.anchor - label.at, complex(len(label.text), 2) * letter * stage.extent / 2
        edge = label.at + complex(
            max(-half.real, min(away.real, half.real)), max(-half.imag, min(away.imag, half.imag))
        )
        ends = " ".join(",".join(spot(point)) for point in (label.anchor, edge))
        leader = f'<polyline points="{ends}" stroke="#999" stroke-width=".6"/>'
        return f'{leader}<text x="{x}" y="{y}" dy="4">{escape(label.text)}</text>'

    # Each link's parts are written once, and every frame only places them.
    corner, links = complex(low.real, high.imag), [link for link, parts in outlines.items() if parts]
    definitions = "".join(
        f'<g id="parts{index}">{"".join(_path(link, part, corner, scale) for part in outlines[link])}</g>'
        for index, link in enumerate(links)
    )

    def parts(row: int) -> Iterator[str]:
        for index, link in enumerate(links):
            turn, shift = pose_of(stage, link, row)
            x, y = spot(turn * corner + shift)
            angle = -math.degrees(cmath.phase(turn))  # SVG's y points down
            yield f'<use href="#parts{index}" transform="translate({x} {y}) rotate({angle:.3f})"/>'

    views = {}
    if stage.internal:
        for name in sorted(QUANTITIES, key=lambda name: name != "M"):
            title, _ = QUANTITIES[name]
            views[f"{title} {name}"] = View(arrows=False, diagram=name, steady=True, letter=letter)
    views["Joint forces"] = View(steady=True, letter=letter)
    frames = []
    for row, milliseconds in zip(rows, frame_milliseconds(stage, rows, 90), strict=True):
        layers = []
        for index, view in enumerate(views.values()):
            scene = stage.scene(row, view)
            shapes = [shape for shape in scene.shapes if not shape.is_contour]  # all layers share those
            drawn = "".join([*map(outline, shapes), *map(words, scene.labels)])
            layers.append(f'<g class="layer" data-layer="{index}"{_hidden_unless(index == 0)}>{drawn}</g>')
        caption = f'<text x="{_WIDTH // 2}" y="16">{escape(frame_caption(stage, row))}</text>'
        content = "".join([*parts(row), *map(outline, [*stage.skeleton(row), *stage.contours(row)]), *layers, caption])
        frames.append(f'<g class="frame"{_hidden_unless(row == rows[0])} data-ms="{milliseconds}">{content}</g>')
    options = "".join(f'<option value="{index}">{escape(name)}</option>' for index, name in enumerate(views))
    return (
        f'<div class="player together"><svg viewBox="0 0 {_WIDTH} {(high - low).imag * scale:.0f}" '
        'style="max-height:34em" font-size="12" '
        'text-anchor="middle" stroke-linecap="round" role="img" aria-label="The mechanism in '
        f'motion"><defs>{definitions}</defs>{"".join(frames)}</svg>'
        '<div class="controls"><button>Play</button> <input type="range" aria-label="Position" '
        f'max="{len(rows) - 1}" value="0"> '
        f'<select aria-label="Diagram">{options}</select></div></div><script>{_SCRIPT}</script>'
    )
