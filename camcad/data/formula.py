"""Formulas: parsed, checked against a short list of forms, and walked. They are never run."""

from __future__ import annotations

import ast
import operator
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from itertools import cycle, pairwise
from math import pi
from typing import Any

import numpy as np

from camcad import bounds
from camcad.errors import MechanismError, suggestion
from camcad.geometry import jet
from camcad.geometry.jet import Array, Jet


def _sine(x: Jet, shift: int) -> Jet:
    def derivatives() -> Iterator[Any]:
        for k in range(shift, shift + 4):
            yield (np.cos if k % 2 else np.sin)(x[0]) * (-1 if k % 4 > 1 else 1)

    return x.through(derivatives())


def _power(base: Jet, exponent: Jet) -> Jet:
    if not any(np.ndim(term) for term in exponent.terms):
        return jet.power(base, float(exponent[0]))
    return (exponent * jet.log(base)).through(cycle([np.power(base[0], exponent[0])]))


_ARITHMETIC: dict[type, Callable[[Jet, Jet], Jet]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: lambda a, b: Jet(np.divide(a[0], b[0]), *(a / b).terms[1:]),
    ast.Pow: _power,
}
_COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
}
_SMOOTH: dict[str, Callable[..., Jet]] = {
    "sin": lambda x: _sine(x, 0),
    "cos": lambda x: _sine(x, 1),
    "tan": lambda x: _sine(x, 0) / _sine(x, 1),
    "asin": jet.asin,
    "acos": lambda x: pi / 2 - jet.asin(x),
    "atan": lambda x: jet.arg(x * 1j + 1),
    "atan2": lambda y, x: jet.arg(y * 1j + x),
    "sqrt": jet.sqrt,
    "exp": jet.exp,
    "log": jet.log,
    "hypot": lambda x, y: jet.sqrt(x * x + y * y),
    "degrees": lambda x: x * (180 / pi),
    "radians": lambda x: x * (pi / 180),
}
FUNCTIONS = (*_SMOOTH, "abs", "min", "max")
_PLAIN = (ast.Name, ast.IfExp, ast.BoolOp, ast.Call, ast.Compare, ast.BinOp, ast.UnaryOp)
_SIGNS = (ast.Load, ast.boolop, ast.UAdd, ast.USub, ast.Not, *_ARITHMETIC, *_COMPARISONS)
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "π": "pi", "φ": "phi", "²": "^2", "³": "^3"}
)


class Formula:
    def __init__(self, text: str) -> None:
        if len(text) > bounds.FORMULA_LENGTH:
            raise MechanismError(f"a formula may have {bounds.FORMULA_LENGTH:,} characters at most")
        self.text = " ".join(text.split())
        source = self.text.translate(_TYPOGRAPHY).replace("^", "**")
        source = re.sub(r"(?<![\w.])0+(?=\d)", "", source)
        try:
            with warnings.catch_warnings(action="ignore"):
                self._tree = ast.parse(source, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise MechanismError(self._unreadable()) from None
        self.names: set[str] = set()
        self._check(self._tree, 0)

    def require_names(self, known: Mapping[str, Any]) -> None:
        for name in sorted(self.names):
            if name not in known and name.lower() not in {"pi", "phi"} & {"pi", *known}:
                raise MechanismError(f"unknown name '{name}'; {suggestion(name, [*known, 'pi'])}")

    def evaluate(
        self, values: Mapping[str, Any], order: int, switches: list[Any] | None = None
    ) -> Jet:
        """`values` are numbers or jets. Every choice made on the way is added to `switches`."""
        with np.errstate(all="ignore"):
            return _Walk(values, order, [] if switches is None else switches).value(self._tree)

    def likely_degrees(self, values: Mapping[str, float]) -> list[float]:
        """The fixed arguments of sin, cos and tan that look like degrees."""
        found = []
        for node in ast.walk(self._tree):
            if isinstance(node, ast.Call) and _called(node) in ("sin", "cos", "tan"):
                parts = list(ast.walk(node.args[0]))
                names = {part.id for part in parts if isinstance(part, ast.Name)}
                if names <= set(values):
                    with np.errstate(all="ignore"):
                        angle = float(_Walk(values, 0, []).value(node.args[0])[0])
                    if abs(angle) > 2 * pi and abs(angle * 2 - np.rint(angle * 2)) < 1e-9:
                        found.append(angle)
        return found

    def _unreadable(self) -> str:
        shown = self.text if len(self.text) < 60 else self.text[:57] + "..."
        if re.fullmatch(r"[-+]?\d+,\d+", self.text):
            return f"'{shown}' has a decimal comma; write {shown.replace(',', '.')}"
        if self.text.count("(") != self.text.count(")"):
            return (
                f"the brackets of '{shown}' do not pair; inside {{...}} or [...] a comma ends the "
                "value, so put such a formula in quotes"
            )
        if re.search(r"\d,\d", self.text) and "(" not in self.text:
            return f"'{shown}' has a decimal comma; use a point"
        return (
            f"cannot read '{shown}' as a number or a formula; it may use + - * / ^, comparisons, "
            "'a if c else b', parameters and functions"
        )

    def _check(self, node: ast.AST, depth: int) -> None:
        if depth > bounds.FORMULA_DEPTH:
            raise MechanismError(f"a formula may nest {bounds.FORMULA_DEPTH} operations at most")
        children = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.Constant):
            if type(node.value) not in (int, float):
                raise MechanismError(self._unreadable())
            if not abs(node.value) < 1e300:  # type: ignore[arg-type]
                raise MechanismError("a number in the formula is too large")
        elif not isinstance(node, _PLAIN + _SIGNS):
            raise MechanismError(self._unreadable())
        elif isinstance(node, ast.Name):
            self.names.add(node.id)
        elif isinstance(node, ast.Call):
            name, children = _called(node), children[1:]
            if not name:
                raise MechanismError(f"{self._unreadable()}; is a '*' missing before a bracket?")
            if name not in FUNCTIONS:
                raise MechanismError(f"unknown function '{name}'; {suggestion(name, FUNCTIONS)}")
            wanted = 2 if name in ("atan2", "hypot", "min", "max") else 1
            if len(node.args) != wanted and not (name in ("min", "max") and len(node.args) > 2):
                raise MechanismError(f"{name} takes {wanted} value{'s' * (wanted > 1)}")
        for child in children:
            self._check(child, depth + 1)


