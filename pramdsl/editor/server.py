"""The Language Server Protocol, on pygls. This module is wiring only."""

import asyncio
from importlib.metadata import version
from pathlib import Path
from typing import BinaryIO

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path

from pramdsl.diagnostics import PramError, Span
from pramdsl.editor.buffer import Buffer
from pramdsl.editor.completion import Choice, choices_at
from pramdsl.editor.formatting import formatted
from pramdsl.editor.lookup import look_up
from pramdsl.editor.meanings import Meaning
from pramdsl.editor.positions import offset_of, range_of
from pramdsl.editor.problems import Problem, problems_of

#: The seconds without a keystroke after which a buffer is checked.
_PAUSE = 0.15
_KINDS = {
    "variable": types.CompletionItemKind.Variable,
    "procedure": types.CompletionItemKind.Function,
    "built-in": types.CompletionItemKind.Function,
    "file": types.CompletionItemKind.Module,
    "keyword": types.CompletionItemKind.Keyword,
    "symbol": types.CompletionItemKind.Operator,
}


class _Server(LanguageServer):
    def __init__(self) -> None:
        super().__init__("pram", version("pramdsl"), types.TextDocumentSyncKind.Full)
        self.buffers: dict[str, Buffer] = {}

    def refresh(self, uri: str, pause: float = 0) -> None:
        """Take in a document's text, and check it unless it has changed again after the pause."""
        document, path = self.workspace.get_text_document(uri), to_fs_path(uri)
        name, folder = (path, Path(path).parent) if path else (document.filename or uri, None)
        self.buffers[uri] = buffer = Buffer(document.source, name, folder)

        def check() -> None:
            if self.buffers.get(uri) is buffer:
                found = [self._diagnostic(each, uri) for each in problems_of(buffer)]
                self.publish(uri, found, document.version)

        asyncio.get_running_loop().call_later(pause, check)

    def publish(self, uri: str, found: list[types.Diagnostic], version: int | None = None) -> None:
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found, version))

    def place(self, uri: str, position: types.Position) -> tuple[Buffer, int]:
        buffer = self.buffers[uri]
        return buffer, offset_of(position, buffer.source, self.workspace.position_codec)

    def range(self, span: Span) -> types.Range:
        return range_of(span, self.workspace.position_codec)

    def location(self, span: Span, uri: str) -> types.Location:
        """A span in the document at `uri`, or in a file that it uses."""
        other = None if self.buffers[uri].owns(span) else from_fs_path(span.written.source.name)
        return types.Location(other or uri, self.range(span))

    def _diagnostic(self, problem: Problem, uri: str) -> types.Diagnostic:
        severities = types.DiagnosticSeverity
        return types.Diagnostic(
            self.range(problem.span),
            problem.text,
            severity=severities.Error if problem.is_error else severities.Warning,
            code=problem.code,
            source="pram",
            related_information=[
                types.DiagnosticRelatedInformation(self.location(note.span, uri), note.text)
                for note in problem.notes
            ],
        )


_server = _Server()


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    _server.start_io(requests, replies)


@_server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def _opened(server: _Server, params: types.DidOpenTextDocumentParams) -> None:
    server.refresh(params.text_document.uri)


@_server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def _changed(server: _Server, params: types.DidChangeTextDocumentParams) -> None:
    server.refresh(params.text_document.uri, _PAUSE)


@_server.feature(types.TEXT_DOCUMENT_DID_SAVE)
@_server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _saved(server: _Server, _: object) -> None:
    """A used file is read from the disk, so any buffer may now have other faults."""
    for uri in list(server.buffers):
        server.refresh(uri, _PAUSE)


@_server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def _closed(server: _Server, params: types.DidCloseTextDocumentParams) -> None:
    server.buffers.pop(params.text_document.uri, None)
    server.publish(params.text_document.uri, [])


@_server.feature(types.TEXT_DOCUMENT_HOVER)
def _hover(server: _Server, params: types.HoverParams) -> types.Hover | None:
    found = look_up(*server.place(params.text_document.uri, params.position))
    return types.Hover(_markup(found[1]), server.range(found[0])) if found else None


@_server.feature(types.TEXT_DOCUMENT_DEFINITION)
def _definition(server: _Server, params: types.DefinitionParams) -> types.Location | None:
    found = look_up(*server.place(params.text_document.uri, params.position))
    span = found[1].definition if found else None
    return server.location(span, params.text_document.uri) if span else None


@_server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["\\"]))
def _completion(server: _Server, params: types.CompletionParams) -> types.CompletionList:
    word, choices = choices_at(*server.place(params.text_document.uri, params.position))
    typed = server.range(word)

    def item(rank: int, choice: Choice) -> types.CompletionItem:
        item = types.CompletionItem(
            choice.label,
            kind=_KINDS[choice.kind],
            detail=choice.text or None,
            documentation=_markup(choice.meaning) if choice.meaning else None,
            sort_text=f"{rank:04}",
            filter_text=choice.label,
            text_edit=types.TextEdit(typed, choice.text or choice.label),
        )
        if choice.addition:
            offset, line = choice.addition
            place = server.range(Span(word.source, offset, offset))
            item.detail, item.additional_text_edits = line.strip(), [types.TextEdit(place, line)]
        return item

    # The first letter brings more choices, so until then the client has to ask again.
    return types.CompletionList(not word.text, [item(*each) for each in enumerate(choices)])


@_server.feature(types.TEXT_DOCUMENT_FORMATTING)
def _formatting(server: _Server, params: types.DocumentFormattingParams) -> list[types.TextEdit]:
    buffer = server.buffers[params.text_document.uri]
    try:
        text, old = formatted(buffer), buffer.source.text
    except PramError as error:
        message = f"Not formatted: {error.message}; {error.hint}"
        server.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))
        return []
    if text in (None, old.replace("\n", buffer.line_end)):
        return []
    return [types.TextEdit(server.range(Span(buffer.source, 0, len(old))), text or "")]


def _markup(meaning: Meaning) -> types.MarkupContent:
    return types.MarkupContent(types.MarkupKind.Markdown, meaning.markdown)
