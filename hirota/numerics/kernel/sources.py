"""A digest of the C code, by which a library tells what it was built from. setup.py runs it too."""

import zlib
from pathlib import Path


def sources_digest() -> int:
    """A checksum of the files in c/, which is never zero."""
    files = sorted(Path(__file__).with_name("c").rglob("*.[ch]"))
    return 1 + zlib.crc32(b"".join(file.read_bytes() for file in files))
