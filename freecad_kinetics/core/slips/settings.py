"""Settings for a free motion that do nothing."""

from collections.abc import Iterator

from ..errors import listing
from ..findings import Finding
from ..results.letting_go import is_let_go
from ..results.result import Result


def about_settings(result: Result) -> Iterator[Finding]:
    mechanism, settings = result.mechanism, result.mechanism.settings
    is_all_driven = settings._lets_go and not is_let_go(result)
    if is_all_driven:
        what, like = ("let go", "dynamic") if settings.mode == "free" else ("left to settle", "static")
        text = (
            f"Every freedom is driven or held, so nothing is {what}, and this is a {like} analysis. "
            "To free one, take its driver off."
        )
        yield Finding("all_driven", text, [driver.name for driver in mechanism.drivers])
    if joints := [joint for joint, speed in settings.speeds.items() if speed]:
        if settings.mode != "free":
            text = f'The starting speed of {listing(joints)} does nothing, as it is for the mode "free" alone.'
            yield Finding("idle_setting", f"{text} Choose that mode, or remove it.", joints)
        elif is_all_driven:
            text = f"The starting speed of {listing(joints)} does nothing, as the drivers decide it. Remove it."
            yield Finding("idle_setting", text, joints)
    if joints := [joint.name for joint in mechanism.joints if joint.restitution and not joint.limits]:
        text = f"The restitution of {listing(joints)} does nothing with no limits. Give it limits, or remove it."
        yield Finding("idle_setting", text, joints)
