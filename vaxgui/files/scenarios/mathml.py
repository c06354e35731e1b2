"""Formulas in Python's notation as the MathML that SBML uses. They are parsed, never run."""

import ast
from xml.etree.ElementTree import Element, SubElement

_OPERATORS = {
    ast.Add: "plus",
    ast.Sub: "minus",
    ast.USub: "minus",
    ast.Mult: "times",
    ast.Div: "divide",
    ast.Lt: "lt",
    ast.GtE: "geq",
}
_TIME = {"encoding": "text", "definitionURL": "http://www.sbml.org/sbml/symbols/time"}


def mathml(formula: str) -> Element:
    """`piecewise(a, when_a, b, when_b, …, otherwise)` takes the first value that applies."""
    root = Element("math", xmlns="http://www.w3.org/1998/Math/MathML")
    _append(root, ast.parse(formula, mode="eval").body)
    return root


def _append(parent: Element, node: ast.expr) -> None:
    match node:
        case ast.Constant(value):
            mantissa, _, exponent = repr(value).partition("e")
            number = SubElement(parent, "cn", {"type": "e-notation"} if exponent else {})
            number.text = mantissa
            if exponent:
                SubElement(number, "sep").tail = str(int(exponent))
        case ast.Name("time"):
            SubElement(parent, "csymbol", _TIME).text = "time"
        case ast.Name("pi"):
            SubElement(parent, "pi")
        case ast.Name(name):
            SubElement(parent, "ci").text = name
        case ast.BinOp(left, operator, right) | ast.Compare(left, [operator], [right]):
            _apply(parent, _OPERATORS[type(operator)], [left, right])
        case ast.UnaryOp(sign, operand):
            _apply(parent, _OPERATORS[type(sign)], [operand])
        case ast.Call(ast.Name("piecewise"), parts):
            pieces = SubElement(parent, "piecewise")
            for first in range(0, len(parts), 2):
                pair = parts[first : first + 2]
                piece = SubElement(pieces, "piece" if len(pair) == 2 else "otherwise")
                for part in pair:
                    _append(piece, part)
        case ast.Call(ast.Name(function), arguments):
            _apply(parent, function, arguments)
        case _:
            raise ValueError(f"There is no MathML for {ast.unparse(node)}.")


def _apply(parent: Element, function: str, arguments: list[ast.expr]) -> None:
    applied = SubElement(parent, "apply")
    SubElement(applied, function)
    for argument in arguments:
        _append(applied, argument)
