"""Supplies what a listing leaves unsaid: the call of its procedure, its inputs and its outputs.

    Sum(A)                              Input: A[1..n]
        if n = 1 then return A[1]       Output: result
        …                               procedure Sum(A[1..n])
                                            …
                                        result := Sum(A)

Nothing here knows what a name means. The resolver is tried on a draft in which each unknown name is
an input, and the tree that it gives shows how each is used. The missing lines are then written and
parsed like any others, so the program that runs is the one that `pram fmt` prints.
"""

from pramdsl.syntax import nodes
from pramdsl.syntax.assumption import is_found
from pramdsl.syntax.completion.entry import Title
from pramdsl.syntax.completion.request import Request
from pramdsl.syntax.loader import Module
from pramdsl.syntax.resolve.program import Resolver


def completed(modules: list[Module], request: Request) -> nodes.Program:
    file = modules[0].tree
    title = Title.called_in(file)
    is_whole = file.has("Input") and file.has("Output") and bool(file.body)
    is_whole = is_whole and not is_found(modules[0].source)
    if (is_whole and not title and not request.call) or _is_library(modules[0], request):
        return Resolver(modules).program()
    from pramdsl.syntax.completion.listing import complete

    return complete(modules, request)


def _is_library(module: Module, request: Request) -> bool:
    return (module.is_bundled or request.is_library) and not module.tree.body and not request.call
