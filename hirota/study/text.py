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
UNDECODED = "\ufffd"
TYPOGRAPHY = str.maketrans("−–\u00a0\u202f", "--  ", "\ufeff\u200b\x1a")


def read_bytes(path: Path, megabytes: int) -> bytes:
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
    """Text with Unix line ends. A legacy code page is not guessed: its letters become UNDECODED."""
    encoding = next((name for mark, name in MARKS.items() if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    return re.sub(r"\r+\n|\r", "\n", data.decode(encoding, errors="replace"))


def excerpt(text: object) -> str:
    """Enough of a value, quoted, to recognise it in a message."""
    return shown if len(shown := repr(text)) <= 60 else shown[:57] + "..."
