/* TOML 1.0, with the names of its ABNF. The actions build the same values as Python's tomllib. */
%language python
%method lalr
%{
tables = [{}]  # the document; the table of the last header, if any; then the inline tables that are open
%}
%token NEWLINE UNQUOTED_KEY INTEGER FLOAT DATE_TIME LOCAL_DATE LOCAL_TIME
%token PLAIN_STRING ESCAPED_STRING ML_BASIC_STRING ML_LITERAL_STRING
%%
toml         : expression? (NEWLINE expression?)*   { $$ = tables[0] } ;

expression   : keyval
             | '[' key ']'                          { tables[1:] = [define_table($key)] }
             | "[[" key "]]"                        { tables[1:] = [append_table($key)] }
             ;

keyval       : new_key val                          { table, name = $new_key; table[name] = $val } ;

new_key      : simple_key '='                       { $$ = tables[-1], $1
                                                      if $1 in tables[-1]: refuse(*$$) }
             | dotted_key '='                       { $$ = dotted_place($1) }
             ;

key          : simple_key                           { $$ = [$1] }
             | dotted_key
             ;

dotted_key   : simple_key '.' simple_key            { $$ = [$1, $3] }
             | dotted_key '.' simple_key            { $1.append($3) }
             ;

simple_key   : UNQUOTED_KEY | one_line_string ;

val          : one_line_string
             | ML_BASIC_STRING                      { $$ = unescaped(lines($1)) }
             | ML_LITERAL_STRING                    { $$ = lines($1) }
             | "true"                               { $$ = True }
             | "false"                              { $$ = False }
             | INTEGER                              { $$ = integer($1) }
             | FLOAT                                { $$ = float($1) }
             | DATE_TIME                            { $$ = moment(datetime.datetime, $1) }
             | LOCAL_DATE                           { $$ = moment(datetime.date, $1) }
             | LOCAL_TIME                           { $$ = moment(datetime.time, $1) }
             | array
             | inline_table
             ;

one_line_string
             : PLAIN_STRING                         { $$ = $1[1:-1] }
             | ESCAPED_STRING                       { $$ = unescaped($1[1:-1]) }
             ;

array        : '[' NEWLINE? ']'                                       { $$ = [] }
             | '[' NEWLINE? array_value+ % array_sep array_sep? ']'   { $$ = $3 }
             ;

array_value  : val NEWLINE? ;

array_sep    : ',' NEWLINE? ;

inline_table : '{' { tables.append({}) } keyval* % ',' '}'            { $$ = tables.pop() } ;
%%
import datetime
import re

# Values

ESCAPE = re.compile(r"\\(?:u(.{4})|U(.{8})|[ \t\n]+|(.))")
ESCAPED = {"b": "\b", "t": "\t", "n": "\n", "f": "\f", "r": "\r", '"': '"', "\\": "\\"}


def character(escape):
    if digits := escape[1] or escape[2]:
        return chr(int(digits, 16))
    return ESCAPED[escape[3]] if escape[3] else ""


def unescaped(text):
    return ESCAPE.sub(character, text)


def lines(text):
    """What stands between triple quotes, less a line end that comes at once."""
    return text[3:-3].replace("\r\n", "\n").removeprefix("\n")


def integer(text):
    try:
        return int(text, 0)
    except ValueError:
        yyerror("this integer has more digits than Python converts")


def moment(kind, text):
    try:
        return kind.fromisoformat(text.upper())
    except ValueError:
        yyerror(f"there is no such day as {text[:10]}")


# Tables. How one came to be says what may be added to it. What was written as a value has no origin, and is closed.

IMPLIED = "a table that a header implies"
HEADER = "a table with a header of its own"
DOTTED = "a table made by dotted keys"
ARRAY = "an array of tables"
origins = {}  # by id


def refuse(table, name):
    origin = origins.get(id(table[name]), "a value, to which nothing can be added")
    yyerror(f"the key {name!r} is already defined, as {origin}")


def claim(table, name, empty, origin, allowed):
    """Gives an origin to `table[name]`, which must be new, or have one of those allowed."""
    value = table.setdefault(name, empty)
    if value is not empty and origins.get(id(value)) not in allowed:
        refuse(table, name)
    origins[id(value)] = origin
    return value


def dotted_place(key):
    table, name = tables[-1], key.pop()
    for step in key:
        table = claim(table, step, {}, DOTTED, (IMPLIED, DOTTED))
    if name in table:
        refuse(table, name)
    return table, name


def parent_of(key):
    """A header goes through any table that is not closed, and through the last one of an array of tables."""
    table = tables[0]
    for step in key[:-1]:
        if step not in table:
            claim(table, step, {}, IMPLIED, ())
        origin = origins.get(id(table[step])) or refuse(table, step)
        table = table[step][-1] if origin is ARRAY else table[step]
    return table


def define_table(key):
    return claim(parent_of(key), key[-1], {}, HEADER, (IMPLIED,))


def append_table(key):
    array = claim(parent_of(key), key[-1], [], ARRAY, (ARRAY,))
    array.append({})
    return array[-1]
