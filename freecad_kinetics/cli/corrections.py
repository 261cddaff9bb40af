"""The options that correct what is read from a document: --ground, --leave-out, --part and --join."""

import argparse
import math
import re
from typing import NamedTuple

from ..core.errors import InputError, choices
from ..formats.join_keys import KINDS_WITH_KEY

_KEYS = (*KINDS_WITH_KEY, "name")
_SWITCHES = {"": True, "true": True, "yes": True, "false": False, "no": False}


class TypedJoin(NamedTuple):
    first: str
    second: str
    kind: str
    keywords: dict[str, object]  # of `cad.add_join`


def _vector(key: str, text: str) -> tuple[object, ...]:
    parts = [part.strip() for part in text.strip("()[] ").split(",")]
    try:
        if len(parts) != 3:
            raise ValueError(text)
        if key == "at":
            return tuple(part if re.search(r'[a-z"]$', part) else f"{float(part)!r} mm" for part in parts)
        if not math.isfinite(size := math.hypot(*map(float, parts))) or not size:
            raise ValueError(text)
    except ValueError:
        example = "at=10,0,25" if key == "at" else "along=1,0,0"
        raise InputError(f"--join: {key} is '{text}'. Give three numbers, such as {example}.") from None
    return tuple(map(float, parts))


def _keyword(kind: str, word: str) -> tuple[str, object]:
    key, _, text = (part.strip() for part in word.partition("="))
    if (key := key.lower()) not in _KEYS:
        is_file = word.lower().endswith((".fcstd", ".toml"))
        raise InputError(f"--join has no key '{key}'. {'Name the file first.' if is_file else choices(key, _KEYS)}")
    if kind != "auto" and kind not in KINDS_WITH_KEY.get(key, (kind,)):
        raise InputError(f"--join: '{key}' means nothing for a joint of the kind '{kind}'. Leave it out.")
    if key in ("internal", "crossed"):
        if text.lower() not in _SWITCHES:
            raise InputError(f"--join: {key} is '{text}'. Give true or false.")
        return key, _SWITCHES[text.lower()]
    if not text:
        raise InputError(f"--join: '{key}' has no value. Give {key}=VALUE, with no spaces.")
    return ("title", text) if key == "name" else (key, _vector(key, text) if key in ("at", "along") else text)


def joins(options: argparse.Namespace) -> list[TypedJoin]:
    typed = []
    for words in options.join:
        if len(words) < 3 or "=" in words[2]:
            raise InputError(f"--join is '{' '.join(words)}'. Give A B KIND, such as: --join ground Crank pin.")
        kind = words[2].lower()
        if kind in ("cam", "geneva"):
            raise InputError(
                f"--join cannot make a {kind} joint, which needs its faces picked. Add it to the document with the "
                "workbench's Cam button, or with cad.add_cam, and save that."
            )
        typed.append(TypedJoin(words[0], words[1], kind, dict(_keyword(kind, word) for word in words[3:])))
    return typed


def named_parts(options: argparse.Namespace) -> list[str]:
    joined = [name for words in options.join for name in words[:2] if name.lower() != "ground"]
    return [*options.ground, *joined, *options.part, *options.leave_out]
