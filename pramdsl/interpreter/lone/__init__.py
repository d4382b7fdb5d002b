"""The rest of a loop that one processor runs, as one Python function.

A loop is *plain* if it only branches, loops, asserts and assigns, on numbers, truth values,
characters and nil, in variables and in cells:

    while j > 0 and A[j] > key do
        A[j + 1] := A[j]
        j := j − 1

Once such a loop has taken a few turns, `translator` writes it out in Python, and `attempt` runs
that on the side: on copies of the variables, and with the writes to arrays kept in `drafts`. If
the loop ends well, its results and its steps are handed to the machine all at once. If it meets
anything unusual, such as a fault, a limit or a set, the attempt is forgotten and the engine takes
the same turns itself. So no error is ever reported from here, and a run that is being watched
makes no attempt at all.
"""
