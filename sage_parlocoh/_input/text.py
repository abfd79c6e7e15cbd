"""A parser for polynomials as people type them or paste them. Nothing is evaluated as code."""

from __future__ import annotations

import re
from typing import NoReturn

from .._sage import ZZ
from . import limits
from .tree import Product, Sum, Tree, negated, number, symbol

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SPELLINGS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑﹣－", "-"),
        **dict.fromkeys("·⋅×∗∙", "*"),
        **dict.fromkeys("⁄∕÷", "/"),
        **dict.fromkeys("\u200b\u2060\ufeff", ""),
        **dict(zip("₀₁₂₃₄₅₆₇₈₉{}＋ˆ", "0123456789()+^", strict=True)),
    }
)
_NAME = r"[A-Za-zΑ-Ωα-ω][A-Za-z0-9_]*"
_TOKEN = re.compile(
    r"\s*(?:(?P<float>[0-9]*\.[0-9]+|[0-9]+\.|[0-9]+[eE][-+]?[0-9]+)|(?P<number>[0-9]+)"
    rf"|(?P<name>{_NAME})|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<sign>\*\*|==|[-+*/^(),=])|(?P<other>\S))"
)


def parse(text: str) -> list[Tree]:
    """Return the trees of expressions or equations, separated by commas."""
    limits.check(
        len(text),
        limits.MAX_TEXT_LENGTH,
        "the length of the text",
        "give a Sage polynomial instead",
    )
    return _Parser(text).whole()


def parse_names(text: str) -> list[str]:
    """Return the names in a text such as ``'a, b'``."""
    names = text.translate(_SPELLINGS).replace(",", " ").split()
    for name in names:
        if not re.fullmatch(_NAME, name):
            raise ValueError(
                f"{name[:40]!r} is not a name: write a letter, then letters, digits or underscores"
            )
    return names


class _Parser:
    """Recursive descent over the tokens of one text."""

    def __init__(self, text: str) -> None:
        self._text = text.translate(_SPELLINGS).strip()
        if self._text.startswith("[") and self._text.endswith("]"):  # a list, as Sage prints it
            self._text = self._text[1:-1].strip()
        self._tokens = [
            (kind, match[kind], match.start(kind))
            for match in _TOKEN.finditer(self._text)
            if (kind := match.lastgroup)
        ] + [("end", "", len(self._text))]
        self._index = 0
        self._depth = 0

    def _fail(self, problem: str) -> NoReturn:
        start = self._tokens[self._index][2]
        around = self._text[max(start - 20, 0) : start + 20]
        raise ValueError(f"cannot read {around!r} at character {start + 1}: {problem}")

    def _kind(self) -> str:
        kind, text, _ = self._tokens[self._index]
        if kind == "float":
            self._fail(f"{text[:20]} is inexact; write an exact fraction such as 3/2")
        if kind == "other" and text in "!≠<>":
            self._fail("only equations can stand here; Stratum takes inequations as a second list")
        if kind == "other":
            self._fail(f"{text!r} has no meaning in a polynomial; use + - * / ^ and parentheses")
        return text if kind == "sign" else kind

    def _take(self, *kinds: str) -> str | None:
        if self._kind() not in kinds:
            return None
        self._index += 1
        return self._tokens[self._index - 1][1]

    def whole(self) -> list[Tree]:
        trees = []
        while True:
            tree = self._sum()
            trees.append(Sum([tree, negated(self._sum())]) if self._take("=", "==") else tree)
            if self._take(",") is None and self._kind() != "end":
                self._fail("an operator is missing, or a parenthesis was never opened")
            if self._kind() == "end":
                return trees

    def _sum(self) -> Tree:
        parts = [self._product()]
        while self._kind() in ("+", "-"):
            parts.append(self._product())
        return parts[0] if len(parts) == 1 else Sum(parts)

    def _product(self) -> Tree:
        parts, operator = [], "*"
        while True:
            negative = False
            while sign := self._take("+", "-"):
                negative ^= sign == "-"
            if negative:
                parts.append((number(ZZ(-1)), 1))
            base, exponent = self._atom(), self._exponent()
            parts.append((base, -exponent if operator == "/" else exponent))
            if self._kind() in ("name", "("):
                if operator == "/":
                    self._fail("a product after '/' is ambiguous; write '*' or parentheses")
                if (
                    "\n"
                    in self._text[self._tokens[self._index - 1][2] : self._tokens[self._index][2]]
                ):
                    self._fail("a line break may part generators or factors; write ',' or '*'")
            elif (operator := self._take("*", "/") or "") == "":
                return Product(parts)

    def _atom(self) -> Tree:
        if digits := self._take("number"):
            return number(ZZ(digits, 10))
        if name := self._take("name"):
            if self._kind() == "(":
                self._fail(
                    f"{name[:20]}(...) is a function, not a polynomial; "
                    "give its Taylor polynomial, or write '*' if you mean a product"
                )
            return symbol(name)
        if not self._take("("):
            self._fail("a number, a name or '(' must come here")
        self._depth += 1
        limits.check(self._depth, limits.MAX_NESTING, "the nesting of the text", "expand it first")
        tree = self._sum()
        self._depth -= 1
        if not self._take(")"):
            self._fail("a closing parenthesis or an operator is missing")
        return tree

    def _exponent(self) -> int:
        if raised := self._take("raised"):
            digits = raised.translate(_SUPERSCRIPTS)
        elif self._take("^", "**"):
            opened = self._take("(")
            sign, digits = self._take("+", "-") or "", self._take("number") or ""
            if not digits or (opened and not self._take(")")):
                self._fail("an exponent must be a whole number, written out")
            digits = sign + digits
        else:
            return 1
        if self._kind() in ("^", "**", "raised"):
            self._fail("a power of a power is ambiguous; write parentheses")
        exponent = int(ZZ(digits, 10))
        limits.check_exponent(abs(exponent))
        return exponent
