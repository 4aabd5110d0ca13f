/* What the files of the native engine share. Functions give NULL or -1 with an exception set, as Python's own do. */
#ifndef TOOLKIT_ENGINE_H
#define TOOLKIT_ENGINE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdint.h>
#include <structmember.h>

/* module.c: objects of the runtime, given once by twins.py, and names. */
typedef struct {
    PyTypeObject *token_class, *tree_class, *document_class;
    PyObject *reject, *terminate, *input_error, *unset, *end, *invalid;
    PyObject *yytext, *yyleng, *yylval, *yylineno, *yyin, *yywrap, *fill, *end_of_input, *NEWLINE, *line_end;
    PyObject *INDENT, *DEDENT;
} Runtime;
extern Runtime runtime;

PyObject *take_exception(void);
int reserve(void *array, Py_ssize_t *capacity, Py_ssize_t needed, size_t item_size);
PyObject *keep_tables(const void *tables, size_t size, PyObject *owner);
void collected_dealloc(PyObject *self);

/* The opening of a type that the collector knows, and that Python may derive from. */
#define COLLECTED_TYPE(name, Struct, prefix)                                                              \
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "toolkit.native._engine." name, .tp_basicsize = sizeof(Struct), \
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC,                             \
    .tp_traverse = (traverseproc) prefix##_traverse, .tp_clear = (inquiry) prefix##_clear,                 \
    .tp_dealloc = collected_dealloc

/* dfa.c. A state is the offset of its row: its winning rule, whether any move leaves it, then a move for each class.
   Row 0 is the jam. */
enum { WINNER, HAS_MOVES };
enum { DEFAULT_RULE };
enum { ACTS, SKIPS, GIVES_KIND, GIVES_TEXT, GIVES_FIRST_CHARACTER };

typedef struct {
    int32_t effect, head, tail; /* for r/s, the states that start r, and s backwards */
} ScannerRule;

typedef struct {
    const int32_t *rows, *small_classes, *cuts, *classes;
    const int32_t *starts; /* two for each start condition: inside a line, and at its start */
    const ScannerRule *rules;
    PyObject *kinds; /* a tuple, by rule */
    Py_ssize_t cut_count, condition_count;
    int counts_lines, has_end_rules;
} Dfa;

typedef struct {
    int32_t rule;
    Py_ssize_t end, stop; /* of the match, and of what was read to be sure of it */
    int hungry;           /* more text could change it */
} Match;

PyObject *dfa_new(PyObject *module, PyObject *arguments);
void dfa_longest(const Dfa *dfa, int32_t state, PyObject *text, Py_ssize_t start, Match *);
int dfa_longest_avoiding(const Dfa *dfa, PyObject *dead_ends, int32_t state, PyObject *text, Py_ssize_t start, Match *);
struct Stack;
int dfa_path(const Dfa *dfa, int32_t state, PyObject *text, Py_ssize_t start, Py_ssize_t end, struct Stack *path);
Py_ssize_t dfa_head_end(const Dfa *dfa, int32_t rule, PyObject *text, Py_ssize_t start, Py_ssize_t end);
Py_ssize_t dfa_unmatched_end(const Dfa *dfa, int32_t origin, int32_t inside, PyObject *text, Py_ssize_t start);

/* scanner.c. The fields are those of the Python classes of the same names. */
typedef struct {
    PyObject_HEAD
    PyObject *file, *text, *document, *dead_ends;
    Py_ssize_t pos, base, frontier, doubt, counted;
    char at_line_start, ended;
} Buffer;

typedef struct {
    PyObject_HEAD
    PyObject *dfa, *names, *actions, *on_entry, *buffer, *context, *stopper;
    Py_ssize_t start, condition_number, stalls;
    PyObject *piece, *gaps, *notes, *noted_document, *dropped, *indentation, *queue, *prose_kinds; /* NULL is None */
    PyObject *levels, *margin_buffer;
    Py_ssize_t depth, line_start, width;
    char notes_all, line_is_open;
    char more, scanning, is_filter, is_private, has_raised, is_resumed;
} Scanner;

/* A token with no object of its own. It owns its references. */
typedef struct {
    PyObject *kind, *text, *value, *document;
    Py_ssize_t start, end;
    int32_t terminal;
    PyObject *gaps; /* borrowed from the scanner; NULL if it keeps none for this document */
} Lexeme;

extern PyTypeObject BufferType, ScannerType;
int scanner_read(Scanner *scanner, Lexeme *lexeme);
int scanner_lexeme(Scanner *scanner, PyObject *kind, PyObject *text, PyObject *value, Lexeme *lexeme);
int scanner_read_match(Scanner *scanner, Lexeme *lexeme);
void lexeme_clear(Lexeme *lexeme);

static inline int is_set(const PyObject *field)
{
    return field && field != Py_None;
}

/* indentation.c */
PyObject *indentation_after_match(Scanner *scanner, const Buffer *buffer, PyObject *kind);
int indentation_read(Scanner *scanner, Lexeme *lexeme);

/* trees.c */
extern PyTypeObject TokenType, TreeType, WalkType;
PyObject *token_new(const Lexeme *lexeme);
PyObject *tree_as_root(PyObject *tree);
PyObject *tree_new(PyObject *symbol, PyObject *const *children, Py_ssize_t count, PyObject *document, Py_ssize_t start,
                   Py_ssize_t end);

