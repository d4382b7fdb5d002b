"""Buffers from texts in which `‸` marks the cursor."""

from pramdsl.editor.buffer import Buffer


def buffer(text, folder=None):
    return Buffer(text, str(folder / "main.pram") if folder else "Untitled-1", folder)


def at_cursor(text, folder=None):
    return buffer(text.replace("‸", ""), folder), text.index("‸")
