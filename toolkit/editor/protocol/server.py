"""Keeps the editor's files, passes its requests to a service, and publishes the service's diagnostics."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from toolkit.editor.protocol import answers
from toolkit.editor.protocol.background import Background, Job
from toolkit.editor.protocol.buffers import OpenFile, Places, name_of
from toolkit.editor.service import Desk, Refusal, Service
from toolkit.text.catalogue import LANGUAGES, speaking
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document
from toolkit.text.fixes import Edit, fixes_of
from toolkit.text.joined import in_its_file
from toolkit.version import VERSION

_SECTION = "toolkit"  # of the editor's settings


class EditorServer:
    """With no `language`, it speaks that of the editor."""

    def __init__(self, service: Service, language: str | None) -> None:
        self.connection = LanguageServer("toolkit", VERSION)
        self._service = service
        self._language = language
        self._files: dict[str, OpenFile] = {}  # by name, the last edited first
        self._first_settings: dict[str, Any] = {}
        self._settings: dict[str, Any] = {}
        self._published: dict[str, tuple[str, Sequence[Diagnostic]]] = {}  # by name, with the URI
        self._closed: set[str] = set()  # since the last edit. Nothing is said of them, even for a partner's sake
        self._background = Background()

    def listen(self) -> None:
        # pygls's own copy of a file would end a line at a form feed.
        for method in (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE):
            del self.connection.protocol.fm.builtin_features[method]
        self._on(types.INITIALIZE, self._initialize)
        self._on(types.INITIALIZED, self._greet)
        self._on(types.SHUTDOWN, lambda _: self._background.stop())
        self._on(types.TEXT_DOCUMENT_DID_OPEN, self._open)
        self._on(types.TEXT_DOCUMENT_DID_CHANGE, self._change)
        self._on(types.TEXT_DOCUMENT_DID_CLOSE, self._close)
        self._on(types.TEXT_DOCUMENT_DID_SAVE, lambda _: self._analyse())
        self._on(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, lambda _: self._analyse())
        self._on(types.WORKSPACE_DID_CHANGE_CONFIGURATION, self._configure)
        quick_fixes = types.CodeActionOptions([types.CodeActionKind.QuickFix])
        legend = types.SemanticTokensLegend(answers.COLOUR_KINDS, [])
        triggers = types.CompletionOptions(list(self._service.completion_triggers))
        self._offer("diagnostics", types.TEXT_DOCUMENT_CODE_ACTION, self._fixes, quick_fixes)
        self._offer("colours", types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, self._colours, legend)
        self._offer("folds", types.TEXT_DOCUMENT_FOLDING_RANGE, self._folds)
        self._offer("outline", types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, self._outline)
        self._offer("completions", types.TEXT_DOCUMENT_COMPLETION, self._completions, triggers)
        self._offer("hover", types.TEXT_DOCUMENT_HOVER, self._hover)
        self._offer("definitions", types.TEXT_DOCUMENT_DEFINITION, self._definitions)
        self._offer("references", types.TEXT_DOCUMENT_REFERENCES, self._references)
        self._offer("renamable", types.TEXT_DOCUMENT_PREPARE_RENAME, self._renamable)
        self._offer("rename", types.TEXT_DOCUMENT_RENAME, self._rename, types.RenameOptions(prepare_provider=True))

    def _on(self, method: str, handler: Callable[[Any], object], options: object = None) -> None:
        def handle(params: Any) -> object:
            try:
                with speaking(self._language):
                    return handler(params)
            except Refusal as refusal:
                raise JsonRpcException(str(refusal), types.LSPErrorCodes.RequestFailed.value) from None

        self.connection.feature(method, options)(handle)

    def _offer(self, ability: str, method: str, answer: Callable[[Any, Document], object], options: Any = None) -> None:
        """If the service has that ability. Nothing is said of a file that is not open."""

        def handle(params: Any) -> object:
            file = self._files.get(name_of(params.text_document.uri))
            return answer(params, file.document) if file else None

        if getattr(type(self._service), ability) is not getattr(Service, ability):
            self._on(method, handle, options)

    # The editor's state

    @property
    def _places(self) -> Places:
        return Places(self._files, self.connection.workspace.position_encoding or "utf-16")

    @property
    def _desk(self) -> Desk:
        workspace = self.connection.workspace
        return Desk(
            {name: file.document for name, file in self._files.items()},
            {name: file.language_id for name, file in self._files.items()},
            self._first_settings | self._settings,
            [name_of(uri) for uri in [*workspace.folders] or [workspace.root_uri] if uri],
        )

    def _client_has(self, capability: str) -> Any:
        found = self.connection.client_capabilities.text_document
        for name in capability.split("."):
            found = getattr(found, name, None)
        return found

    def _initialize(self, params: types.InitializeParams) -> None:
        locale = (params.locale or "")[:2].lower()
        self._language = self._language or (locale if locale in LANGUAGES else None)
        self._first_settings = _section_of(params.initialization_options)

    def _greet(self, params: types.InitializedParams) -> None:
        if greeting := self._service.greeting():
            self.connection.window_show_message(types.ShowMessageParams(types.MessageType.Info, greeting))

    def _configure(self, params: types.DidChangeConfigurationParams) -> None:
        self._settings = _section_of(params.settings)
        self._analyse()

    def _open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        self._keep(OpenFile(item.uri, item.language_id, item.version, item.text))

    def _change(self, params: types.DidChangeTextDocumentParams) -> None:
        if file := self._files.get(name_of(params.text_document.uri)):
            for change in params.content_changes:
                file = file.changed(change, params.text_document.version, self._places.encoding)
            self._keep(file)

    def _keep(self, file: OpenFile) -> None:
        self._files = {file.document.name: file} | self._without(file.uri)
        self._closed = set()
        self._analyse()

    def _close(self, params: types.DidCloseTextDocumentParams) -> None:
        self._files = self._without(params.text_document.uri)
        self._closed.add(name_of(params.text_document.uri))
        self._analyse()

    def _without(self, uri: str) -> dict[str, OpenFile]:
        closed = name_of(uri)
        return {name: file for name, file in self._files.items() if name != closed}

    # Diagnostics

    def _analyse(self) -> None:
        self._background.start(self._analysis(self._desk, self._places))

    def _analysis(self, desk: Desk, places: Places) -> Job:
        outdated = {name: uri for name, (uri, _) in self._published.items()}
        for name, diagnostics in self._service.diagnostics(desk):
            outdated.pop(name, None)
            yield partial(self._publish, places, name, places.uri(name), [] if name in self._closed else diagnostics)
        for name, uri in outdated.items():
            yield partial(self._publish, places, name, uri, [])

    def _publish(self, places: Places, name: str, uri: str, diagnostics: Sequence[Diagnostic]) -> None:
        file = places.files.get(name)
        if file or diagnostics:
            self._published[name] = uri, diagnostics
        elif not self._published.pop(name, None):
            return
        told = [answers.lsp_diagnostic(places, each) for each in diagnostics]
        params = types.PublishDiagnosticsParams(uri, told, file.version if file else None)
        self.connection.text_document_publish_diagnostics(params)

    def _fixes(self, params: types.CodeActionParams, document: Document) -> list[types.CodeAction]:
        """For the diagnostics on the lines that are asked about."""
        actions = []
        _, diagnostics = self._published.get(document.name, ("", ()))
        for diagnostic in diagnostics:
            told = answers.lsp_diagnostic(self._places, diagnostic)
            if told.range.start.line <= params.range.end.line and params.range.start.line <= told.range.end.line:
                actions += [
                    types.CodeAction(
                        title, types.CodeActionKind.QuickFix, [told], edit=answers.lsp_edits(self._places, edits)
                    )
                    for title, edits in fixes_of(diagnostic)
                    if self._are_current(edits)
                ]
        return actions

    def _are_current(self, edits: Iterable[Edit]) -> bool:
        edited = (in_its_file(span).document for span, _ in edits)
        return all(each.text == self._files[each.name].document.text for each in edited if each.name in self._files)

    # Requests

    def _at(self, params: Any, document: Document) -> tuple[Desk, Document, int]:
        return self._desk, document, self._places.offset(document, params.position)

    def _colours(self, params: types.SemanticTokensParams, document: Document) -> types.SemanticTokens:
        return answers.lsp_colours(self._places, self._service.colours(self._desk, document))

    def _folds(self, params: types.FoldingRangeParams, document: Document) -> list[types.FoldingRange]:
        return answers.lsp_folds(self._service.folds(self._desk, document))

    def _outline(self, params: types.DocumentSymbolParams, document: Document) -> list[object]:
        is_nested = self._client_has("document_symbol.hierarchical_document_symbol_support")
        spell = answers.lsp_symbol if is_nested else answers.lsp_flat_symbol
        return [spell(self._places, each) for each in self._service.outline(self._desk, document)]

    def _completions(self, params: types.CompletionParams, document: Document) -> list[types.CompletionItem]:
        offers = self._service.completions(*self._at(params, document))
        return [answers.lsp_completion(self._places, each) for each in offers]

    def _hover(self, params: types.HoverParams, document: Document) -> types.Hover | None:
        takes_markdown = types.MarkupKind.Markdown in (self._client_has("hover.content_format") or ())
        hover = self._service.hover(*self._at(params, document))
        return answers.lsp_hover(self._places, hover, takes_markdown) if hover else None

    def _definitions(self, params: types.DefinitionParams, document: Document) -> list[types.Location]:
        return list(map(self._places.location, self._service.definitions(*self._at(params, document))))

    def _references(self, params: types.ReferenceParams, document: Document) -> list[types.Location]:
        found = self._service.references(*self._at(params, document), params.context.include_declaration)
        return list(map(self._places.location, found))

    def _renamable(self, params: types.PrepareRenameParams, document: Document) -> types.Range:
        return self._places.range(self._service.renamable(*self._at(params, document)))

    def _rename(self, params: types.RenameParams, document: Document) -> types.WorkspaceEdit:
        return answers.lsp_edits(self._places, self._service.rename(*self._at(params, document), params.new_name))


def _section_of(settings: object) -> dict[str, Any]:
    """Some editors send the section, and others what is in it."""
    section = settings.get(_SECTION, settings) if isinstance(settings, dict) else None
    return section if isinstance(section, dict) else {}
