"""Doing what docs/modding.md says to."""

import re

from tests.support import ROOT


def steps(heading=r"\d+\. .*"):
    page = (ROOT / "docs" / "modding.md").read_text("utf-8")
    text = "".join(re.findall(rf"(?m)^## {heading}\n((?:(?!## ).*\n)*)", page))
    return re.findall(r"```(cga|diff|toml)\n(.*?)```", text, re.DOTALL)


def follow(step, mod):
    kind, listing = step
    settings = mod / "city.toml"
    if named := re.match(r"(?:#|//) (\S+\.(?:toml|cga))\n", listing):
        (mod / named[1]).parent.mkdir(exist_ok=True)
        (mod / named[1]).write_text(listing, "utf-8")
    elif kind == "toml":
        settings.write_text(f"{settings.read_text('utf-8')}\n{listing}", "utf-8")
    for old, new in re.findall(r"(?m)^-(.*\n)((?:\+.*\n)+)", listing):
        (path,) = (
            one for one in (settings, mod / "rules/houses.cga") if old in one.read_text("utf-8")
        )
        path.write_text(path.read_text("utf-8").replace(old, re.sub(r"(?m)^\+", "", new)), "utf-8")
