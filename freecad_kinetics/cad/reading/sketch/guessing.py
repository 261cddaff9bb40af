"""Reads a sketch before it has a driver, by trying the parameters that look like one."""

import contextlib
from collections.abc import Iterable
from typing import NamedTuple

from ....core.errors import InputError, listing, refusal
from ....core.findings import Finding
from ...host.types import Sketch
from ..linkage_found import Reading
from .asked import Asked
from .families import family
from .links.building import Builder
from .links.controls import require_controls
from .motion.judging import turning_links
from .motion.tracing import Traced, trace
from .parameters import Parameter, lengths, suspects
from .reader import read_traced

_MOST_TRIED = 16
_MOST_SUGGESTED = 4


class Guess(NamedTuple):
    text: str  # of the parameter that was released. Empty where the sketch was only dragged
    traced: Traced
    reading: Reading

    @property
    def kind(self) -> str:
        return self.traced.trial.parameters[0].kind if self.text else "dragged"

    @property
    def is_cylinder(self) -> bool:
        has_barrel = any(body.role == "barrel" for body in self.traced.links)
        return has_barrel and not self.reading.fillers and bool(turning_links(self.traced))


def _guess(source: Sketch, parameters: list[Parameter], asked: Asked) -> Guess:
    traced = trace(source, parameters, asked)
    reading = Builder(traced).reading()
    # The slope or the height of a coupler sets the pose and no joint. Its linkage is then driven by a joint's name.
    if reading.fillers or not turning_links(traced):
        require_controls(reading, parameters)
    return Guess(parameters[0].text if parameters else "", traced, reading)


def _tried(source: Sketch, candidates: Iterable[Parameter], asked: Asked) -> list[Guess]:
    guesses = []
    for candidate in list(candidates)[:_MOST_TRIED]:
        with contextlib.suppress(InputError):
            guesses.append(_guess(source, [candidate], asked))
    return guesses


def _can_be_driven(reading: Reading) -> bool:
    """A wrong guess can leave a freedom that no joint measures, and so no driver can take."""
    with contextlib.suppress(InputError):
        return not reading.mobility(reading.mobility().drivable).undriven
    return False


def _best(guesses: list[Guess]) -> list[Guess]:
    """Those that are as good as any, or dragging alone."""
    dragged = next((guess for guess in guesses if not guess.text), None)

    def merit(guess: Guess) -> tuple[int, bool, bool, bool, int]:
        # Changing a size stretches lines or bends a corner; changing the position moves the most whole links.
        traced = guess.traced
        dragging_does_as_well = bool(guess.text and dragged and len(traced.links) <= len(dragged.traced.links))
        whole_links = len(traced.links) - 2 * guess.reading.fillers
        # Releasing where a fixed pivot is makes it slide, and often another point too.
        slides = sum(contact.kind in ("slider", "slot") for contact in traced.contacts) if guess.kind == "length" else 0
        return whole_links, not dragging_does_as_well, bool(turning_links(traced)), not traced.trial.kept, -slides

    if dragged is not None and turning_links(dragged.traced):  # then a level line with a length along x is its frame
        guesses = [guess for guess in guesses if guess.kind != "geometric" or not guess.traced.trial.kept]
    guesses = sorted(guesses, key=lambda guess: guess.text not in guess.reading.controls)
    ranked = sorted(guesses, key=merit, reverse=True)
    ranked = ranked[next((place for place, guess in enumerate(ranked) if _can_be_driven(guess.reading)), 0) :]
    if not ranked or not ranked[0].text:
        return ranked[:1]
    return [guess for guess in ranked if guess.text and merit(guess) == merit(ranked[0])]


def _looks_like_a_driver(guess: Guess) -> bool:
    """A distance along an axis may as well place a fixed pivot, and a level line may as well be the frame."""
    if guess.kind == "length":
        return guess.traced.trial.parameters[0].is_named_as_stroke
    return len(turning_links(guess.traced)) >= (2 if guess.kind == "geometric" else 1)


def _lifts_a_boom(guess: Guess) -> bool:
    """Either bar of a slider-crank would pass for a cylinder, but it would push nothing more than the other bar."""
    figure, pins = guess.traced.figure, guess.traced.contacts
    return any(
        len({*figure.ends(body), *(pin.node for pin in pins if body in pin.bodies)}) > 2
        for body in turning_links(guess.traced)
    )


def best_guesses(source: Sketch, asked: Asked) -> list[Guess]:
    """The likeliest first. A sketch that can be dragged needs no guess."""
    sketches = [source, *asked.sketches] if asked.sketches else family(source, [])
    sketches = [sketch for sketch in sketches if sketch is source or not asked.is_unwanted(sketch)]
    guesses, failure = [], None
    try:
        guesses.append(_guess(source, [], asked))
    except InputError as error:
        failure = error
    best = _best(guesses + _tried(source, suspects(sketches), asked))
    strokes = lengths(sketches)
    named = _tried(source, (stroke for stroke in strokes if stroke.is_named_as_stroke), asked)
    if cylinders := [guess for guess in named if guess.is_cylinder]:
        return cylinders + [guess for guess in best if guess.text and _looks_like_a_driver(guess)]
    if not any(map(_looks_like_a_driver, best)):
        cylinders = _best([guess for guess in _tried(source, strokes, asked) if guess.is_cylinder])
        booms = [guess for guess in cylinders if _lifts_a_boom(guess)]
        others = [guess for guess in best if guess.text]
        if booms or (cylinders and not any(turning_links(guess.traced) for guess in best)):
            best = booms or cylinders
        elif others:
            best = others[: _MOST_SUGGESTED - len(cylinders[:2])] + cylinders
    if not best:
        text = f"'{source.Label}' holds no linkage that can be found without a driver. {failure}"
        raise refusal("no_linkage", text, [source.Label])
    return best


def guess_driver(source: Sketch, asked: Asked) -> tuple[Reading, list[str]]:
    """The linkage, and what could drive it, the likeliest first."""
    guesses = best_guesses(source, asked)[:_MOST_SUGGESTED]
    reading, likeliest = read_traced(guesses[0].traced, asked), guesses[0].text
    if not likeliest:
        return reading, []
    can_drive = likeliest in reading.controls  # a correction may have taken its joint away
    role = "looks like the driver" if can_drive else "seems to set the pose"
    text = f"The links were found by releasing '{likeliest}', which {role}."
    reading.findings.insert(0, Finding("guessed_driver", text, [likeliest]))
    others = [guess.text for guess in guesses[1:] if not guess.is_cylinder]
    if others and not (_looks_like_a_driver(guesses[0]) or guesses[0].is_cylinder):
        text = (
            f"'{likeliest}' may place a fixed pivot, and releasing {listing(others, 'or')} gives another linkage. "
            "Drive the one that sets the pose, or take that out of the sketch."
        )
        reading.findings.append(Finding("guessed_ground", text, [likeliest, *others]))
    for text, _, tried in guesses if can_drive else ():
        if (control := tried.controls.get(text)) is not None:
            joints = (read for read in tried.joints if read.joint.name == control.joint)
            reading.rotary_parameters[text] = next(joints).rotary
    return reading, list(reading.rotary_parameters)
