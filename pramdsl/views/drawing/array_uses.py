"""Which arrays hold pointers, as far as a program's text can tell.

The values alone cannot: `[3, 1, 4, 1]` may be four numbers to add, or four links. So this infers
types by unification, as if each set of subscripts were a type. In

    for i := 1 to n pardo
        j := next[i]
        rank[i] := rank[i] + rank[j]

the subscripts of `rank` have the type of i and that of j. So the cells of `next` have the type of
its own subscripts, and it *holds pointers*. They are also *followed*, since one of them reaches the
subscript of a read. The result of arithmetic has a type of its own.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import TypeAlias

from pramdsl.interpreter.compiler import symbol_of, symbols_in, unchain
from pramdsl.syntax import nodes

#: What has a type: a variable, a procedure's result, or the cells or the subscripts of either.
_Place: TypeAlias = Hashable


class ArrayUses:
    def __init__(self, program: nodes.Program) -> None:
        self._procedures = program.procedures
        self._leaders: dict[_Place, _Place] = {}
        #: The places that each place takes its values from.
        self._sources: defaultdict[_Place, set[_Place]] = defaultdict(set)
        self._followed: set[_Place] = set()
        self._members: list[nodes.Symbol] = []
        for owner, body in _reachable(program):
            targets = set()
            for node in nodes.walk(body):
                if isinstance(node, nodes.Assign):
                    targets |= set(map(id, _parts(node.target)))
                self._note(node, owner, is_read=id(node) not in targets)
        pending = list(self._followed)
        while pending:
            earlier = self._sources[pending.pop()] - self._followed
            self._followed |= earlier
            pending += earlier

    def holds_pointers(self, array: nodes.Symbol) -> bool:
        return self._type((array, "cells")) == self._type((array, "subscripts"))

    def holds_subscripts(self, array: nodes.Symbol) -> bool:
        return (array, "cells") in self._followed

    def is_followed(self, array: nodes.Symbol) -> bool:
        return self.holds_pointers(array) and self.holds_subscripts(array)

    def share_subscripts(self, one: nodes.Symbol, other: nodes.Symbol) -> bool:
        return self._type((one, "subscripts")) == self._type((other, "subscripts"))

    def is_over_members(self, array: nodes.Symbol) -> bool:
        """Whether a variable like the v of `v ∈ V(G)` has the type of its subscripts."""
        return self._type((array, "subscripts")) in map(self._type, self._members)

    def _note(self, node: nodes.Node, owner: str | None, is_read: bool) -> None:
        match node:
            case nodes.Subscript(base=nodes.Name() as array, indices=indices):
                places = [place for index in indices for place in _places(index)]
                self._followed.update(places if is_read else ())
                for place in places if len(indices) == 1 else ():
                    self._unify((symbol_of(array), "subscripts"), place)
            case nodes.Assign(target=target, value=value):
                if len(_parts(target)) == len(_parts(value)):
                    for left, right in zip(_parts(target), _parts(value), strict=True):
                        self._assign(_places(left), _places(right))
            case nodes.Comparison(operators=("=",) | ("≠",), operands=(left, right)):
                for one in _places(left):
                    for other in _places(right):
                        self._unify(one, other)
            case nodes.Call(callee=nodes.ProcedureName(key=key), arguments=arguments):
                parameters = self._procedures[key].parameters
                for name, argument in zip(parameters, arguments, strict=False):
                    self._assign(_places(name), _places(argument))
                    # An array is passed by reference, so its caller's uses are the callee's too.
                    for place in _places(argument):
                        self._sources[place, "cells"].add((symbol_of(name), "cells"))
            case nodes.Return(value=nodes.Expression() as value):
                self._assign([owner], _places(value))
            case nodes.Members(pattern=pattern):
                self._members += symbols_in(pattern)

    def _assign(self, targets: list[_Place], values: list[_Place]) -> None:
        """Either side may be a whole array."""
        for target in targets:
            for value in values:
                for one, other in (target, value), ((target, "cells"), (value, "cells")):
                    self._unify(one, other)
                    self._sources[one].add(other)
                self._unify((target, "subscripts"), (value, "subscripts"))

    def _unify(self, one: _Place, other: _Place) -> None:
        self._leaders[self._type(one)] = self._type(other)

    def _type(self, place: _Place) -> _Place:
        while (leader := self._leaders.get(place, place)) != place:
            place = leader
        return place


def _reachable(program: nodes.Program) -> Iterator[tuple[str | None, nodes.Block]]:
    """The main body and the procedures that it calls. Those of its checks are left out."""
    keys: list[str | None] = [None]
    for key in keys:
        body = program.body if key is None else program.procedures[key].body
        yield key, body
        named = {node.key for node in nodes.walk(body) if isinstance(node, nodes.ProcedureName)}
        keys += sorted(named.difference(keys))


def _parts(node: nodes.Expression) -> tuple[nodes.Expression, ...]:
    return node.parts if isinstance(node, nodes.TupleOf) else (node,)


def _places(node: nodes.Expression) -> list[_Place]:
    """Where the value of an expression may have come from, unchanged."""
    match node:
        case nodes.Name():
            return [symbol_of(node)]
        case nodes.Subscript():
            return [(place, "cells") for place in _places(unchain(node)[0])]
        case nodes.Call(callee=nodes.ProcedureName(key=key)):
            return [key]
        case nodes.Conditional(then=then, otherwise=otherwise):
            return _places(then) + _places(otherwise)
        case nodes.Builtin(name="min" | "max" | "broadcast", arguments=arguments):
            return [place for argument in arguments for place in _places(argument)]
        case nodes.Reduction(operator="min" | "max", element=element):
            return _places(element)
    return []
