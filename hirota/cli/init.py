"""`hirota init`."""

import os
import shlex
from pathlib import Path

from hirota.errors import InputError
from hirota.storage.atomic import write_text
from hirota.study.config.schema import json_schema


def init(path: Path) -> None:
    """Write a study to start from, and the schema beside it. No study is overwritten."""
    if path.suffix.lower() not in (".yaml", ".yml"):
        path /= "study.yaml"
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and is left as it is. Give another name.")
    write_text(path, Path(__file__).with_name("starter.yaml").read_text("utf-8"))
    schema = path.with_name("hirota.schema.json")
    write_text(schema, json_schema())
    print(f"Wrote {path}, and {schema} for your editor. Next:\n")
    print(f"    hirota check {shlex.quote(str(path))}")
    print(f"    hirota run {shlex.quote(str(path))} -d out")
