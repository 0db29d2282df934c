"""Products whose extent is in doubt, as in 1/2x, e^ix and 1/2i."""

import ast
import re

from hirota.study.formulas.syntax import two_meanings

SIGNS = {ast.Div: "/", ast.Pow: "^"}


def doubts(tree: ast.BinOp) -> list[str]:
    """An unsigned product with two readings is refused. 2i is one number, so 1/2i only warns."""
    if isinstance(tree.op, ast.MatMult) and tree.left.col_offset == tree.col_offset:
        before = tree.left  # Not in brackets, or it would start later than the product.
        while isinstance(before, ast.BinOp | ast.UnaryOp):
            last = before.right if isinstance(before, ast.BinOp) else before.operand
            if isinstance(before, ast.BinOp) and _may_take_in(before, tree.right):
                a, sign, b, c = _parts(before, _shown(tree.right))
                raise two_meanings(
                    f"{a}{sign}{b} {c}", f"({a}{sign}{b})*{c}", f"{a}{sign}({b}*{c})"
                )
            if _bracketed(last, before):
                break
            before = last
    match tree:
        case ast.BinOp(left, ast.Div() | ast.Pow(), ast.Constant(value=complex() as z)) if (
            z != 1j and not _bracketed(tree.right, tree) and _shown(left) != "e"
        ):
            a, sign, b, _ = _parts(tree, "")
            return [
                f"In a formula, {a}{sign}{b} is read as {a}{sign}({b}), and not as "
                f"({a}{sign}{b[:-1]})*i. Write the one that you mean."
            ]
    return []


def _may_take_in(before: ast.BinOp, factor: ast.expr) -> bool:
    """Whether the factor might be part of the divisor or the exponent that it follows."""
    if not isinstance(before.op, ast.Pow):
        return isinstance(before.op, ast.Div)
    if _bracketed(before.right, before):
        return False
    if _shown(before.left) == "e":
        return True
    # Nobody means x^(2*t) by x^2 t, or 10^(3*sech(x)) by 10^3 sech(x).
    base, exponent = (isinstance(part, ast.Constant) for part in (before.left, before.right))
    return (base or not exponent) and not isinstance(factor, ast.Call)


def _bracketed(last: ast.expr, whole: ast.expr) -> bool:
    return last.end_col_offset != whole.end_col_offset


def _parts(tree: ast.BinOp, factor: str) -> tuple[str, str, str, str]:
    return _shown(tree.left), SIGNS[type(tree.op)], _shown(tree.right), factor


def _shown(tree: ast.expr) -> str:
    """As a formula again, to stand as an operand."""
    text = re.sub(r"_\b| ", "", ast.unparse(tree)).replace("**", "^").replace("@", "*")
    text = re.sub(r"(?<=\d)j\b", "i", text).lower()
    return f"({text})" if isinstance(tree, ast.BinOp) else text
