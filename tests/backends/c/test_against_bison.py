"""The same grammars through bison and the toolkit: its own examples, then one for each feature."""

from pathlib import Path

import pytest

from tests.support.c_programs import SANITIZERS, build_pair, outcome

INSTALLED = Path("/usr/share/doc/bison/examples/c")
ARITHMETIC = ["1+2*3\n(1+2)*3\n", "1++2\n4\n", "1/0\n", "(1\n2\n", "1 2\n\n", "1+#\n3\n", "", "((1)+(2", "7"]


@pytest.mark.parametrize(
    ("name", "inputs"),
    [
        ("calc", ARITHMETIC),
        ("pushcalc", ARITHMETIC),
        ("rpcalc", ["1 2 + 3 *\n2 3 ^ n\n", "1 +\n", ""]),
        ("mfcalc", [*ARITHMETIC, "pi = 3.14\nsin(pi / 2)\na = b = 2\n-a^b\nsin\n"]),
        ("lexcalc", [*ARITHMETIC, "99999999999999\n"]),
        ("reccalc", [*ARITHMETIC, "((1)+(2))*((3+))\n()\n"]),
    ],
)
@pytest.mark.long
def test_the_examples_of_bison(name, inputs, need, tmp_path, cli):
    need("bison", "flex", "cc")
    if not (INSTALLED / name).is_dir():
        need(str(INSTALLED / name))
    (grammar,), scanner = (INSTALLED / name).glob("*.y"), next((INSTALLED / name).glob("*.l"), None)
    options = {
        "flags": ["-o", f"{grammar.stem}.c", *["--header"] * (name != "mfcalc")],
        "lex_flags": ["--header=scan.h"],
    }
    theirs = build_pair(tmp_path / "theirs", grammar, scanner, "bison", "flex", **options)
    ours = build_pair(tmp_path / "ours", grammar, scanner, **options)
    assert [outcome(ours, text) for text in inputs] == [outcome(theirs, text) for text in inputs]
    result = cli("run", grammar, *filter(None, [scanner]), stdin=inputs[1])
    assert (result.returncode, result.stdout, result.stderr) == outcome(theirs, inputs[1])


@pytest.mark.long
def test_bistromathic_answers_and_completes(need, tmp_path):
    grammar = INSTALLED / "bistromathic/parse.y"
    need("bison", "cc")
    for path in (grammar, Path("/usr/include/readline/readline.h")):
        if not path.exists():
            need(str(path))
    options = {"flags": ["-d", "-o", "parse.c"], "cc": ["cc", "-w", "-Wl,--no-as-needed", "-lreadline"]}
    theirs = build_pair(tmp_path / "theirs", grammar, yacc="bison", **options)
    ours = build_pair(tmp_path / "ours", grammar, **options)
    for text in [*ARITHMETIC, "a = 2\n-a^sqrt(4)\n(1++2)*3\n*\n1 ! 2\nexit\n", "(1+\t\t\n", "(1\t\t\n", "at\t(1)\n"]:
        assert outcome(ours, text) == outcome(theirs, text), text


