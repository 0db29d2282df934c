"""Text and numbers as editors, spreadsheets, Fortran and MATLAB save them."""

import codecs
import re
from pathlib import Path

from hirota.errors import InputError

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
NOT_UTF8 = re.compile("[\udc80-\udcff]+")
UNDECODED = "\ufffd"
TYPOGRAPHY = str.maketrans("−–\u00a0\u202f", "--  ", "\ufeff\u200b\x1a")


def read_bytes(path: Path, megabytes: int) -> bytes:
    """The whole of a user's file, if it is within the limit."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file. Check the path.")
        with path.open("rb") as stream:
            data = stream.read(megabytes * 10**6 + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"cannot read {path}: {cause}. Check the path.") from None
    if len(data) > megabytes * 10**6:
        raise InputError(f"{path} is over the limit of {megabytes} MB. Make it smaller.")
    return data


def decode(data: bytes) -> str:
    """Text with Unix line ends, from UTF-8, UTF-16, UTF-32 or Windows' cp1252."""
    encoding = next((name for mark, name in MARKS.items() if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    if encoding:
        text = data.decode(encoding, errors="replace")
    else:
        text = NOT_UTF8.sub(_from_cp1252, data.decode("utf-8-sig", errors="surrogateescape"))
    return re.sub(r"\r+\n|\r", "\n", text)


def _from_cp1252(escaped: re.Match[str]) -> str:
    """Several letters in a row outside ASCII are from another code page, which is not guessed."""
    text = escaped[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")
    return UNDECODED if len("".join(text.split())) > 3 else text


def excerpt(text: object) -> str:
    """Enough of a value, quoted, to recognise it in a message."""
    shown = repr(text)
    return shown if len(shown) <= 60 else shown[:57] + "..."
