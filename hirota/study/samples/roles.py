"""What the columns of a sample file mean. It is stated, or named by a header, or else asked."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from hirota.errors import InputError
from hirota.numerics.grid import Field

ROLES = ("x", "re", "im", "value", "amplitude", "intensity", "phase", "skip")
# The sets of columns that give the values. Where a header offers several, the first is taken.
FORMS = (
    *(("re", "im"), ("amplitude", "phase"), ("intensity", "phase")),
    *(("value",), ("amplitude",), ("intensity",), ("re",)),
)
DEFAULTS = {2: ["x", "value"], 3: ["x", "re", "im"]}
AXES = {"x", "time"}
UNITS = re.compile(r"\[[^\]]*\]|(?<= )\([^()]*\)(?= \[|$)")
# The first match counts. "other" is a quantity that cannot be taken as it stands.
NAMES = {
    "other": r"wave ?(length|number)|freq|omega|lambda|[ωλ]|spectr|^(sqrt|log|index|\w ?\^2$)",
    "intensity": r"intensi|power|irradiance|density|squared"
    r"|(abs|\|) ?2|(\b(abs|amp|mag|mod)|\|).*\^2",
    "re": r"\bre\b|\breal|^(u|e|psi|phi) ?r$",
    "im": r"\bim\b|\bimag(\b|in|\w*part)|^(u|e|psi|phi) ?i$",
    "phase": r"(?<!in.)phase|\barg\b|angle",
    "amplitude": r"\bamp(l|\b)|magnitude|\b(mag|abs|modulus)\b|\|.+\|",
    "x": r"^(x\b|pos)",
    "time": r"^(t|tau|τ)\b|^[\w ]*(time|delay)",
}
PHASE_UNITS = {r"(\b|_)deg|°": math.pi / 180, r"[/\[(] ?(pi|π)( rad)?[\])]*$": math.pi}


def require_roles(roles: list[str]) -> list[str]:
    """The roles, if they give x and the values just once."""
    used = sorted(role for role in roles if role != "skip")
    if not any(used == sorted(("x", *form)) for form in FORMS):
        raise InputError(
            "name x once, and then re and im, or value, or one of amplitude and intensity with or "
            "without phase. Call every other column skip."
        )
    return roles


def _words(name: str) -> str:
    """ReU, re_u and Re u [V] all as "re u"."""
    name = unicodedata.normalize("NFKC", re.sub(r"²|(\*\*|\^) ?2", "^2", name[:100]))
    name = re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", name)
    return UNITS.sub("", name).strip().lower()


def role_of(name: str) -> str:
    """What a name says by itself, which may be nothing."""
    if re.search(r"\bdBm?\b|\b[kMGT]?Hz\b", name):
        return "other"
    words = _words(name)
    if role := next((role for role, pattern in NAMES.items() if re.search(pattern, words)), ""):
        return role
    # The brackets may say it, as in E (imag) and Y [rad].
    inside = {"phase": r"\b(rad|deg|phase\W)|°", "re": r"\Wre(al)?\b", "im": r"\Wim(ag\w*)?\b"}
    inside["intensity"] = r"intensi|power"
    units = "".join(UNITS.findall(name[:100].lower()))
    return next((role for role, pattern in inside.items() if re.search(pattern, units)), "")


def radians(name: str) -> float:
    """The unit of a column of phases."""
    return next((size for unit, size in PHASE_UNITS.items() if re.search(unit, name.lower())), 1)


def _named_roles(names: Sequence[str], counted: bool) -> list[str]:
    """Some names need their company: phi is a phase beside an amplitude, and alone is the field."""
    roles = [role_of(name) for name in names]
    has_axis = not AXES.isdisjoint(roles)
    if counted and has_axis and roles[0] in ("", "other"):
        roles[0] = "skip"
    if roles[0] == "phase" and not has_axis:
        roles[0] = ""  # An angle can be the axis.
    short = {_words(name): i for i, name in enumerate(names) if not roles[i] and (i or has_axis)}
    for angle in {"phi", "φ", "theta", "θ"} & short.keys():
        if len(short) > 1 or {"amplitude", "intensity"} & set(roles):
            roles[short.pop(angle)] = "phase"
    if len(short) == 1 and not {"re", "im"} & set(roles):
        ((letter, i),) = short.items()
        if re.fullmatch(r"[ip](\([xt]\))?", letter):
            roles[i] = "intensity" if "phase" in roles or len(names[i]) > 1 else "other"
        elif letter in ("a", "r") and "phase" in roles:
            roles[i] = "amplitude"
    return roles


def header_roles(names: Sequence[str], counted: bool) -> list[str] | None:
    """None if the names leave a doubt. `counted` says that the first column numbers the rows."""
    named = _named_roles(names, counted)
    axis = next((role for role in ("x", "time") if role in named), "")
    if named.count(axis) > 1 if axis else named[0]:
        return None
    at = named.index(axis)
    rest = [i for i, role in enumerate(named) if i != at and role != "skip"]
    rest = [i for i in rest if i > at or names[i]]
    found = [named[i] for i in rest]
    roles = ["x" if i == at else "skip" for i in range(len(names))]
    for form in FORMS:
        # One column is enough only if no other could be its partner, and this is not a title.
        whole = len(form) == 2 or (axis and {*found} <= {"amplitude", "intensity"})
        if whole and all(found.count(role) == 1 for role in form):
            return [role if role in form else roles[i] for i, role in enumerate(named)]
    default = DEFAULTS.get(len(rest) + 1, [])[1:]
    if not default or (axis == "time" and rest[0] < at):
        return None
    for i, role in zip(rest, default, strict=True):
        if named[i] not in (("", "re", "amplitude") if role == "value" else ("", role)):
            return None
        roles[i] = role
    return roles


def likelier_roles(table: Field) -> list[str] | None:
    """Another reading that the numbers in three or more unnamed columns suggest."""
    first, size, angle = table.real.T[:3]
    skipped = ["skip"] * (table.shape[1] - 3)
    if (np.diff(first) == 1).all() and (np.diff(size) > 0).all():
        return ["skip", *DEFAULTS[min(table.shape[1] - 1, 3)], *skipped[1:]]
    # An imaginary part dies away with the pulse. A phase does not, and it may wrap around.
    lasts = abs(angle[size < 0.01 * size.max()]).max(initial=0) > abs(angle).max() / 2
    wraps = abs(np.diff(angle)).max(initial=0) > 5 and abs(angle).max() < 6.3
    if size.min() > -0.05 * size.max() and (lasts or wraps):
        return ["x", "intensity", "phase", *skipped]
    return None
