"""Seeded random rule sets with plain actions, which flex reads too."""

import random
import subprocess

ALPHABET = "aabbc01 \n-AB"
CLASSES = [
    "[ab]", "[^a]", "[a-c]", "[^b\\n]", "[[:digit:]]", "[[:alpha:]0]", "[[:^alnum:]]", "[a-c]{-}[b]", "[a]{+}[01]",
    ".", "(?s:.)", "[-a]", "[ \\n]", "[A-B]",
]  # fmt: skip
CHARACTERS = ["a", "a", "b", "b", "c", "0", "1", "\\n", "\\-", "\\x61", "\\142", '" "', '"ab"', '"b-"', "A"]


def pattern(rng, depth, names):
    """A pattern that does not match the empty text."""
    choice = rng.random()
    if depth == 0 or choice < 0.2:
        return rng.choice(CHARACTERS + CLASSES + [f"{{{name}}}" for name in names])
    first, second = pattern(rng, depth - 1, names), pattern(rng, depth - 1, names)
    return rng.choice(
        [
            f"{first}{second}",
            f"{first}{second}",
            f"({first}|{second})",
            f"({first})+",
            f"{first}({second})*",
            f"({first})*{second}",
            f"{first}({second})?",
            f"({first}){rng.choice(['{2}', '{1,3}', '{2,}'])}",
            f"(?i:{first})",
            f"(?x: {first} /* or */ | {second} )",
        ]
    )


def rule_set(seed):
    """The definitions and the rules of a spec, and some inputs."""
    rng = random.Random(seed)
    states = rng.sample(["S", "X", "Y"], rng.choice([0, 0, 1, 2, 3]))
    header = [f"%{'s' if state == 'S' else 'x'} {state}" for state in states]
    header += ["%option case-insensitive"] * (rng.random() < 0.15)
    names = ["D", "E-2"][: rng.randrange(3)]
    header += [f"{name} {pattern(rng, 1, names[:i])}|{pattern(rng, 1, [])}" for i, name in enumerate(names)]
    fancy = rng.choice([0, 0.15, 0.3])
    rules, count = [], rng.randint(2, 7)
    for number in range(count):
        text = pattern(rng, rng.randint(0, 3), names)
        if rng.random() < 0.2:
            text += "|" + pattern(rng, 1, names)
        if rng.random() < fancy:
            text = "^" + text
        if rng.random() < fancy:
            text += rng.choice(["$", "/" + pattern(rng, 2, names), f"/({pattern(rng, 1, names)})*"])
        begin = f"BEGIN({rng.choice(['INITIAL', *states])}); " * (rng.random() < 0.4 and bool(states))
        action = "{ " + begin + rng.choice([f"return R{number}; "] * 3 + [""]) + "}"
        follows_bar = bool(rules) and rules[-1].endswith("|")
        shares = rng.random() < 0.1 and number < count - 1
        rule = f"{text} {'|' if shares else action}"
        if states and rng.random() < 0.6:
            where = rng.choice(["*", ",".join(rng.sample(["INITIAL", *states], rng.randint(1, 2)))])
            in_scope = rng.random() < 0.5 and not shares and not follows_bar  # flex misreads '|' next to a scope
            rule = f"<{where}>{{\n  {rule}\n}}" if in_scope else f"<{where}>{rule}"
        rules.append(rule)
    if rng.random() < 0.3:
        rules.insert(0, "<*>[ \\n]+ ;")
    rules.append("<*>.|\\n return OTHER;")
    if states and rng.random() < 0.5:
        rules.append(f"<{states[0]}><<EOF>> {{ BEGIN(INITIAL); return UNCLOSED; }}")
    inputs = ["".join(rng.choices(rng.choice([ALPHABET, "ab", "ab\n"]), k=size)) for size in (0, 5, 30, 80, 200)]
    return "\n".join(header) + "\n%%\n" + "\n".join(rules) + "\n", inputs


KINDS = ["", *(f"R{number}" for number in range(7)), "OTHER", "UNCLOSED"]


def c_program(spec):
    """The same spec, with a main that prints the tokens of each file that it is given."""
    return f"""%option noyywrap
%{{
enum {{ {", ".join(["NONE", *KINDS[1:]])} }};
%}}
{spec}%%
int main(int argc, char **argv) {{
    for (int file = 1; file < argc; file++) {{
        int kind;
        yyrestart(fopen(argv[file], "rb"));
        BEGIN(INITIAL);
        while ((kind = yylex())) printf("%d:%s|", kind, kind == UNCLOSED ? "" : yytext);
        printf("#");
    }}
    return 0;
}}
"""


def c_tokens(folder, inputs, *flags):
    """Builds the lex.yy.c of a folder, and gives the tokens of each input."""
    subprocess.run(["cc", "-w", *flags, "lex.yy.c", "-o", "scanner"], cwd=folder, check=True)
    for index, text in enumerate(inputs):
        (folder / f"{index}.txt").write_bytes(text.encode())
    command = ["./scanner", *(f"{index}.txt" for index in range(len(inputs)))]
    output = subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=20).stdout.decode()
    listings = [listing.split("|")[:-1] for listing in output.split("#")[:-1]]
    return [[(KINDS[int(token.split(":")[0])], token.split(":")[1]) for token in each] for each in listings]


def flex_tokens(spec, inputs, folder):
    """None where flex itself warns that it may cut a trailing context in the wrong place."""
    (folder / "flex.l").write_text(c_program(spec))
    result = subprocess.run(["flex", "flex.l"], cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr + spec
    return None if "dangerous trailing context" in result.stderr else c_tokens(folder, inputs)
