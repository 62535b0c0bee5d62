"""Walking a formula's checked tree, for its value and its derivatives."""

import ast
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from itertools import cycle, pairwise
from math import pi
from typing import Any

import numpy as np

from camcad.geometry import jet
from camcad.geometry.jet import Array, Jet

_NEAR = 0.01  # How long before a root's argument or a divisor reaches zero that is noticed.


def _sine(x: Jet) -> Jet:
    return x.through(_wave(np.sin, np.cos, x[0]))


def _cosine(x: Jet) -> Jet:
    return x.through(_wave(np.cos, lambda angle: -np.sin(angle), x[0]))


def _wave(function: Callable[[Any], Any], slope: Callable[[Any], Any], at: Any) -> Iterator[Any]:
    yield (value := function(at))
    yield (rate := slope(at))
    yield -value
    yield -rate


def _is_fixed(x: Jet) -> bool:
    return not any(np.ndim(term) for term in x.terms) and not any(x.terms[1:])


def _power(base: Jet, exponent: Jet) -> Jet:
    if _is_fixed(exponent):
        return jet.power(base, float(exponent[0]))
    return (exponent * jet.log(base)).through(cycle([np.power(base[0], exponent[0])]))


def _quotient(top: Jet, bottom: Jet) -> Jet:
    """Divides the value itself, since 49 * (1 / 49) is not quite 1."""
    return Jet(np.divide(top[0], bottom[0]), *(top / bottom).terms[1:])


_COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
}
_SMOOTH: dict[str, Callable[..., Jet]] = {
    "sin": _sine,
    "cos": _cosine,
    "tan": lambda x: _sine(x) / _cosine(x),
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
OPERATORS = (
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow),
    *(ast.UAdd, ast.USub, ast.Not, ast.And, ast.Or),
    *_COMPARISONS,
)


def called(call: ast.Call) -> str:
    return call.func.id.lower() if isinstance(call.func, ast.Name) else ""


def chain(
    node: ast.expr, signs: tuple[type, ...] = (ast.operator,)
) -> tuple[ast.expr, list[tuple[ast.operator, ast.expr]]]:
    """a + b - c as a, then (+, b) and (-, c), so that a long series needs no deep recursion."""
    steps = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, signs):
        steps.append((node.op, node.right))
        node = node.left
    return node, steps[::-1]


class Walk:
    """`switches` collects booleans that flip wherever the formula may jump, kink or blow up."""

    def __init__(self, values: Mapping[str, Any], order: int, switches: list[Any] | None) -> None:
        self._values, self._order, self._switches = values, order, switches

    def value(self, node: ast.expr) -> Jet:
        match node:
            case ast.Constant(value=number):
                return self._jet(number)
            case ast.Name(id=name) if name in self._values:
                return self._jet(self._values[name])
            case ast.Name(id=name):
                return self._jet(pi if name.lower() == "pi" else self._values["phi"])
            case ast.BinOp():
                first, steps = chain(node)
                total = self.value(first)
                for sign, operand in steps:
                    total = self._combined(total, sign, self.value(operand))
                return total
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -self.value(operand)
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.value(operand)
            case ast.IfExp(test=test, body=body, orelse=other):
                return _either(self._truth(test), self.value(body), self.value(other))
            case ast.Call(args=arguments):
                return self._call(called(node), [self.value(part) for part in arguments])
        return Jet.constant(self._truth(node), self._order)

    def _jet(self, value: Any) -> Jet:
        return value if isinstance(value, Jet) else Jet.constant(np.float64(value), self._order)

    def _combined(self, left: Jet, sign: ast.operator, right: Jet) -> Jet:
        match sign:
            case ast.Add():
                return left + right
            case ast.Sub():
                return left - right
            case ast.Mult():
                return left * right
            case ast.Div():
                self._watch_pole(left, right)
                return _quotient(left, right)
        if _is_fixed(right) and right[0] % 1:
            self._watch_root(left)
        return _power(left, right)

    def _truth(self, node: ast.expr) -> Array:
        """1 or 0; or NaN where it rests on something with no value."""
        match node:
            case ast.Compare(left=left, ops=signs, comparators=others):
                pairs = pairwise(self.value(part)[0] for part in (left, *others))
                tests = [self._test(type(s), *pair) for s, pair in zip(signs, pairs, strict=True)]
                return reduce(_both, tests)
            case ast.BoolOp(op=ast.And(), values=parts):
                return reduce(_both, map(self._truth, parts))
            case ast.BoolOp(values=parts):
                return 1 - reduce(_both, [1 - self._truth(part) for part in parts])
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return 1 - self._truth(operand)
        return self._test(ast.NotEq, self.value(node)[0], 0.0)

    def _test(self, sign: type, left: Any, right: Any) -> Array:
        holds = _COMPARISONS[sign](left, right)
        self._watch(holds)
        return np.where(np.isnan(left) | np.isnan(right), np.nan, holds)

    def _call(self, name: str, arguments: list[Jet]) -> Jet:
        x = arguments[0]
        if name == "abs":
            return self._extreme(ast.Gt, [x, -x])
        if name in ("min", "max"):
            return self._extreme(ast.Lt if name == "min" else ast.Gt, arguments)
        if name == "atan2":
            self._watch(x[0] < 0)
        elif name == "tan":
            self._watch(np.cos(x[0]) < 0)
        elif name == "sqrt":
            self._watch_root(x)
        elif name == "hypot":
            self._watch_root(x * x + arguments[1] * arguments[1])
        elif name in ("asin", "acos"):
            self._watch_root(1 - x * x)
        return _SMOOTH[name](*arguments)

    def _extreme(self, sign: type, arguments: list[Jet]) -> Jet:
        return reduce(lambda a, b: _either(self._test(sign, a[0], b[0]), a, b), arguments)

    def _watch(self, switch: Any) -> None:
        if self._switches is not None:
            self._switches.append(switch)

    def _watch_root(self, argument: Jet) -> None:
        """A root kinks where its argument falls to zero and turns back."""
        if argument.order:
            self._watch(argument[0] + _NEAR * argument[1] < 0)

    def _watch_pole(self, top: Jet, bottom: Jet) -> None:
        """A quotient blows up where its bottom reaches zero well before its top does."""
        if bottom.order and not _is_fixed(bottom):
            closing = bottom[0] * (bottom[0] + _NEAR * bottom[1]) < 0
            self._watch(closing & (np.abs(top[0] * bottom[1]) > 100 * np.abs(bottom[0] * top[1])))


def _both(first: Array, second: Array) -> Array:
    return np.where((first == 0) | (second == 0), 0.0, first * second)


def _either(truth: Array, yes: Jet, no: Jet) -> Jet:
    doubt = 0 * truth  # NaN where the condition has no value.
    if np.ndim(truth):
        return jet.choose(truth == 1, yes, no) + doubt
    return (yes if truth == 1 else no) + doubt
