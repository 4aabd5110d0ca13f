"""Compiles assignments to x86-64 assembly for Linux, and shows each stage.

python assignments.py "X1 = 7 + 31"
python assignments.py "X1 = 7 + 31; Y = X1 * 2" --code > sum.s && cc sum.s && ./a.out
"""

import argparse
import sys
from pathlib import Path
from typing import Any

import toolkit
from toolkit import Diagnostic, Token, Tree

HERE = Path(__file__).parent
Assembly = list[str]  # it leaves its value in %rax


class Compiler(toolkit.Visitor[Assembly]):
    def __init__(self) -> None:
        self.variables: dict[str, None] = {}

    def operand(self, child: Token | Assembly) -> Assembly:
        match child:
            case Token("NUMBER", digits) if len(digits) < 19:
                return [f"movabs ${int(digits)}, %rax"]
            case Token("NAME", name) if name in self.variables:
                return [f"mov var_{name}(%rip), %rax"]
            case Token("NAME", name):
                raise toolkit.InputError(Diagnostic(f"{name} has no value yet", child.span))
            case Token():
                raise toolkit.InputError(Diagnostic("this number is too large", child.span))
        return child

    def default(self, node: Tree, children: list[Any]) -> Assembly:
        """An operator. The left value waits on the stack while the right one is computed."""
        left, right = map(self.operand, children)
        operation = {
            "add": ["add %rcx, %rax"],
            "subtract": ["sub %rcx, %rax"],
            "multiply": ["imul %rcx, %rax"],
            "divide": ["cqto", "idiv %rcx"],
        }[node.symbol]
        return [*left, "push %rax", *right, "mov %rax, %rcx", "pop %rax", *operation]

    def visit_negate(self, node: Tree, children: list[Any]) -> Assembly:
        return [*self.operand(children[0]), "neg %rax"]

    def visit_assign(self, node: Tree, children: list[Any]) -> Assembly:
        name, value = children[0].text, self.operand(children[1])
        self.variables[name] = None
        show = [f"lea format_{name}(%rip), %rdi", "mov %rax, %rsi", "xor %eax, %eax", "call printf@PLT"]
        return [*value, f"mov %rax, var_{name}(%rip)", *show]

    def visit_program(self, node: Tree, children: list[Assembly]) -> str:
        body = ["push %rbp", *(line for code in children for line in code), "xor %eax, %eax", "pop %rbp", "ret"]
        data = (f'var_{name}: .quad 0\nformat_{name}: .string "{name} = %ld\\n"' for name in self.variables)
        text = [".text", ".globl main", "main:", *(f"    {line}" for line in body)]
        return "\n".join([*text, ".data", *data, '.section .note.GNU-stack,"",@progbits'])


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    arguments.add_argument("source")
    arguments.add_argument("--code", action="store_true", help="print only the assembly")
    options = arguments.parse_args()
    parser = toolkit.load_parser(HERE / "assignments.g", lexer=HERE / "assignments.l")
    try:
        tree = parser.parse(options.source)
        code = Compiler().visit(tree)
    except toolkit.ToolkitError as error:
        sys.exit(str(error))
    stages = {
        "Characters": " ".join(map(repr, options.source)),
        "Tokens": "\n".join(token.pretty() for token in parser.lexer.tokens(options.source)),
        "Tree": tree.pretty(),
        "Code": code,
    }
    print(code if options.code else "\n\n".join(f"{title}:\n{text}" for title, text in stages.items()))


if __name__ == "__main__":
    main()
