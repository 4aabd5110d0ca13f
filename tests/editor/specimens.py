"""Specs to colour, and what the toolkit's readers find in them."""

import re

from tests.support import ROOT
from toolkit import Document
from toolkit.grammar.ebnf import Action
from toolkit.spec.grammar_reader import read_grammar
from toolkit.spec.lex.reader import lex_readings
from toolkit.spec.lexis import pieces

TRICKY = {
    "c.l": r"""%top{
#include <stdio.h> /* } */
}
%option noyywrap prefix="a" /* a remark */
%x STRING COMMENT
/* %% in a comment */
WORD   [a-z"]+
  int indented = 1'000;
%%
  int on_entry;
"{"|"}"      { puts("}"); putchar('}'); /* } */ // } don't
               if (yyleng) { return 1; } }
[ "\]]+\ x   |
[]{]         ECHO;
\"           BEGIN STRING;
<STRING>{
  \\.        ;
  /* between rules */
  {WORD}{2,3}/"x"   { return 2; }
  <COMMENT>{
    "%%"     %{ puts("{"); %}
  }
}
<STRING,COMMENT><<EOF>>  yyterminate();
<*>{WORD}    return 3;
(?x: a b /* c */
     (d | e) )   return 4;
%%
int main(void) { return yylex(); } /* %% */
""",
    "python.l": '''%{
import re  # it's {
%}
%%
[0-9]+   {
    if int(yytext) // 2:  # it's odd }
        print(f"{yytext!r:>{yyleng}} }}", """
        }""")
    return NUM
}
 # a comment, isn't it
#.*      pass  # skipped {
é😀      { yylval = {"a": 7 // 2}; return NAME }
.        return yytext
%%
def main():
    # if {
    yylex()
''',
    "c.y": r"""%{
#include <stdio.h>
#define OPEN '{'
%}
%union { int n; /* } */ }
%token <n> NUM "number"
%%
list
  : %empty            // nothing {
  | list e[x] '\n'    { printf("%d }\n", $x); }
  ;
e : '{' e '}' { $<n>$ = $2; // don't }
              }
  | '\'' { if (@1.first_line) { $$ = 0; } } "%%" | NUM
%%
int main(void) { return yyparse(); }
""",
    "python.g": """# it's a comment {
e  : t e' { $$ = $1 // $2 } ;
e' : '+' t e'  {
        if $2:  # isn't }
            $$ = {"}": len($3) // 2}
     }
   |
     t -> label
   | ε ;
t : list(NUM) | NUM+ % ',' ;
list(X) : '[' X* ']' ;
""",
    "primes.g": "// it's a comment\nE → T E'\nE' -> + T E' | ε /* none */\nE''⟶ '|' E''\n  | { E'' \nT->(E)|nb E''\n",
    "handout.g": "Exercice 1 : l'expression\n(1) E  ⟶ T E’\n(2) E’ ⟶ + T E’\n(3)    | ϵ\nR4 : T --> nb\n",
    "bnf.g": '<a list> ::= <item> { "," <item> }\n# a comment\n<item> ::= id | "{"\n',
    "iso.g": 'list = item, { ",", item } ;\nitem = "x" | "y" ;\n',
}
SHIPPED = {
    str(path.relative_to(ROOT)): path.read_text("utf-8")
    for folder in ("specs", "examples")
    for path in sorted((ROOT / folder).rglob("*.[lgy]"))
}


def language_of(name):
    return {"l": "toolkit-lex", "g": "toolkit-grammar", "y": "toolkit-yacc"}[name[-1]]


def parts(name, text):
    """Spans by their role: pattern, head and code, and within the code, comment and reference."""
    document = Document(text, name)
    if name.endswith(".l"):
        spec = lex_readings(document).choose("python")
        actions = [rule.action for rule in spec.rules if not rule.shares_action]
        found = {"pattern": [rule.pattern for rule in spec.rules], "code": spec.blocks() + actions}
    else:
        spec = read_grammar(document)
        actions = [item.span for _, each in spec.typed_rules for item in each.walk() if isinstance(item, Action)]
        heads = [span for head, span in spec.heads.items() if head not in spec.instances]
        found = {"head": heads, "code": [*spec.prologue, *actions, *filter(None, [spec.epilogue])]}
    found["comment"], found["reference"] = [], []
    for code in found["code"]:
        for piece in pieces(code.text, spec.choice.language):
            if piece.kind == "comment":
                found["comment"].append(code.part(piece.start, piece.end))
            elif piece.text in "$@" and re.match(r"[$@][$\d<]", code.text[piece.start :]):
                found["reference"].append(code.part(piece.start, piece.start + 2))
    return found


def inked(spans):
    """The offsets of their characters, but for blanks."""
    return {span.start + at for span in spans for at, character in enumerate(span.text) if not character.isspace()}