SCAN = '{ const char *text = getenv("TEXT"); static int at; int c = text[at] ? text[at++] : 0; %s return c; }'
FEATURES = {
    "destructors": (
        """%define api.value.type union
        %define parse.error detailed
        %code { int yylex(void); void yyerror(const char *); }
        %token <int> 'a' 'b' ';' '!' '?'
        %type <long> item items
        %destructor { printf("<int %d>", $$); } <int>
        %destructor { printf("<item %ld>", $$); } item
        %destructor { printf("<typed>"); } <*>
        %destructor { printf("<untyped>"); } <>
        %%
        all : items ;
        items : %empty { $$ = 0; } | items item ';' { $$ = 1; } | items error ';' { $$ = 2; } ;
        item : 'a' 'b' { $$ = $1 + $2; } | 'a' '!' { YYABORT; } | 'b' '!' { YYERROR; } | 'b' '?' { YYACCEPT; } ;
        %%
        int yylex(void) SCAN(*(int *) &yylval = c;)
        void yyerror(const char *message) { printf("[%s]", message); }
        int main(void) { int status = yyparse(); printf("%d", yynerrs); return status; }""",
        ["ab;", "ab;aa;ab;", "a!", "b!;ab;", "b?ab", "ab", "zzz;;", "a;b;ab;b"],
    ),
    "mid-rule values": (
        """%define api.value.type union
        %code requires { struct wide { long parts[9]; }; }
        %code { int yylex(void); void yyerror(const char *); static const yysymbol_kind_t top = YYSYMBOL_all; }
        %destructor { printf("<int %d>", $$); } <int>
        %destructor { printf("<wide %ld>", $$.parts[8]); } <*>
        %destructor { printf("<untyped>"); } <>
        %%
        all : .part | all .part | all error ';' ;
        .part : 'a' <int>{ $own = 7; }[own] 'b' <struct wide>{ $$.parts[8] = $own; } 'c' { printf("%ld", $4.parts[8]); }
              | 'x' { $<int>$ = 1; } { printf("no value"); } 'y' ;
        %%
        int yylex(void) SCAN()
        void yyerror(const char *message) { printf("[%s]", message); }
        int main(void) { printf("%s", top == YYSYMBOL_all ? "" : "?"); return yyparse(); }""",
        ["abc", "a", "ab", "abcab;abc", "xy", "xx"],
    ),
    "pure": (
        """%define api.pure full
        %define api.prefix {my}
        %define api.token.prefix {T_}
        %locations
        %param {int *count}
        %parse-param {speaker say}
        %lex-param {int yynerrs}
        %union { int number; char letter; }
        %code requires { typedef void (*speaker)(int); }
        %code provides { int mylex(MYSTYPE *, MYLTYPE *, int *, int); }
        %code { void myerror(MYLTYPE *, int *, void (*)(int), const char *); }
        %initial-action { @$.first_column = @$.last_column = 100; }
        %token <number> N 110 "number"
        %type <number> sum
        %%
        top : none sum[total] { say($total); say(@total.first_column); say(@$.last_column); say(@1.first_column); }
            | none error '.' { say(@2.first_column); say(@2.last_column); } ;
        none : ;
        sum[all] : sum[left] '+' <letter>{ $$ = 'x'; say($left); }[mid] "number" under
                     { $all = $left + $4; say($mid); /* $9 */ puts("$1"); }
                 | N ;
        under : { say($<number>0); say($<letter>-1); } ;
        %%
        int mylex(MYSTYPE *value, MYLTYPE *place, int *count, int errors)
        SCAN(value->number = ++*count + errors; place->first_column = at; place->last_column = at + 1;)
        void myerror(MYLTYPE *at, int *count, void (*say)(int), const char *text) { say(at->first_column); puts(text); }
        static void say(int number) { printf("%d ", number); }
        int main(void) { int count = 0; return myparse(&count, say); }""",
        ["n", "n+n+n", "n+nn+.", "+", ""],
    ),
    "custom errors": (
        """%define parse.error custom
        %code { int yylex(void); void yyerror(const char *); }
        %token WORD 119 "a word" END 0 "the end" X 33
        %%
        s : WORD 'X' | WORD X | '(' s ')' | '\\n' '\\'' ;
        %nterm t;
        t : 'q';
        %%
        int yylex(void) SCAN(if (c == '#') return YYerror;)
        void yyerror(const char *message) { puts(message); }
        static int yyreport_syntax_error(const yypcontext_t *context) {
            yysymbol_kind_t expected[5];
            int count = yypcontext_expected_tokens(context, expected, 5);
            while (count--) puts(yysymbol_name(expected[count]));
            puts(yysymbol_name(yypcontext_token(context)));
            return 0;
        }
        int main(void) { return yyparse(); }""",
        ["wX", "w!", "w", "(", "\n", "z", "#", "(" * 5000 + "w!" + ")" * 5000, "(" * 20000],
    ),
    "lookahead correction": (
        """%define parse.error verbose
        %define parse.lac full
        %define parse.lac.es-capacity-initial {1}
        %define api.push-pull both
        %code { int yylex(void); void yyerror(const char *); }
        %nonassoc '<'
        %left '+'
        %%
        s : e | '(' e ')' | '[' none none none ']' | error ';' s ;
        none : { puts("none"); } ;
        e : e '<' e { puts("<"); } | e '+' e { puts("+"); } | 'n' { puts("n"); } | 'n' '!' ;
        %%
        int yylex(void) SCAN()
        void yyerror(const char *message) { puts(message); }
        int main(void) { int status = yyparse(); printf("%d", yynerrs); return status; }""",
        ["nn", "n<n<n", "(n+n", "n+n)", "[]", "[n", "n);(n+n);n", "n+n!<n", ""],
    ),
    "pushed by hand": (
        """%define api.pure full
        %define api.push-pull both
        %define api.prefix {my}
        %define api.token.raw
        %define parse.error detailed
        %locations
        %parse-param {int *sum}
        %code { int mylex(MYSTYPE *, MYLTYPE *); void myerror(MYLTYPE *, int *, const char *); }
        %token A "it's a" B C
        %destructor { printf("<%d>", $$); } A
        %initial-action { (@$).last_column = 50; }
        %%
        s : %empty { printf("@%d", @$.first_column); } | A s B { *sum += $1 + @3.first_column; } | error C ;
        %%
        int mylex(MYSTYPE *value, MYLTYPE *place) SCAN(c = c ? c - 'a' + A : 0; *value = place->first_column = at;)
        void myerror(MYLTYPE *at, int *sum, const char *text) { printf("%d %s", at->first_column, text); }
        int main(void) {
            int sum = 0, round, status;
            mypstate *parser = mypstate_new(), *left = mypstate_new();
            MYLTYPE place = {1, 1, 1, 1};
            for (round = 0; round < 300; round++) mypush_parse(left, A, &round, &place, &sum);
            mypstate_delete(left);
            do {
                int token = mylex(&round, &place);
                printf("[%d]", yypstate_expected_tokens(parser, 0, 0));
                status = mypush_parse(parser, token, &round, &place, &sum);
            } while (status == YYPUSH_MORE);
            printf("%d %d %d", status, sum, parser->yynerrs);
            printf("%d", mypull_parse(parser, &sum));
            mypstate_delete(parser);
            return myparse(&sum);
        }""",
        ["", "ab", "aabb", "aab", "abb", "aacbb", "b", "a" * 500 + "b" * 500],
    ),
    "several start symbols": (
        """%define api.value.type union
        %define parse.error verbose
        %code { int yylex(void); void yyerror(const char *); }
        %token <int> 'n'
        %type <int> sum
        %destructor { printf("<%d>", $$); } sum
        %start line sum other
        %%
        line : sum ';' { printf("%d", $1); } ;
        sum : 'n' | sum '+' 'n' { $$ = $1 + $3; } ;
        other : 'o' | error 'o' ;
        %%
        int yylex(void) SCAN(*(int *) &yylval = at;)
        void yyerror(const char *message) { puts(strchr(message, ',') + 1); }
        int main(void) {
            char first = *getenv("TEXT");
            if (first != 'n') return yyparse_other().yystatus;
            if (strchr(getenv("TEXT"), ';')) return yyparse();
            yyparse_sum_t result = yyparse_sum();
            printf("%d %d", result.yystatus ? 0 : result.yyvalue, result.yynerrs);
            return result.yystatus;
        }""",
        ["n+n;", "n+n+n", "n+", "n;;", "o", "+o", ""],
    ),
    "rare spellings": (
        """%define lr.default-reductions consistent
        %define parse.error verbose
        %code { int yylex(void); void yyerror(const char *); }
        %initial-action { @$.first_line = 7; }
        %token <link->size> 'a' "letter" 'b' "b"
        %%
        s : "letter" 'a' "b" 'b' { printf("%d", $1 + $<link->size>2); } | YYUNDEF '!' | YYerror ';' ;
        %union { struct box { int size; } *link; };
        %%
        static struct box box = {4};
        int yylex(void) SCAN(yylval.link = &box;)
        void yyerror(const char *message) { printf("%d %s", yylloc.first_line, message); }
        int main(void) { return yyparse(); }""",
        ["aabb", "z!", "zz;", "a;", "aa!", "!"],
    ),
    "names and backing up": (
        r"""%define parse.error verbose
        %token-table
        %code { int yylex(void); void yyerror(const char *); }
        %token W 119 "a word" Q 113 "it's" S 115 "a\\b" T 116 "a\tb"
        %left "-"
        %%
        s : W | Q | S | T | '(' e ')' { printf("%d", $2); } | 'b' { YYBACKUP(W, 1); } | 'c' late | 'x' "-" ;
        late : { YYBACKUP(W, 1); } | 'c' ;
        e : e '-' e { $$ = $1 - $3; } %expect 1 | 'n' ;
        %%
        int yylex(void) SCAN(yylval = at;)
        void yyerror(const char *message) { puts(message); }
        int main(void) {
            printf("%s %s %s ", yytname[0], yytname[YYTRANSLATE(S)], yysymbol_name(YYSYMBOL_YYACCEPT));
            printf("%d %d %d %d ", YYNTOKENS, YYNNTS, YYMAXUTOK, YYERRCODE);
            return yyparse();
        }""",
        ["ww", "wq", "ws", "wt", "b", "c", "(n-n-n)", "x-"],
    ),
}


@pytest.mark.long
@pytest.mark.parametrize("name", FEATURES)
def test_a_feature_behaves_as_in_bison(name, need, tmp_path, monkeypatch):
    need("bison", "cc")
    text, inputs = FEATURES[name]
    before, after = text.split("SCAN(")
    code, after = after.split(")\n", 1)
    grammar = tmp_path / "g.y"
    prologue = "%{\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\nint unused; %}\n"
    grammar.write_text(prologue + before + SCAN % code + "\n" + after)
    theirs = build_pair(tmp_path / "theirs", grammar, yacc="bison")
    ours = build_pair(tmp_path / "ours", grammar, flags=["-t"], cc=["cc", *SANITIZERS])
    for each in inputs:
        monkeypatch.setenv("TEXT", each)
        assert outcome(ours, "") == outcome(theirs, ""), each[:20]
