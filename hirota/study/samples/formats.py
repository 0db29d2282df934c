"""A file of any known format as a sheet of columns. Its contents tell its format."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from hirota.errors import InputError
from hirota.storage.run import load
from hirota.study.samples.delimited import Sheet, read_columns
from hirota.study.samples.roles import AXES, role_of
from hirota.study.text import decode

MOST_MEGABYTES = 64
FOREIGN = {
    rb"MATLAB 7\.3": "a MATLAB 7.3 file, which is HDF5. Save it again with save(..., '-v7').",
    rb"\x89HDF": "an HDF5 file. Read it with h5py, and save the columns with numpy.savetxt.",
    rb"\xd0\xcf\x11\xe0|PK\x03\x04(?s:.*?)(xl/workbook|opendocument\.spreadsheet)": (
        "a spreadsheet. Export the sheet with File > Save As > CSV."
    ),
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ": "compressed. Unpack it first.",
    rb"PAR1\x15": "a Parquet file. Read it with pandas, and save it with to_csv.",
}


def read_sheet(path: Path, data: bytes) -> Sheet:
    for mark, advice in FOREIGN.items():
        if re.match(mark, data):
            raise InputError(f"it is {advice}")
    if data.startswith(b"PK\3\4"):
        return _run(path)
    if not data.startswith((b"\x93NUMPY", b"MATLAB 5.0 MAT")):
        return read_columns(decode(data))
    try:
        with warnings.catch_warnings(action="ignore"):
            stream = io.BytesIO(data)
            arrays = _matlab(stream) if data.startswith(b"M") else {"": np.load(stream)}
            arrays = {key: a.astype(complex, casting="same_kind") for key, a in arrays.items()}
    except InputError:
        raise
    except Exception:  # Neither library says which errors a damaged file can raise.
        raise InputError("it is damaged, or not an array of numbers. Save it again.") from None
    return _side_by_side(arrays)


def _require_small(size: int) -> None:
    if size > MOST_MEGABYTES * 10**6:
        raise InputError(
            f"unpacked, it is over the limit of {MOST_MEGABYTES} MB. Use fewer samples."
        )


def _matlab(stream: io.BytesIO) -> dict[str, Any]:
    """The numeric variables, with the axis first."""
    from scipy.io import loadmat, whosmat

    shapes = {
        name: shape
        for name, shape, kind in whosmat(stream)
        if re.match("double|single|u?int", kind)
    }
    _require_small(8 * sum(map(math.prod, shapes.values())))
    variables = loadmat(stream, variable_names=list(shapes))
    names = sorted(shapes, key=lambda name: role_of(name) not in AXES)
    return {name: variables[name] for name in names}


def _side_by_side(arrays: Mapping[str, Any]) -> Sheet:
    """The longest arrays, with the samples along their longer side."""
    tables = {
        name: array if array.shape[1] <= max(3, len(array)) else array.T
        for name, array in arrays.items()
        if array.ndim == 2 and array.size
    }
    length = max(map(len, tables.values()), default=0)
    tables = {name: table for name, table in tables.items() if len(table) == length}
    names = [name * (table.shape[1] == 1) for name, table in tables.items() for _ in table.T]
    if len(names) < 2:
        raise InputError(
            "it does not say where its samples lie. Save x beside the values, as plain columns."
        )
    table = np.hstack(list(tables.values()))
    first = [f"{z if z.imag else z.real:g}" for z in table[0]]
    return Sheet(names, first, lambda places: table[:, places])


def _run(path: Path) -> Sheet:
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as file:
        _require_small(sum(member.file_size for member in file.infolist()))
    try:
        run = load(path)
    except InputError:
        raise InputError(
            "it is not a whole hirota run of a known version. Give one, or CSV, .npy or .mat."
        ) from None
    return _side_by_side({"x": run.x[:, None], "u": run.final[:, None]})
