import os
import re
import signal
import subprocess
import sys
import sysconfig

import pytest

from tests.support import SPECS, hear_ctrl_c
from toolkit.cli import terminal
from toolkit.cli.group import COMMANDS

TOOLKIT = [sys.executable, "-m", "toolkit"]
COLOUR = re.compile(r"\x1b\[[\d;]*m")


def on_a_terminal(*arguments, **variables):
    main, child = pytest.importorskip("pty").openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables}
    with subprocess.Popen([*TOOLKIT, *map(str, arguments)], stdout=child, stderr=child, env=environment):
        os.close(child)
        output = b""
        with os.fdopen(main, "rb", buffering=0) as screen, pytest.raises(OSError):  # which is how a terminal ends
            while chunk := screen.read(4096):
                output += chunk
    return output.decode().replace("\r\n", "\n")


@pytest.mark.parametrize("command", ["check", "analyze"])
def test_colour_is_only_for_a_terminal(command, quick):
    arguments = command, SPECS / "course/dangling_else.g"
    piped, coloured = quick(*arguments), on_a_terminal(*arguments)
    assert COLOUR.search(coloured) and COLOUR.sub("", coloured) == piped.stderr + piped.stdout
    assert on_a_terminal(*arguments, NO_COLOR="1") == piped.stderr + piped.stdout


@pytest.mark.parametrize(
    ("arguments", "counting"),
    [
        (["check", SPECS / "json.l"], "DFA states"),
        (["check", "anbn.g", "--method", "lr1"], "LR states"),
        (["compare", "anbn.g", "anbn.g"], "lengths searched"),
        (["parse", "anbn.g", "-e", "ab"], "input read"),
    ],
)
def test_progress_shows_on_a_terminal_and_is_wiped(arguments, counting, quick, monkeypatch):
    monkeypatch.setattr(terminal, "_PATIENCE", -1)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("NO_COLOR", "1")
    with monkeypatch.context() as patch:
        patch.setattr(sys.stderr, "isatty", lambda: True)
        assert re.search(rf"\r{counting}: [^\r]*\r +\r", quick(*arguments).stderr)
    assert "\r" not in quick(*arguments).stderr


@pytest.mark.parametrize("command", [["check"], ["parse", "-e", "b"], ["report", "-e", "b"]], ids=lambda each: each[0])
def test_watch_runs_again_at_each_save(command, tmp_path):
    def save(text):
        (tmp_path / "draft").write_text(text)
        (tmp_path / "draft").replace(tmp_path / "s.g")

    def next_run():
        lines = []
        while "watching" not in (line := process.stdout.readline()):
            assert line, lines
            lines.append(line)
        return "".join(lines)

    save("s : 'b' ;")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    process = subprocess.Popen([*TOOLKIT, *command, "s.g", "--watch"], cwd=tmp_path, preexec_fn=hear_ctrl_c, **pipes)
    try:
        assert "error" not in next_run()
        save("s : oops ;")
        assert "oops has no rule" in next_run()
        save("mended : 'b' ;")
        assert "error" not in next_run()
        assert command[0] != "report" or "mended" in (tmp_path / "report.html").read_text("utf-8")
    finally:
        process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=30)[0]


def test_watch_needs_an_input_that_can_be_read_again(quick):
    result = quick("parse", "anbn.g", "--watch")
    assert result.returncode == 2 and "standard input" in result.stderr


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example(command, quick):
    assert re.search(rf"Example:\n.*toolkit {command}", quick(*command.split(), "--help").stdout)


def test_completion_in_bash(need):
    need("bash")
    script = 'eval "$(toolkit completion bash)"; COMP_WORDS=(toolkit parse --method la); COMP_CWORD=3; '
    script += "_toolkit_completion toolkit; echo $COMPREPLY"
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    assert subprocess.check_output(["bash", "-c", script], env={**os.environ, "PATH": path}) == b"lalr\n"


@pytest.mark.parametrize("form", ["text", "json", "md", "latex", "dot", "svg"])
def test_no_escape_code_reaches_the_terminal(form, quick, need):
    need("dot")
    word = "\x1b[31m[bold]"
    files = {"s.g": f"S\x1b -> S\x1b S\x1b | {word}", "s.l": f'%%\n"{word}" return yytext\n', "e\x1b.g": "S -> a"}
    commands = [
        ["analyze", "s.l"],
        ["analyze", "s.g", "--steps"],
        ["analyze", "s.g", "--method", "lr1"],
        ["pda", "s.g"],
    ]
    commands += [["derive", "s.g", "-e", word], ["parse", "s.g", "--trace", "--method", "slr", "-e", word]]
    commands = [[*each, "--format", form] for each in commands]
    commands += [["check", "s.g"], ["check", "e\x1b.g"], ["tokens", "s.l", "-e", word], ["transform", "s.g", "--ll1"]]
    commands += [["analyze", "s.g", "--why", "first", "x", "y"], ["compare", "s.g", "e\x1b.g"]]
    for command in commands:
        result = quick(*command, files=files)
        assert "\x1b" not in result.stdout + result.stderr and "1b" in result.stdout + result.stderr, command
