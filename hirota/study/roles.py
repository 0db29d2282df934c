"""What the columns of a sample file mean."""

from hirota.errors import InputError

ROLES = ("x", "re", "im", "value", "amplitude", "intensity", "phase", "skip")
# The sets of columns that give the values. Where a header offers several, the first is taken.
FORMS = (
    ("re", "im"),
    ("amplitude", "phase"),
    ("intensity", "phase"),
    ("value",),
    ("amplitude",),
    ("intensity",),
    ("re",),
)


def require_roles(roles: list[str]) -> list[str]:
    """The roles, if they give x and the values just once."""
    used = sorted(role for role in roles if role != "skip")
    if not any(used == sorted(("x", *form)) for form in FORMS):
        raise InputError(
            "name x once, and then re and im, or value, or one of amplitude and intensity with or "
            "without phase. Call every other column skip."
        )
    return roles
