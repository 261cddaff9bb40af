"""The cams that are made from their lifts, which come last, since each takes all the other joints."""

from collections.abc import Sequence
from functools import partial
from typing import TypeGuard

from ...cams.lifting import cam_for_lift
from ...equations.linkage import Linkage, Pair
from ...equations.scope import checked
from ...errors import refusal
from ..joints import Joint
from .cam import Cam
from .profiles import CamLift


def is_lifting(joint: Joint) -> TypeGuard[Cam]:
    return isinstance(joint, Cam) and isinstance(joint.profile, CamLift)


def lifting_pairs(cams: Sequence[Cam], bare: Linkage, held: Sequence[str]) -> dict[str, Pair]:
    """`bare` has all the other joints, and `held` names those that have drivers."""
    scope = bare.scope
    lifts = {
        cam.name: checked(cam.name, partial(cam.profile._programme, cam.name), scope)
        for cam in cams
        if isinstance(cam.profile, CamLift)
    }
    rotary = {pair.name: pair.rotary for pair in bare.pairs}
    pairs = {}
    for cam in cams:
        own, rest = lifts[cam.name], [lift for name, lift in lifts.items() if name != cam.name]
        if not {own.of, own.lifts} <= rotary.keys():
            raise refusal("bad_input", f"The lift of '{cam.name}' names another cam. Name pins or sliders.", [cam.name])
        make = partial(cam_for_lift, bare, own=own, others=rest, held=held)
        pairs[cam.name] = checked(cam.name, partial(cam._lifting_pair, make=make, is_rotary=rotary[own.of]), scope)
    return pairs
