"""The language server, and the extension that starts it in VS Code.

A `Buffer` is one version of an open file. `problems`, `lookup`, `completion` and `formatting` each
answer one question about it, in spans and plain text. Only `server` and `positions` know the
protocol, and only they need pygls.
"""
