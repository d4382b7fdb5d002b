"""Pictures of a run: its input graph, diagram or linked structure, with what the program chose.

`scenes` decides what there is to draw from the `shapes` of the inputs and outputs and from
`array_uses`, never from a name. `figure` has the two painters draw that with matplotlib, which no
other module imports, so that the trace page can find and lay out its picture with the rest.
"""
