"""The `canada` command. Each action imports its own passes, so that the others start sooner."""

from __future__ import annotations

import argparse
import contextvars
import io
import os
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import toolkit
from toolkit import Diagnostic, Document

from . import syntax
from .wording import LANG_HELP, LANGUAGES, file_error, language_in, lend_catalogue, say, speaking, translated

if TYPE_CHECKING:
    from .program import Subprogram
    from .scopes import Scope


def _show(lines: Iterable[str]) -> None:
    sys.stdout.writelines(line + "\n" for line in lines)


def _checked(source: Document) -> tuple[Subprogram, Scope]:
    from .check import check

    errors: list[Diagnostic] = []
    result = check(syntax.parse(source, errors), errors)
    syntax.stop_on(errors)
    return result


def _tokens(source: Document, options: Namespace) -> None:
    tokens = syntax.tokens(source)
    if options.format == "json":
        print("[" + ",\n ".join(token.to_json() for token in tokens) + "]")
    else:
        _show(token.pretty() for token in tokens)


def _parse(source: Document, options: Namespace) -> None:
    errors: list[Diagnostic] = []
    tree = syntax.parse(source, errors)
    syntax.stop_on(errors)
    match options.format:
        case "text":
            _show(tree.lines())
        case "json":
            print(tree.to_json())
        case "dot":
            print(tree.to_dot())


def _check(source: Document, options: Namespace) -> None:
    _, scope = _checked(source)
    if options.symbols:
        _show(scope.lines())


def _run(source: Document, options: Namespace) -> None:
    from .to_python import to_python

    code = to_python(_checked(source)[0])
    if options.emit:
        print(code, end="")
        return
    try:
        compiled = compile(code, f"<{source.name} as Python>", "exec")
    except IndentationError:
        raise toolkit.InputError(
            Diagnostic(say("subprograms nest too deeply for Python"), help=say("use `canada build`"))
        ) from None
    exec(compiled, {"__name__": "__main__"})


def _build(source: Document, options: Namespace) -> None:
    from .to_c import to_c

    code = to_c(_checked(source)[0])
    if options.emit:
        print(code, end="")
        return
    target = Path(options.output or Path(source.name).stem)
    if target.exists() and (target.samefile(source.name) or not target.is_file()):
        raise toolkit.FileError(
            Diagnostic(say("will not write over {path}", path=target), help=say("name the program with -o"))
        )
    _compile_c(code, target)


def _compile_c(code: str, target: Path) -> None:
    import shlex
    import shutil
    import subprocess
    import tempfile

    compiler = shlex.split(os.environ.get("CC", "")) or ["cc"]
    if not shutil.which(compiler[0]):
        raise toolkit.InputError(
            Diagnostic(say("no C compiler was found"), help=say("install gcc or clang, or use `canada run`"))
        )
    try:
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:  # the program appears whole, or not at all
            draft = Path(folder, "program")
            command = [*compiler, "-O1", "-w", "-pthread", "-x", "c", "-", "-o", str(draft)]
            if subprocess.run(command, input=code.encode()).returncode:
                raise toolkit.InputError(Diagnostic(say("the C compiler failed")))
            draft.replace(target)
    except OSError as error:
        raise file_error("write", target, error) from None


def _serve() -> None:
    def check(source: Document) -> None:
        _checked(source)

    sys.setrecursionlimit(20_000)  # the server's threads have a large stack too
    try:
        toolkit.serve_language(syntax.parser(), check=check)
    except toolkit.ToolkitError as error:
        sys.exit(str(error))


def _arguments() -> argparse.ArgumentParser:
    arguments = argparse.ArgumentParser(prog="canada", description=say("A compiler for canAda, a subset of Ada."))
    arguments.add_argument("--lang", choices=LANGUAGES, help=translated(LANG_HELP))
    commands = arguments.add_subparsers(required=True, metavar=say("COMMAND"))

    def command(action: Callable[[Document, Namespace], None], summary: str) -> argparse.ArgumentParser:
        parser = commands.add_parser(action.__name__.removeprefix("_"), help=summary, description=summary)
        parser.add_argument("file", metavar=say("FILE"))
        parser.add_argument(
            "--encoding", metavar=say("NAME"), help=say("instead of the one that is detected or guessed")
        )
        parser.add_argument("--raw", action="store_true", help=say("keep line ends and stray bytes as they are"))
        parser.add_argument("--lang", choices=LANGUAGES, help=translated(LANG_HELP))
        parser.set_defaults(action=action)
        return parser

    command(_tokens, say("list the tokens")).add_argument("--format", choices=["text", "json"], default="text")
    command(_parse, say("print the abstract tree")).add_argument(
        "--format", choices=["text", "json", "dot"], default="text"
    )
    command(_check, say("report every error of names and types")).add_argument(
        "--symbols", action="store_true", help=say("print the symbol tables")
    )
    command(_run, say("compile to Python, and run")).add_argument(
        "--emit", action="store_true", help=say("print the Python instead")
    )
    build = command(_build, say("compile to a native program, through C"))
    build.add_argument("--emit", action="store_true", help=say("print the C instead"))
    build.add_argument(
        "-o", "--output", metavar=say("PROGRAM"), help=say("by default, the file's name without its extension")
    )
    summary = say("serve an editor, as a language server")
    lsp = commands.add_parser("lsp", help=summary, description=summary)
    lsp.add_argument("--stdio", action="store_true", help=say("Changes nothing; some editors pass it."))
    lsp.add_argument("--lang", choices=LANGUAGES, help=translated(LANG_HELP))
    lsp.set_defaults(action=_serve)
    return arguments


def _status(options: Namespace) -> int | str | None:
    try:
        source = toolkit.read(
            options.file, options.encoding, raw=options.raw, on_guess=lambda note: print(note, file=sys.stderr)
        )
        options.action(source, options)
        sys.stdout.flush()
    except toolkit.ToolkitError as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, toolkit.FileError) else 1
    except RecursionError:
        return f"{options.file}: error: " + say("this program nests too deeply")
    except SystemExit as stop:  # a run-time error
        return stop.code
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return 1
    return 0


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # ASCII only means that no locale was chosen, and it cannot draw a tree.
        sys.stdout.reconfigure(encoding="utf-8" if sys.stdout.encoding == "ascii" else None, errors="toolkit")
    lend_catalogue(argparse)
    with speaking(language_in(sys.argv[1:])):
        options = _arguments().parse_args()
        if options.action is _serve:
            _serve()
            return
        context = contextvars.copy_context()  # it holds the language, which a new thread would not know
    # The passes recurse as deep as the program nests, so they get a thread with a large stack.
    sys.setrecursionlimit(200_000)
    threading.stack_size(256 << 20)
    statuses: list[int | str | None] = []
    worker = threading.Thread(target=lambda: statuses.append(context.run(_status, options)), daemon=True)
    worker.start()
    try:
        worker.join()
    except KeyboardInterrupt:
        os._exit(130)
    sys.exit(statuses[0] if statuses else 1)