/* grammar.c. A sparse row is a small hash table with no collision. */
typedef struct {
    int32_t first_cell, mask, otherwise; /* the mask of an empty row is negative */
} Row;

typedef struct {
    int32_t column, value;
} Cell;

enum { TERMINAL, NONTERMINAL, MARKER }; /* an LL(1) symbol is 4 times its number, plus one of these */
enum { KEEP, NEW_LIST, LIST_OF_LAST, APPEND, CONSTANT, CALL }; /* how a value is built; a negative picks that slot */

enum { SPLIT = -(1 << 30) }; /* GLR: the action SPLIT - n stands for several, which are the body at n */

typedef struct {
    int32_t size, delay, operation, head, collapses, rank;
} Reduction;

typedef struct {
    const Row *choices; /* LL(1): a body, by nonterminal and terminal. LR: ACTION */
    const Row *gotos;
    const Cell *cells;
    const int32_t *bodies; /* each is its length, then its symbols backwards; 0 is no body */
    const Reduction *reductions;
    const int32_t *longest; /* by state, a number for the symbol of %longest that leads there, or 0 */
    const char *dropped; /* by terminal */
    PyObject *labels, *terminal_of, *terminals;
    int is_lr, end, first_final, is_watched, row_count;
} Grammar;

typedef struct Stack {
    int32_t *items;
    Py_ssize_t height, capacity;
} Stack;

PyObject *grammar_new(PyObject *module, PyObject *arguments);
int grammar_expand(const Grammar *grammar, int32_t body, Stack *stack);
int grammar_follow(const Grammar *grammar, int32_t terminal, Stack *stack);
PyObject *stack_as_list(const Grammar *grammar, const Stack *stack);

static inline int32_t look_up(const Grammar *grammar, const Row *row, int32_t column)
{
    if (row->mask < 0)
        return row->otherwise;
    const Cell *cell = &grammar->cells[row->first_cell + (column & row->mask)];
    return cell->column == column ? cell->value : row->otherwise;
}

static inline int push(Stack *stack, int32_t item)
{
    if (stack->height == stack->capacity && reserve(&stack->items, &stack->capacity, stack->height + 1, sizeof item) < 0)
        return -1;
    stack->items[stack->height++] = item;
    return 0;
}

/* window.c. It holds the tokens from `first` up to `count`. */
typedef struct {
    PyObject_HEAD
    Scanner *scanner;
    PyObject *supply; /* if set, it gives the fields of each token, instead of the scanner */
    PyObject *tables;
    const Grammar *grammar;
    Lexeme *lexemes;
    Py_ssize_t first, count, capacity;
    Stack stack; /* the step-by-step machine's, before the token `followed`; empty if that is unknown */
    Py_ssize_t followed;
    Py_ssize_t forgets_after; /* an offset in the input; negative for never */
    char is_over;
    char is_fleeting; /* it keeps next to nothing, since the input can be scanned again */
} Window;

extern PyTypeObject WindowType;
Lexeme *window_read(Window *window, Py_ssize_t index);

/* The pointer lasts until the next token is read. */
static inline Lexeme *window_at(Window *window, Py_ssize_t index)
{
    if (index >= window->first && index < window->count)
        return &window->lexemes[index - window->first];
    return window_read(window, index);
}

/* context.c */
extern PyTypeObject ContextType;
int context_follow(PyObject *context, int32_t terminal);
int context_choose(PyObject *context, const Dfa *dfa, int32_t origin, PyObject *text, Py_ssize_t start, Match *);

static inline int has_context(const Scanner *scanner)
{
    return is_set(scanner->context);
}

/* loop.c and values.c */
typedef struct {
    Py_ssize_t token, value; /* where a symbol starts, among the tokens and in `values` */
} Start;

typedef struct {
    PyObject *document; /* borrowed from the window or its scanner */
    Py_ssize_t start, end;
} Place;

typedef struct {
    PyObject_HEAD
    Window *tokens;
    const Grammar *grammar;
    Stack stack;
    Stack choices;      /* GLR: the actions to take at the next cells that have several, the first last */
    struct Graph *graph; /* NULL until the first such cell */
    PyObject *values;   /* a list: one for each symbol; for a tree, the nodes and tokens that have no parent yet */
    PyObject *reducers; /* a list; NULL for a tree */
    Start *starts;
    Py_ssize_t start_count, start_capacity;
    Place *places; /* for a tree, those of the tokens before `position` */
    Py_ssize_t place_capacity;
    Py_ssize_t position, failed_rule_size, most_values;
    Py_ssize_t watched_position, steps_left;
    PyObject *lone_token, *lone_symbol; /* the last token to have replaced a collapsed node, and that node's symbol... */
    Py_ssize_t lone_first, lone_stop;   /* ...and tokens */
    char has_lookahead, keeps_starts;
} Loop;

extern PyTypeObject LoopType;
int values_push(Loop *loop, PyObject *value, Py_ssize_t first_token);
int values_shift(Loop *loop, const Lexeme *lexeme, int is_end);
int values_reduce(Loop *loop, int32_t index);
void values_truncate(Loop *loop, Py_ssize_t height);
PyObject *values_root(Loop *loop, PyObject *symbol, int collapses);

/* glr.c */
int glr_choose(Loop *loop);
void glr_clear(Loop *loop);

#endif
