"""What to say where YAML refuses a config, or reads it otherwise than it was meant."""

import re
from itertools import pairwise
from typing import NamedTuple

import yaml

from hirota.study.config.keys import Place
from hirota.study.text import excerpt

COUNTS = ("nu", "points", "steps")
LISTS_OF_NAMES = ("experiments", "columns")
TEXTS = ("caption", "latex_caption", "source", "label", "file", "name")
# 0,5 and 2,5e-3 and 1,5 pi.
DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+(\s*\*?\s*[^\W\d].*)?")
# As in "Run #3", "Run # 3" and "against # of steps". A comment usually starts "# Word".
NUMBER_SIGN = re.compile(r"\s*(#([^\s#]| \d| of\b).*)")
ESCAPE = re.compile(r"[\a\b\x1b\f\n\r\t\v]\w")
# What YAML makes of \tau, \beta, \rho and \nu. Any other \n may well be meant as a new line.
ESCAPED_LATEX = re.compile(r"[\a\b\x1b\f\r\t\v][a-z]|\nu\b")
SINGLE_QUOTES = "in double quotes a backslash starts an escape. Put the text in single quotes."


class Slip(NamedTuple):
    message: str
    is_likely: bool  # If not, it is told only beside an error about the same value.


def invalid(problem: str, line: str) -> str:
    """The cause and the fix, from the parser's own words and the line at which it stopped."""
    if re.search("escape|hexa?decimal", problem):
        return SINGLE_QUOTES
    if line.lstrip().startswith("```"):
        return "this is not valid YAML. Remove the lines of ```, which belong to Markdown."
    if re.match(r" *\t", line):
        return "this is not valid YAML, since a tab indents the line. Indent with spaces."
    return (
        f"this is not valid YAML ({problem}). On or just above that line, indent with spaces, "
        "close every bracket, put text in quotes, and start a title with #."
    )


def comma_slip(node: yaml.SequenceNode, key: str) -> str | None:
    """What is wrong, if a comma in the list seems meant as a part of one value."""
    is_flat = all(isinstance(item, yaml.ScalarNode) for item in node.value)
    if not node.flow_style or not node.value or not is_flat or key in LISTS_OF_NAMES:
        return None
    groups = _joined_by_tight_commas(node.value)
    for item in node.value[:-1]:
        if item.value.count("(") > item.value.count(")"):
            return f"a comma ends the value {excerpt(item.value)}. Put the whole of it in quotes."
    if key.rpartition(".")[2] in COUNTS:
        meant = _with_thousands(groups)
        if meant is None:
            return None
        return (
            "a comma ends a number here, and cannot mark thousands. "
            f"Write {excerpt(meant)}, or else put a space after every comma."
        )
    is_whole_pair = key == "domain" and len(node.value) == 2
    if is_whole_pair or not _has_decimal_commas(groups):
        return None
    return (
        "a comma ends a number here, and cannot mark decimals or thousands. Write 0.5 for 0,5 and "
        "1000 for 1,000, with a comma and a space between the numbers."
    )


def _joined_by_tight_commas(items: list[yaml.ScalarNode]) -> list[list[str]]:
    """[0,5, 1,25] has the groups 0,5 and 1,25."""
    groups = [[items[0].value]]
    for before, item in pairwise(items):
        is_quoted = bool(before.style or item.style)
        if item.start_mark.index == before.end_mark.index + 1 and not is_quoted:
            groups[-1].append(item.value)
        else:
            groups.append([item.value])
    return groups


def _has_decimal_commas(groups: list[list[str]]) -> bool:
    """A list with no spaces at all, such as [0,5], is taken as it stands if it can be."""
    joined = [",".join(group) for group in groups if len(group) > 1]
    if any(";" in text or re.search(r"\d,0\d", text) for text in joined):
        return True
    if len(groups) == 1 or not joined:
        return False
    return all(DECIMAL_COMMA.fullmatch(text) for text in joined)


def _with_thousands(groups: list[list[str]]) -> list[int] | None:
    """The grids that were meant, if a list such as [6,400, 12,800] makes sense only that way."""
    words = [word for group in groups for word in group]
    if not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
        return None
    given = [int(word) for word in words]
    meant = []
    for first, *others in groups:
        meant.append(int(first))
        for word in others:
            if len(word) == 3 and meant[-1] < 10**5:
                meant[-1] = 1000 * meant[-1] + int(word)
            else:
                meant.append(int(word))
    ratios = [after / max(before, 1) for before, after in pairwise(given)]
    rises = all(1 < ratio < 50 for ratio in ratios)
    falls = all(1 / 50 < ratio < 1 for ratio in ratios)
    spans_less = max(meant) * min(given) < max(given) * min(meant)
    return meant if spans_less and not rises and not falls else None


def text_slip(node: yaml.ScalarNode, rest_of_line: str, place: Place) -> Slip | None:
    """What is wrong, if YAML has taken a part of the text for an escape or a comment."""
    is_text = place[-1] in TEXTS or "columns" in place[-2:]
    if node.style == '"' and ESCAPE.search(node.value):
        return Slip(SINGLE_QUOTES, is_likely=is_text and bool(ESCAPED_LATEX.search(node.value)))
    comment = NUMBER_SIGN.match(rest_of_line)
    if node.style or not is_text or not comment:
        return None
    is_whole_file_name = place[-1] == "file" and bool(re.search(r"\.\w+$", node.value))
    return Slip(
        f"# began a comment, so {excerpt(comment[1])} is left out. "
        "Put the text in quotes, with that part if you want it.",
        is_likely=not is_whole_file_name,
    )
