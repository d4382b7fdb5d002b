"""Settles which variables of a listing are shared, and which of them it shows.

An `output e` in each turn of a loop gives an array.
"""

import re
from itertools import takewhile

from pramdsl.diagnostics import PramWarning
from pramdsl.suggestions import nearest
from pramdsl.syntax import nodes
from pramdsl.syntax.completion.draft import Draft
from pramdsl.syntax.completion.entry import is_recursive
from pramdsl.syntax.completion.usage import Usage, Usages
from pramdsl.syntax.nodes import names_in, walk
from pramdsl.syntax.resolve.namespace import names_written
from pramdsl.vocabulary import SIZES


def share_borrowed(draft: Draft, usages: Usages) -> set[str]:
    """What one procedure assigns and another reads first, the two have in common.

    Each call of a recursive procedure keeps its own numbers, though.
    """
    file, shared = draft.file, set()
    recursive = {each.name for each in file.procedures if is_recursive(each, file)}
    for usage in usages.shared.values():
        is_common = usage.is_borrowed and usage.writers and len(usage.users) > 1
        is_shareable = usage.rank or not usage.writers & recursive
        if is_common and is_shareable and usage.name not in names_in(*file.inputs):
            draft.share(usage.name, usage.writers)
            shared.add(usage.name)
    return shared


def add_outputs(draft: Draft, usages: Usages, shared: set[str]) -> None:
    """The result, and the shared variables that are assigned. `shared` are those made so above."""
    names, inputs, once = draft.results, names_in(*draft.file.inputs), draft.once
    for usage in usages.shared.values():
        name = usage.name
        # An output is shared everywhere, so a name that some pardo keeps private cannot be one.
        if name in usages.private or not (usage.writers or usage.is_assigned):
            continue
        is_main = usage.is_assigned or name in (*inputs, *shared)
        # An entry that returns nothing leaves its result in variables of its own.
        is_result = not draft.results and usage.writers & once and name not in usages.declared
        is_size = name in SIZES and not usage.rank and (name in inputs or not is_main)
        if (is_main or is_result) and not is_size:
            if not is_main or name in draft.outliving:
                draft.share(name, usage.writers & once)
            names.append(name)
    for usage in usages.private.values():
        is_lost = not usage.is_read and usage.writers and usage.writers <= once
        is_free = usage.name not in (*usages.shared, *usages.declared)
        if is_lost and is_free and _is_meant_for_all(usage, draft):
            draft.share(usage.name, usage.writers)
            names.append(usage.name)
    _doubt_spellings(draft, usages, names)
    if names := [name for name in dict.fromkeys(names) if name[0] != "_"]:
        draft.add(f"Output: {', '.join(names)}", "the listing does not name its outputs")


def _doubt_spellings(draft: Draft, usages: Usages, outputs: list[str]) -> None:
    """As an output, a misspelt name on the left of `:=` would draw no `lost-write`."""
    met = usages.shared | usages.private
    for node in walk((*draft.file.body, *draft.file.procedures)):
        for name, _ in names_written(node):
            earlier = list(takewhile(name.text.__ne__, met))
            is_unread = name.text in outputs and name.text in met and not met[name.text].is_read
            near = nearest(name.text, earlier) if is_unread else None
            # `sum2` beside `sum1` or `sum` is a name of its own.
            if near and not re.search(r"[\d'_]", near + name.text):
                message = f"`{name.text}` is never read, so it is taken for an output"
                hint = f"did you mean `{near}`?"
                draft.notes.append(PramWarning("lost-write", message, name.span, hint=hint))


def _is_meant_for_all(usage: Usage, draft: Draft) -> bool:
    """In a program that is whole but for its outputs, `x := A[i]` may just show a read."""
    models = (each.value for each in draft.file.items("Model") if isinstance(each, nodes.Text))
    may_collide = any("ew" not in model.lower() for model in models)
    return usage.is_guarded or may_collide or draft.file.is_as_found
