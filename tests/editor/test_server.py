"""`pram lsp` in a process of its own, and the client of pygls on its standard streams."""

import asyncio
import sys
from collections import defaultdict
from unittest import mock

import pytest
from lsprotocol import types
from pygls.lsp.client import LanguageClient

from tests.cli.helper import COMMAND, pram


class Editor:
    def __init__(self, runner):
        self.runner, self.client = runner, LanguageClient("editor", "1")
        self.published = defaultdict(asyncio.Queue)

        @self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def keep(params):
            self.published[params.uri].put_nowait(params.diagnostics)

    def wait_for(self, coroutine):
        return self.runner.run(asyncio.wait_for(coroutine, 60))

    def diagnostics(self, uri):
        return list(self.wait_for(self.published[uri].get()))

    def open(self, uri, text):
        item = types.TextDocumentItem(uri, "pram", 1, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return self.diagnostics(uri)

    def change(self, uri, text):
        whole = types.TextDocumentContentChangeWholeDocument(text)
        document = types.VersionedTextDocumentIdentifier(2, uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [whole]))

    def ask(self, question, uri, line, column):
        params = getattr(types, f"{question.title()}Params")
        place = params(types.TextDocumentIdentifier(uri), types.Position(line, column))
        return self.wait_for(getattr(self.client, f"text_document_{question}_async")(place))


@pytest.fixture(scope="module")
def editor():
    with asyncio.Runner() as runner:
        editor = Editor(runner)
        client = editor.client
        client.server_exit = mock.AsyncMock()
        editor.wait_for(client.start_io(*COMMAND, "lsp", "--stdio"))
        editor.wait_for(client.initialize_async(types.InitializeParams(types.ClientCapabilities())))
        yield editor
        editor.wait_for(client.shutdown_async(None))
        client.exit(None)
        editor.wait_for(client.stop())
        (process,) = client.server_exit.await_args.args
        assert (process.returncode, editor.wait_for(process.stderr.read())) == (0, b"")


def ends(found):
    return found.start.line, found.start.character, found.end.line, found.end.character


def test_an_untitled_buffer_is_checked_as_it_changes_with_columns_in_utf_16(editor):
    uri, top = "untitled:Untitled-1", "Input: 𝒪, n /*\f*/\r\nOutput: x\r\nif n > 0 then\r\n"
    # The tab and ≤ are one unit each, and 𝒪 is two.
    (error,) = editor.open(uri, top + "\tx := 𝒪 ≤ typo\r\n")
    assert ends(error.range) == (3, 11, 3, 15)
    assert (error.code, error.severity) == ("unknown-name", types.DiagnosticSeverity.Error)
    editor.change(uri, top + "\tx := 𝒪 ≤ n\r\n")
    assert editor.diagnostics(uri) == []
    hover = editor.ask("hover", uri, 3, 11)
    assert ends(hover.range) == (3, 11, 3, 12) and "Input: n" in hover.contents.value
    place = editor.ask("definition", uri, 3, 999)
    assert (place.uri, ends(place.range)) == (uri, (0, 11, 0, 12))
    assert editor.ask("hover", uri, 99, 0) is None


def test_a_used_file_is_followed_and_checked_again_when_it_is_saved(editor, tmp_path):
    (folder := tmp_path / "my é").mkdir()
    main, used = (folder / "unsaved.pram").as_uri(), folder / "mine.pram"
    used.write_text("\nprocedure F(a): return b")
    (error,) = editor.open(main, "use mine\nOutput: x\nx := F(1)")
    link = error.related_information[0].location
    assert ends(error.range) == (0, 4, 0, 8)
    assert (link.uri, ends(link.range)) == (used.as_uri(), (1, 23, 1, 24))
    place = editor.ask("definition", main, 2, 5)
    assert (place.uri, ends(place.range)) == (used.as_uri(), (1, 10, 1, 11))
    used.write_text("procedure F(a): return a")
    saved = types.DidSaveTextDocumentParams(types.TextDocumentIdentifier(used.as_uri()))
    editor.client.text_document_did_save(saved)
    assert editor.diagnostics(main) == []


def test_completion_formatting_and_closing(editor):
    uri = "untitled:Untitled-2"
    document = types.TextDocumentIdentifier(uri)
    formatting = types.DocumentFormattingParams(document, types.FormattingOptions(4, True))
    assert editor.open(uri, "Input: 𝒪\r\nOutput: x\r\nx := 𝒪 \\le(")
    edits = {each.label: each.text_edit for each in editor.ask("completion", uri, 2, 11).items}
    assert (ends(edits["\\le"].range), edits["\\le"].new_text) == ((2, 8, 2, 11), "≤")
    assert not editor.wait_for(editor.client.text_document_formatting_async(formatting))
    editor.change(uri, "Input: n\r\nOutput: x\r\nx<-n  #𝒪")
    (edit,) = editor.wait_for(editor.client.text_document_formatting_async(formatting))
    assert ends(edit.range) == (0, 0, 2, 9)
    assert edit.new_text == "Input: n\r\nOutput: x\r\n\r\nx := n  // 𝒪\r\n"
    editor.client.text_document_did_close(types.DidCloseTextDocumentParams(document))
    assert editor.diagnostics(uri) == []


def test_without_pygls_the_error_says_what_to_install(monkeypatch):
    monkeypatch.delitem(sys.modules, "pramdsl.editor.server", raising=False)
    monkeypatch.setitem(sys.modules, "lsprotocol", None)
    done = pram("lsp")
    assert done.status == 2 and 'pip install "pygls' in done.err