def _called(call: ast.Call) -> str:
    return call.func.id.lower() if isinstance(call.func, ast.Name) else ""


class _Walk:
    def __init__(self, values: Mapping[str, Any], order: int, switches: list[Any]) -> None:
        self._values, self._order, self._switches = values, order, switches

    def value(self, node: ast.expr) -> Jet:
        match node:
            case ast.Constant(value=int(number) | float(number)):
                return Jet.constant(np.float64(number), self._order)
            case ast.Name(id=name):
                found = self._values.get(
                    name, pi if name.lower() == "pi" else self._values.get("phi")
                )
                return (
                    found
                    if isinstance(found, Jet)
                    else Jet.constant(np.float64(found), self._order)
                )
            case ast.BinOp(left=left, op=sign, right=right):
                return _ARITHMETIC[type(sign)](self.value(left), self.value(right))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -self.value(operand)
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.value(operand)
            case ast.IfExp(test=test, body=body, orelse=other):
                return self._either(self._truth(test), self.value(body), self.value(other))
            case ast.Call():
                return self._call(_called(node), [self.value(argument) for argument in node.args])
        return Jet.constant(self._truth(node) * 1.0, self._order)

    def _truth(self, node: ast.expr) -> Array:
        match node:
            case ast.Compare(left=left, ops=signs, comparators=others):
                values = pairwise(self.value(part)[0] for part in (left, *others))
                tests = [
                    _COMPARISONS[type(s)](*pair) for s, pair in zip(signs, values, strict=True)
                ]
                self._switches += tests
                return reduce(np.logical_and, tests)
            case ast.BoolOp(op=sign, values=parts):
                join = np.logical_and if isinstance(sign, ast.And) else np.logical_or
                return reduce(join, map(self._truth, parts))
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return np.logical_not(self._truth(operand))
        return np.not_equal(self.value(node)[0], 0)

    def _either(self, condition: Array, yes: Jet, no: Jet) -> Jet:
        return jet.choose(condition, yes, no) if np.ndim(condition) else yes if condition else no

    def _call(self, name: str, arguments: list[Jet]) -> Jet:
        if name in _SMOOTH:
            first, last = arguments[0], arguments[-1]
            # These functions can jump, kink or blow up, so their turning points are watched too.
            if name == "atan2":
                self._switches.append(first[0] < 0)
            elif name == "tan":
                self._switches.append(np.cos(first[0]) < 0)
            elif name in ("sqrt", "asin", "acos") and first.order:
                edge = (
                    np.abs(last[0]) > 0.999
                    if name != "sqrt"
                    else last[0] < 1e-3 * np.nanmax(last[0])
                )
                self._switches.append((first[1] < 0) & edge)
            return _SMOOTH[name](*arguments)
        if name == "abs":
            arguments = [arguments[0], -arguments[0]]

        def pick(a: Jet, b: Jet) -> Jet:
            self._switches.append(np.less(a[0], b[0]) if name == "min" else np.greater(a[0], b[0]))
            return self._either(self._switches[-1] | np.isnan(a[0]), a, b)

        return reduce(pick, arguments)
