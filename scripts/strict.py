"""Evaluates genfun's strict form with mpmath, which shares no code with genfun."""

import ast
import operator
from collections.abc import Callable, Mapping
from typing import Any

import mpmath as mp

Number = Any
Point = Mapping[str, Number]

mp.mp.dps = 30
SAME_NAMES = "exp log sqrt sin cos tan cot sec csc sinh cosh tanh coth erf erfc erfi zeta factorial binomial"
FUNCTIONS: dict[str, Callable[..., Number]] = {name: getattr(mp, name) for name in SAME_NAMES.split()} | {
    "abs": abs,
    "arcsin": mp.asin,
    "arccos": mp.acos,
    "arctan": mp.atan,
    "arsinh": mp.asinh,
    "arcosh": mp.acosh,
    "artanh": mp.atanh,
    "Ei": mp.ei,
    "Si": mp.si,
    "Ci": mp.ci,
    "Li": mp.polylog,
    "Gamma": lambda a, x=None: mp.gamma(a) if x is None else mp.gammainc(a, x),
    "psi": lambda k, x=None: mp.psi(0, k) if x is None else mp.psi(int(k), x),
    "AiryAi": mp.airyai,
    "AiryBi": mp.airybi,
    "AiryAiPrime": lambda x: mp.airyai(x, 1),
    "AiryBiPrime": lambda x: mp.airybi(x, 1),
    "BesselJ": mp.besselj,
    "BesselY": mp.bessely,
    "BesselI": mp.besseli,
    "BesselK": mp.besselk,
    "hypergeom": mp.hyper,
    "KummerU": mp.hyperu,
    "LegendreP": mp.legenp,
    "LegendreQ": mp.legenq,
    "EllipticK": mp.ellipk,
    "EllipticE": mp.ellipe,
    "LambertW": lambda x, branch=0: mp.lambertw(x, int(branch)),
}
CONSTANTS = {"pi": mp.pi, "e": mp.e, "gamma": mp.euler, "I": mp.j}
OPERATORS: dict[type[ast.operator], Callable[[Number, Number], Number]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
# The shorter of two rules of quadrature is enough where its estimate of the error is below this.
QUADRATURE_ERROR = 1e-20


def integral(function: Callable[[Number], Number], limits: list[Number]) -> Number:
    """By Gauss's rule, or by the slower tanh-sinh rule where an end is singular."""
    found, error = mp.quad(function, limits, method="gauss-legendre", maxdegree=3, error=True)
    return found if error < QUADRATURE_ERROR else mp.quad(function, limits)


def root_sum(term: Callable[[Number], Number], polynomial: Callable[[Number], Number], degree: int = 12) -> Number:
    """The sum over the roots of a polynomial of at most this degree."""
    coefficients = mp.chop(mp.taylor(polynomial, 0, degree))
    while not coefficients[-1]:
        coefficients.pop()
    return sum(term(root) for root in mp.polyroots(coefficients[::-1], maxsteps=200, extraprec=100))


def evaluate(tree: ast.expr, point: Point) -> Number:
    """The value of a syntax tree."""

    def bound(body: ast.expr, letter: str) -> Callable[[Number], Number]:
        return lambda x: evaluate(body, {**point, letter: x})

    match tree:
        case ast.Constant(number):
            return mp.mpf(str(number))
        case ast.Name(name):
            return point[name] if name in point else CONSTANTS[name]
        case ast.List(entries):
            return [evaluate(entry, point) for entry in entries]
        case ast.UnaryOp(ast.USub(), operand):
            return -evaluate(operand, point)
        case ast.BinOp(left, sign, right):
            return OPERATORS[type(sign)](evaluate(left, point), evaluate(right, point))
        case ast.Call(ast.Name("int"), [body, ast.Name(letter), *limits]):
            return integral(bound(body, letter), [evaluate(limit, point) for limit in limits])
        case ast.Call(ast.Name("RootOf"), [body, ast.Name(letter), near]):
            return mp.findroot(bound(body, letter), evaluate(near, point))
        case ast.Call(ast.Name("rootsum"), [body, ast.Name(letter), polynomial]):
            return root_sum(bound(body, letter), bound(polynomial, letter))
        case ast.Call(ast.Name(name), arguments):
            return FUNCTIONS[name](*(evaluate(argument, point) for argument in arguments))
    raise ValueError(f"not in the strict form: {ast.unparse(tree)}")


def value(text: str, **point: Number) -> Number:
    """The value of an expression, where its letters have these values."""
    return evaluate(ast.parse(text.replace("^", "**").strip(), mode="eval").body, point)
