"""Builds the same .l file with flex and with the toolkit."""

import subprocess
from contextlib import chdir

from click.testing import CliRunner

from toolkit.cli.commands.lex import command
from toolkit.cli.commands.yacc import command as yacc_command

STRICT = ["-Wall", "-Wextra", "-Werror"]
SANITIZERS = ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def toolkit_lex(*arguments):
    """`toolkit lex`, without the cost of a new process."""
    result = CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def build(generator, spec, folder, flags=(), cc=("cc", "-w"), extra=()):
    """The path of the program, or None if flex's scanner does not build."""
    folder.mkdir(exist_ok=True)
    source, program = folder / "lex.yy.c", folder / "scanner"
    if generator == "toolkit":
        toolkit_lex(*flags, "-o", source, spec)
    elif subprocess.run(["flex", *flags, "-o", source, spec], capture_output=True).returncode:
        return None
    libraries = ["-lm", "-lfl"] if generator == "flex" else ["-lm"]
    result = subprocess.run([*cc, source, *extra, "-o", program, *libraries], capture_output=True, text=True)
    assert generator == "flex" or result.returncode == 0, result.stderr
    return None if result.returncode else program


def behaviour(program, data, *arguments, cwd=None):
    result = subprocess.run([program, *arguments], input=data, capture_output=True, cwd=cwd, timeout=20)
    return result.returncode, result.stdout


def outcome(program, text, *arguments):
    result = subprocess.run([program, *arguments], input=text, capture_output=True, text=True, timeout=20)
    return result.returncode, result.stdout, result.stderr


def build_pair(
    folder, grammar, scanner=None, yacc="toolkit", lex="toolkit", flags=("-d",), lex_flags=(), cc=("cc", "-w")
):
    """Generates both files in `folder`, each with the toolkit or the original, and compiles them."""
    folder.mkdir(exist_ok=True)
    with chdir(folder):
        if yacc == "toolkit":
            result = CliRunner().invoke(yacc_command, [*flags, str(grammar)], catch_exceptions=False)
            assert result.exit_code == 0, result.output
        else:
            subprocess.run(["bison", "-Wnone", *flags, grammar], check=True)
        if scanner and lex == "toolkit":
            toolkit_lex(*lex_flags, scanner)
        elif scanner:
            subprocess.run(["flex", *lex_flags, scanner], check=True)
        command = [*cc, "-I", grammar.parent, *sorted(folder.glob("*.c")), "-o", "parser", "-lm"]
        result = subprocess.run(command, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
    return folder / "parser"
