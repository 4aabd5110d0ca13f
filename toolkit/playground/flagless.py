"""What the playground says in place of the messages that name a flag, since a page has no command line."""

from __future__ import annotations

from toolkit.text.catalogue import to_say

WITHOUT_FLAGS = {
    "--method {method}, which takes this grammar as it is": to_say(
        "the method {method}, which takes this grammar as it is"
    ),
    "--method {method}, which takes this grammar as it is; no simpler one does": to_say(
        "the method {method}, which takes this grammar as it is; no simpler one does"
    ),
    "--method {method}, which takes this grammar once %expect is taken out": to_say(
        "the method {method}, which takes this grammar once %expect is taken out"
    ),
    "use --method lalr": to_say("choose the method LALR(1)"),
    "use --method lalr; under LL(1), yyerror(message) stops the parse": to_say(
        "choose the method LALR(1); under LL(1), yyerror(message) stops the parse"
    ),
    "take %expect out to see which, or use --method lalr": to_say(
        "take %expect out to see which, or choose the method LALR(1)"
    ),
    "(for `toolkit parse` only: no GLR parser is written in C)": to_say(
        "(for trees only: no GLR parser is written in C)"
    ),
    "{verdict} once rewritten (see `toolkit analyze --rewritten`)": to_say("{verdict} once rewritten"),
    "move it into `def main():`, which `toolkit run` calls": to_say(
        "move it into `def main():`, which is called for the output"
    ),
    "The error rules act only under toolkit run.": to_say("The error rules act only in the output."),
    "These steps are too long for this page: see analyze --steps --rules {rules}.": to_say(
        "These steps are too long for this page."
    ),
    "The tree is cut down. --part {part} draws a subtree; --whole draws all.": to_say("The tree is cut down."),
    "The diagrams are cut down. --part {part} draws one; --whole draws all.": to_say("The diagrams are cut down."),
    "Long labels are cut down. --part {part} draws a part; --whole draws all.": to_say("Long labels are cut down."),
    "Long labels are cut down. --whole draws all.": to_say("Long labels are cut down."),
    "--part {part} starts elsewhere; --whole draws all.": "",
    "--rules 1,2 keeps only some rules.": "",
    "--rules 3 shows one rule, and --rules 1,3 builds some together.": "",
}
