"""A YAML file as plain data in which every scalar is text, with the line of every key.

YAML's own types are a trap here: it reads 1e-8 as text, 010 as eight and `no` as false.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from hirota.errors import InputError
from hirota.study.text import UNDECODED, decode, excerpt, read_bytes

MOST_MEGABYTES, MOST_VALUES, MOST_DEPTH = 1, 200_000, 20
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
# No-break and other spaces from web pages, in the places where YAML needs plain ones.
SPACE = "[ \u00a0\u2002-\u200a\u202f\u3000]"
LAYOUT_SPACES = re.compile(
    rf"(?:^|(?<=[-:,\[{{])){SPACE}+|(?<!{SPACE}){SPACE}++(?=[:#\]}}]|$)", re.MULTILINE
)
Place = tuple[str, ...]


def _thousands(node: yaml.SequenceNode) -> list[int] | None:
    """The grids that were meant, if a list such as [6,400, 12,800] makes sense only that way."""
    words = [item.value if isinstance(item.value, str) else "" for item in node.value]
    if not words or not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
        return None
    given, meant = list(map(int, words)), [int(words[0])]
    for before, item in pairwise(node.value):
        tight = item.start_mark.index == before.end_mark.index + 1
        grouped = tight and len(item.value) == 3 and meant[-1] < 10**5
        meant.append(int(item.value) + (1000 * meant.pop() if grouped else 0))
    steps = [b / max(a, 1) for a, b in pairwise(given)]
    orderly = all(1 < step < 50 for step in steps) or all(1 / 50 < step < 1 for step in steps)
    closer = max(meant) * min(given) < max(given) * min(meant)
    return meant if closer and not orderly else None


class Document:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.lines: dict[Place, int] = {}
        self.values = 0
        text = decode(read_bytes(path, MOST_MEGABYTES))
        text = LAYOUT_SPACES.sub(lambda spaces: " " * len(spaces[0]), text)
        self.text = text
        try:
            self._check_nesting(text)
            root = yaml.compose(text, LOADER)
        except yaml.MarkedYAMLError as error:
            marks = [mark.line + 1 for mark in (error.context_mark, error.problem_mark) if mark]
            raise self._error(
                marks[-1],
                f"this is not valid YAML ({error.problem}). On or just above that line, indent "
                "with spaces, close every bracket, put text in quotes, and start a title with #.",
            ) from None
        except yaml.YAMLError:
            raise InputError(f"{path} is not a text file. Save the config as UTF-8 YAML.") from None
        if not isinstance(root, yaml.MappingNode):
            raise InputError(
                f"{path} holds no settings. `hirota init` writes a config to start from."
            )
        self.data: dict[str, Any] = self._plain(root, ())

    def _error(self, line: int, message: str) -> InputError:
        if UNDECODED in "".join(self.text.split("\n")[line - 1 : line]).partition(" #")[0]:
            message = (
                "a letter or a no-break space here is in an unknown encoding. "
                "Save the file as UTF-8."
            )
        return InputError(f"{self.path}, line {line}: {message}")

    def _check_nesting(self, text: str) -> None:
        """Before anything recursive sees the text."""
        depth = 0
        for event in yaml.parse(text, LOADER):
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > MOST_DEPTH and event.start_mark:
                raise self._error(
                    event.start_mark.line + 1,
                    f"nested over the limit of {MOST_DEPTH} deep. Flatten it.",
                )

    def _plain(self, node: yaml.Node, place: Place) -> Any:
        line = node.start_mark.line + 1
        self.lines.setdefault(place, line)
        self.values += 1
        if self.values > MOST_VALUES or len(place) > MOST_DEPTH:
            limits = f"{MOST_VALUES:,} values or {MOST_DEPTH} levels"
            raise self._error(
                line,
                f"with its aliases written out, the file is over the limit of {limits}. Use fewer.",
            )
        if isinstance(node, yaml.SequenceNode):
            if place[-1:] in (("nu",), ("points",), ("steps",)) and (meant := _thousands(node)):
                raise self._error(
                    line,
                    f"{place[-1]}: a comma ends a number here, and cannot mark thousands. Write "
                    f"{excerpt(meant)}, or else put a space after every comma.",
                )
            return [self._plain(item, (*place, str(i))) for i, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, place)
        if UNDECODED in node.value:
            raise self._error(
                line, f"{excerpt(node.value)} is in an unknown encoding. Save the file as UTF-8."
            )
        quoted = getattr(node, "style", None)
        return None if not quoted and node.value in ("", "~", "null") else node.value

    def _mapping(self, node: yaml.Node, place: Place) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        seen: dict[str, int] = {}
        for key_node, value in node.value:
            key, line = key_node.value, key_node.start_mark.line + 1
            if not isinstance(key, str):
                raise self._error(line, "a key must be a plain word. Remove its brackets.")
            if getattr(node, "flow_style", False) and value.value == "" and re.match(r"\d", key):
                raise self._error(
                    line,
                    f"inside braces a comma ends the value, so ',{key}' is cut off. "
                    "Use a decimal point.",
                )
            if (folded := key.lower()) in seen:
                raise self._error(
                    line,
                    f"the key {excerpt(key)} is repeated from line {seen[folded]}. "
                    "Remove or rename one.",
                )
            seen[folded] = self.lines[(*place, folded)] = line
            data = self._plain(value, (*place, folded))
            if key != "<<":
                own[key] = data
                continue
            for source in data if isinstance(data, list) else [data]:
                if not isinstance(source, dict):
                    raise self._error(line, "<< merges mappings only. Give it an alias of one.")
                merged = source | merged
        return {key: value for key, value in merged.items() if key.lower() not in seen} | own

    def fault(self, place: Sequence[str | int], message: str) -> InputError:
        """An error that names the file, the key and the nearest line that is known."""
        folded = tuple(str(part).lower() for part in place)
        line = next(
            self.lines[folded[:n]] for n in range(len(folded), -1, -1) if folded[:n] in self.lines
        )
        key = ".".join(part[:64] for part in place if isinstance(part, str))
        return self._error(line, f"{key}: {message}" if key else message)
