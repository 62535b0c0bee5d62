"""Working out `parameters`, each of which may use the others."""

import keyword
from graphlib import CycleError, TopologicalSorter

from camcad.data.document import Node
from camcad.data.formula import FUNCTIONS, Formula
from camcad.data.schema import Named, Number, Reader
from camcad.errors import MechanismError

PARAMETERS = Named(Number("any"))


def read_parameters(node: Node, reader: Reader) -> None:
    """Fill `reader.parameters`. A mistaken one is reported once, not at each use."""
    values: dict[str, Node] = {}
    for name, key, value in PARAMETERS.entries(node, "parameters", reader):
        reader.broken_parameters.add(name)
        if not name.isidentifier() or keyword.iskeyword(name) or name in ("pi", "phi", *FUNCTIONS):
            reader.note(key.place, f"'{name}' cannot name a parameter in a formula; rename it")
        else:
            values[name] = value
    uses = {name: _names(value) & set(values) for name, value in values.items()}
    while True:
        try:
            order = list(TopologicalSorter({k: sorted(v) for k, v in uses.items()}).static_order())
            break
        except CycleError as error:
            circle = error.args[1][::-1]
            reader.note(
                values[circle[0]].place,
                f"parameters depend on each other in a circle ({' -> '.join(circle)}); give one "
                "of them a number",
            )
            uses = {k: v - set(circle) for k, v in uses.items() if k not in circle}
    for name in order:
        with reader.collecting(values[name].place, f"parameters.{name}: "):
            reader.parameters[name] = PARAMETERS.kind.read(values[name], name, reader)
            reader.broken_parameters.remove(name)


def _names(node: Node) -> set[str]:
    try:
        return Formula(node.value).names if isinstance(node.value, str) else set()
    except MechanismError:
        return set()
