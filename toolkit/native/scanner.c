/* Finds the longest match, runs its action, goes on. The twin of `Scanner.lex`, in runtime/scanning/scanner.py. */
#include "engine.h"

enum { LONG_BACKUP = 32, END_OF_INPUT = -1, FAILED = -2, ONE_MATCH = -1 };

/* A buffer has only fields. Python fills it. */

static int buffer_traverse(Buffer *self, visitproc visit, void *arg)
{
    Py_VISIT(self->file);
    Py_VISIT(self->text);
    Py_VISIT(self->document);
    Py_VISIT(self->dead_ends);
    return 0;
}

static int buffer_clear(Buffer *self)
{
    Py_CLEAR(self->file);
    Py_CLEAR(self->text);
    Py_CLEAR(self->document);
    Py_CLEAR(self->dead_ends);
    return 0;
}

static PyMemberDef buffer_members[] = {
    {"file", T_OBJECT_EX, offsetof(Buffer, file)},
    {"text", T_OBJECT_EX, offsetof(Buffer, text)},
    {"document", T_OBJECT_EX, offsetof(Buffer, document)},
    {"dead_ends", T_OBJECT_EX, offsetof(Buffer, dead_ends)},
    {"pos", T_PYSSIZET, offsetof(Buffer, pos)},
    {"base", T_PYSSIZET, offsetof(Buffer, base)},
    {"frontier", T_PYSSIZET, offsetof(Buffer, frontier)},
    {"doubt", T_PYSSIZET, offsetof(Buffer, doubt)},
    {"counted", T_PYSSIZET, offsetof(Buffer, counted)},
    {"at_line_start", T_BOOL, offsetof(Buffer, at_line_start)},
    {"ended", T_BOOL, offsetof(Buffer, ended)},
    {NULL},
};

PyTypeObject BufferType = {
    COLLECTED_TYPE("Buffer", Buffer, buffer),
    .tp_new = PyType_GenericNew,
    .tp_members = buffer_members,
};

/* The current buffer. A spec's code can reach it, so it is checked again whenever Python has run. */
static Buffer *buffer_of(Scanner *self)
{
    Buffer *buffer = (Buffer *) self->buffer;
    if (buffer && Py_TYPE(buffer)->tp_base == &BufferType && buffer->document && buffer->text &&
        PyUnicode_Check(buffer->text) && buffer->pos >= 0 && buffer->pos <= PyUnicode_GET_LENGTH(buffer->text) &&
        buffer->dead_ends)
        return buffer;
    PyErr_SetString(PyExc_TypeError, "the scanner's buffer is not one that yy_create_buffer() made");
    return NULL;
}

static PyObject *name_or_none(Scanner *self, PyObject *name)
{
    PyObject *value = PyDict_GetItem(self->names, name);
    return value ? value : Py_None;
}

/* Gives 1 if more text has come, 0 at the end. */
static int fill(Scanner *self, const Dfa *dfa, const Buffer *buffer)
{
    if (buffer->ended && !dfa->counts_lines && name_or_none(self, runtime.yyin) == buffer->file)
        return 0;
    PyObject *result = PyObject_CallMethodNoArgs((PyObject *) self, runtime.fill);
    int has_more = result ? PyObject_IsTrue(result) : -1;
    Py_XDECREF(result);
    return has_more;
}

/* Python's `_match` does the same as `find_match`, and knows the rare cases of a contextual scan. */
static int32_t match_in_python(Scanner *self, Py_ssize_t *end)
{
    int rule;
    Py_ssize_t length;
    PyObject *result = PyObject_CallMethod((PyObject *) self, "_match", NULL);
    Buffer *buffer = result && PyArg_ParseTuple(result, "in", &rule, &length) ? buffer_of(self) : NULL;
    Py_XDECREF(result);
    if (!buffer)
        return FAILED;
    *end = buffer->pos + length;
    return rule;
}

/* The rule that wins at the scanning position, with the end of its token. */
static int32_t find_match(Scanner *self, const Dfa *dfa, Py_ssize_t *end)
{
    for (int may_fill = 1;;) {
        Buffer *buffer = buffer_of(self);
        if (!buffer)
            return FAILED;
        PyObject *text = buffer->text;
        Py_ssize_t start = buffer->pos, length = PyUnicode_GET_LENGTH(text);
        const int32_t *starts = &dfa->starts[2 * self->condition_number];
        int32_t origin = starts[buffer->at_line_start != 0];
        if (has_context(self) && (start < buffer->doubt || self->more || !Py_IS_TYPE(self->context, &ContextType)))
            return match_in_python(self, end);
        Match match;
        if (start >= buffer->doubt)
            dfa_longest(dfa, origin, text, start, &match);
        else if (dfa_longest_avoiding(dfa, buffer->dead_ends, origin, text, start, &match) < 0)
            return FAILED;
        int wants_more = match.hungry || start == length;
        if (match.rule == DEFAULT_RULE && start < length) {
            match.end = dfa_unmatched_end(dfa, origin, starts[0], text, start);
            wants_more |= match.end == length && !self->is_filter && PyUnicode_READ_CHAR(text, length - 1) != '\n';
        }
        if (wants_more && may_fill) {
            if ((may_fill = fill(self, dfa, buffer)) < 0)
                return FAILED;
            continue;
        }
        if (start == length)
            return END_OF_INPUT;
        if (has_context(self) && is_set(self->indentation) && !self->line_is_open && match.rule != DEFAULT_RULE &&
            dfa->rules[match.rule].effect != SKIPS && buffer->base + start - self->line_start != self->width)
            return match_in_python(self, end); /* INDENT or DEDENT may come first */
        if (has_context(self) && Py_IS_TYPE(self->context, &ContextType) &&
            context_choose(self->context, dfa, origin, text, start, &match) < 0)
            return FAILED;
        *end = dfa->rules[match.rule].head ? dfa_head_end(dfa, match.rule, text, start, match.end) : match.end;
        if (match.stop - *end > LONG_BACKUP && match.stop > buffer->doubt)
            buffer->doubt = match.stop;
        if (match.hungry && *end >= 0 && (match.rule == DEFAULT_RULE || *end < length)) {
            PyObject *result = PyObject_CallMethod((PyObject *) self, "note_cut_short", NULL);
            Py_XDECREF(result);
            if (!result || !buffer_of(self))
                return FAILED;
        }
        return *end < 0 ? FAILED : match.rule;
    }
}

static int set_yytext(Scanner *self, PyObject *text)
{
    PyObject *length = PyLong_FromSsize_t(PyUnicode_GET_LENGTH(text));
    int failed = !length || PyDict_SetItem(self->names, runtime.yytext, text) < 0 ||
                 PyDict_SetItem(self->names, runtime.yyleng, length) < 0;
    Py_XDECREF(length);
    return failed ? -1 : 0;
}

static int count_lines(Scanner *self, Buffer *buffer)
{
    Py_ssize_t count = 0;
    for (Py_ssize_t at = Py_MAX(buffer->counted, 0); at < buffer->pos; at++)
        count += PyUnicode_READ_CHAR(buffer->text, at) == '\n';
    buffer->counted = buffer->pos;
    if (!count)
        return 0;
    PyObject *old = Py_NewRef(name_or_none(self, runtime.yylineno)), *more = PyLong_FromSsize_t(count);
    PyObject *sum = more ? PyNumber_Add(old, more) : NULL;
    int status = sum ? PyDict_SetItem(self->names, runtime.yylineno, sum) : -1;
    Py_DECREF(old);
    Py_XDECREF(more);
    Py_XDECREF(sum);
    return status;
}

/* Moves past the match. */
static int advance(Scanner *self, const Dfa *dfa, Py_ssize_t end)
{
    Buffer *buffer = (Buffer *) self->buffer;
    Py_ssize_t start = buffer->pos;
    self->start = buffer->base + start;
    buffer->pos = end;
    if (end > start)
        buffer->at_line_start = PyUnicode_READ_CHAR(buffer->text, end - 1) == '\n';
    int is_further = self->start > buffer->frontier;
    if (is_further) {
        buffer->frontier = self->start;
        self->stalls = 0;
    }
    if (dfa->counts_lines && count_lines(self, buffer) < 0)
        return -1;
    if (is_further)
        return 0;
    PyObject *result = PyObject_CallMethod((PyObject *) self, "stall", NULL);
    Py_XDECREF(result);
    return result ? 0 : -1;
}

/* What a rule with no side effect returns. */
static PyObject *plain_kind(const Dfa *dfa, int32_t rule, PyObject *text)
{
    switch (dfa->rules[rule].effect) {
    case GIVES_KIND:
        return Py_NewRef(PyTuple_GET_ITEM(dfa->kinds, rule));
    case GIVES_TEXT:
        return Py_NewRef(text);
    case GIVES_FIRST_CHARACTER:
        return PyUnicode_Substring(text, 0, 1);
    default:
        Py_RETURN_NONE;
    }
}

/* What one call of `lex` has done. */
typedef struct {
    int is_private;      /* the namespace need be up to date only for the scanner's actions */
    int has_acted;       /* some code has run, and may have set yylval */
    PyObject *old_value; /* what yylval was; its finalizer must not run in the middle of a match */
    PyObject *text;      /* of the token, if yytext was not set */
} Call;

static int prepare_to_act(Scanner *self, Call *call)
{
    if (call->has_acted)
        return 0;
    call->has_acted = 1;
    call->old_value = Py_XNewRef(PyDict_GetItem(self->names, runtime.yylval));
    return PyDict_SetItem(self->names, runtime.yylval, runtime.unset);
}

/* Runs the action of a match, and gives what it returns. */
static PyObject *take_match(Scanner *self, const Dfa *dfa, int32_t rule, Py_ssize_t end, Call *call)
{
    Buffer *buffer = (Buffer *) self->buffer;
    Py_ssize_t start = buffer->pos;
    int effect = dfa->rules[rule].effect, was_at_line_start = buffer->at_line_start;
    int is_shown = effect == ACTS || self->more || !call->is_private;
    if (is_shown && prepare_to_act(self, call) < 0)
        return NULL;
    if (rule == DEFAULT_RULE || self->more)
        return PyObject_CallMethod((PyObject *) self, "take", "in", rule, end - start);
    if (effect == SKIPS) /* the next match sets yytext before anyone can look */
        return advance(self, dfa, end) < 0 ? NULL : Py_NewRef(Py_None);

    PyObject *chunk = Py_NewRef(buffer->text), *text = PyUnicode_Substring(chunk, start, end), *kind = NULL;
    Py_ssize_t condition = self->condition_number;
    if (!text || advance(self, dfa, end) < 0 || (is_shown && set_yytext(self, text) < 0)) {
        kind = NULL;
    } else if (effect != ACTS) {
        kind = plain_kind(dfa, rule, text);
        if (kind && !is_shown)
            call->text = Py_NewRef(text);
    } else if (!(kind = PyObject_CallNoArgs(PyTuple_GET_ITEM(self->actions, rule))) &&
               PyErr_ExceptionMatches(runtime.reject)) {
        PyErr_Clear();
        kind = PyObject_CallMethod((PyObject *) self, "after_reject", "niOnn", condition, was_at_line_start, chunk,
                                   start, end - start);
    }
    Py_XDECREF(text);
    Py_DECREF(chunk);
    return kind;
}

static PyObject *take_end(Scanner *self, const Dfa *dfa, Call *call)
{
    if (call->is_private && !call->has_acted && !self->more && !dfa->has_end_rules &&
        !PyDict_GetItem(self->names, runtime.yywrap))
        return Py_NewRef(runtime.end);
    return prepare_to_act(self, call) < 0 ? NULL : PyObject_CallMethodNoArgs((PyObject *) self, runtime.end_of_input);
}

/* The twin of `Scanner.note_skipped`. */
static int note_skipped(Scanner *self, const Buffer *buffer, Py_ssize_t start, Py_ssize_t end)
{
    if (buffer->document != self->noted_document || !self->notes || !PyByteArray_Check(self->notes))
        return 0;
    Py_ssize_t note[] = {start, end, ONE_MATCH}, size = PyByteArray_GET_SIZE(self->notes);
    if (PyByteArray_Resize(self->notes, size + (Py_ssize_t) sizeof note) < 0)
        return -1;
    memcpy(PyByteArray_AS_STRING(self->notes) + size, note, sizeof note);
    return 0;
}

/* The twin of `Scanner._follow_up`. It takes the reference to the kind. */
static PyObject *follow_up(Scanner *self, int has_action, PyObject *kind)
{
    int is_noted = kind == Py_None && (has_action || self->notes_all) && !self->more;
    if (!kind || !(is_noted || is_set(self->indentation)))
        return kind;
    Buffer *buffer = buffer_of(self);
    if (!buffer || (is_noted && note_skipped(self, buffer, self->start, buffer->base + buffer->pos) < 0)) {
        Py_DECREF(kind);
        return NULL;
    }
    return is_set(self->indentation) ? indentation_after_match(self, buffer, kind) : kind;
}

static PyObject *enter(Scanner *self)
{
    PyObject *on_entry = Py_NewRef(self->on_entry); /* a paused action replaces itself */
    PyObject *kind = PyObject_CallNoArgs(on_entry);
    Py_DECREF(on_entry);
    return kind;
}

static PyObject *run_rules(Scanner *self, const Dfa *dfa, Call *call)
{
    PyObject *kind;
    int is_resumed = self->is_resumed; /* the last call had acted, then lacked text */
    call->has_acted |= is_resumed;
    self->is_resumed = 0;
    if (self->on_entry == Py_None || is_resumed)
        kind = Py_NewRef(Py_None);
    else
        kind = prepare_to_act(self, call) < 0 ? NULL : enter(self);
    while (kind == Py_None) {
        Py_DECREF(kind);
        Py_ssize_t end = 0;
        int32_t rule = find_match(self, dfa, &end);
        if (rule == FAILED) {
            self->is_resumed = call->has_acted && !PyErr_ExceptionMatches(PyExc_Exception);
            return NULL;
        }
        if (rule == END_OF_INPUT)
            kind = take_end(self, dfa, call);
        else
            kind = follow_up(self, dfa->rules[rule].effect == ACTS, take_match(self, dfa, rule, end, call));
        if (kind == Py_None)
            Py_CLEAR(call->text); /* of a line end that does not count */
    }
    return kind;
}

static PyObject *lex(Scanner *self, Call *call)
{
    const Dfa *dfa = self->dfa ? PyCapsule_GetPointer(self->dfa, NULL) : NULL;
    if (!dfa || !self->names || !self->on_entry || !self->actions || !PyTuple_Check(self->actions) ||
        PyTuple_GET_SIZE(self->actions) != PyTuple_GET_SIZE(dfa->kinds))
        return PyErr_Format(PyExc_RuntimeError, "the scanner cannot run while its spec loads");
    self->scanning = 1;
    PyObject *kind = run_rules(self, dfa, call);
    Py_CLEAR(call->old_value);
    if (!kind && PyErr_ExceptionMatches(runtime.terminate)) {
        PyErr_Clear();
        kind = Py_NewRef(runtime.end);
    } else if (!kind && PyErr_ExceptionMatches(PyExc_Exception)) {
        PyObject *error = take_exception();
        PyObject *result = PyObject_CallMethod((PyObject *) self, "annotate", "(O)", error);
        if (result)
            PyErr_Restore(Py_NewRef(Py_TYPE(error)), Py_NewRef(error), PyException_GetTraceback(error));
        Py_XDECREF(result);
        Py_DECREF(error);
    }
    self->scanning = 0;
    return kind;
}

void lexeme_clear(Lexeme *lexeme)
{
    Py_CLEAR(lexeme->kind);
    Py_CLEAR(lexeme->text);
    Py_CLEAR(lexeme->value);
    Py_CLEAR(lexeme->document);
}

/* A token at the place of the last match. */
int scanner_lexeme(Scanner *self, PyObject *kind, PyObject *text, PyObject *value, Lexeme *lexeme)
{
    Buffer *buffer = buffer_of(self);
    if (!buffer)
        return -1;
    Py_ssize_t end = Py_MAX(buffer->base + buffer->pos, 0), start = Py_MIN(Py_MAX(self->start, 0), end);
    *lexeme = (Lexeme){Py_NewRef(kind), Py_NewRef(text), Py_NewRef(value), Py_NewRef(buffer->document), start, end, 0};
    lexeme->gaps = buffer->document == self->noted_document ? self->gaps : NULL;
    return 0;
}

/* A kind is a string, and END is always the same one. It takes the reference. */
static PyObject *as_kind(Scanner *self, PyObject *kind)
{
    if (PyUnicode_CheckExact(kind) && PyUnicode_GET_LENGTH(kind))
        return kind;
    int is_token = PyObject_IsTrue(kind);
    PyObject *result = NULL;
    if (is_token > 0)
        result = PyObject_CallMethod((PyObject *) self, "name_of", "(O)", kind);
    else if (is_token == 0)
        result = Py_NewRef(runtime.end);
    Py_DECREF(kind);
    return result;
}

/* The twin of `Scanner._read_match`. */
int scanner_read_match(Scanner *self, Lexeme *lexeme)
{
    Call call = {.is_private = self->is_private};
    int status = -1;
    PyObject *kind = lex(self, &call), *error = NULL;
    if (!kind && PyErr_ExceptionMatches(runtime.input_error)) { /* from yyerror(): the scan can go on */
        error = take_exception();
        kind = Py_NewRef(runtime.invalid);
    } else if (!kind && PyErr_ExceptionMatches(PyExc_StopIteration)) { /* an action's must not end the caller's loop */
        PyObject *cause = take_exception();
        PyObject *wrapper = PyObject_CallFunction(PyExc_RuntimeError, "s", "generator raised StopIteration");
        if (wrapper) {
            PyException_SetCause(wrapper, Py_NewRef(cause));
            PyErr_SetObject(PyExc_RuntimeError, wrapper);
        }
        Py_XDECREF(wrapper);
        Py_DECREF(cause);
    }
    if (kind && (kind = as_kind(self, kind)) == runtime.end) {
        if ((status = scanner_lexeme(self, kind, kind, kind, lexeme)) == 0)
            lexeme->start = lexeme->end;
    } else if (kind) {
        PyObject *text = call.text ? call.text : name_or_none(self, runtime.yytext), *value = error;
        Py_ssize_t start = 0, end = 0;
        int is_piece = is_set(self->piece);
        if (!is_piece || PyArg_ParseTuple(self->piece, "Onn", &text, &start, &end)) {
            if (!value)
                value = call.has_acted ? name_or_none(self, runtime.yylval) : text;
            status = scanner_lexeme(self, kind, text, value == runtime.unset ? text : value, lexeme);
        }
        if (status == 0 && is_piece) {
            lexeme->start = start;
            lexeme->end = end;
        }
        if (status == 0 && is_set(self->dropped) && (call.has_acted || self->notes_all || is_set(self->indentation)) &&
            PySequence_Contains(self->dropped, kind) > 0 &&
            (status = note_skipped(self, (Buffer *) self->buffer, lexeme->start, lexeme->end)) < 0)
            lexeme_clear(lexeme);
    }
    Py_CLEAR(self->piece);
    Py_XDECREF(kind);
    Py_XDECREF(call.text);
    Py_XDECREF(error);
    return status;
}

/* The next token. The twin of `Scanner.read`. */
int scanner_read(Scanner *self, Lexeme *lexeme)
{
    return is_set(self->indentation) ? indentation_read(self, lexeme) : scanner_read_match(self, lexeme);
}

static PyObject *scanner_lex(Scanner *self, PyObject *unused)
{
    Call call = {.is_private = 0};
    return lex(self, &call);
}

/* As an iterator, it gives tokens up to an END or an INVALID one, which it leaves in `stopper`. */
static PyObject *scanner_next(Scanner *self)
{
    Lexeme lexeme;
    if (self->has_raised || scanner_read(self, &lexeme) < 0) {
        self->has_raised = 1;
        return NULL;
    }
    int stops = lexeme.kind == runtime.end || lexeme.kind == runtime.invalid;
    PyObject *token = token_new(&lexeme);
    lexeme_clear(&lexeme);
    if (!token || !stops)
        return token;
    Py_XSETREF(self->stopper, token);
    return NULL;
}

static int scanner_traverse(Scanner *self, visitproc visit, void *arg)
{
    Py_VISIT(self->names);
    Py_VISIT(self->actions);
    Py_VISIT(self->on_entry);
    Py_VISIT(self->buffer);
    Py_VISIT(self->context);
    Py_VISIT(self->stopper);
    Py_VISIT(self->piece);
    Py_VISIT(self->gaps);
    Py_VISIT(self->notes);
    Py_VISIT(self->noted_document);
    Py_VISIT(self->dropped);
    Py_VISIT(self->indentation);
    Py_VISIT(self->queue);
    Py_VISIT(self->levels);
    Py_VISIT(self->margin_buffer);
    Py_VISIT(self->prose_kinds);
    return 0;
}

static int scanner_clear(Scanner *self)
{
    Py_CLEAR(self->dfa);
    Py_CLEAR(self->names);
    Py_CLEAR(self->actions);
    Py_CLEAR(self->on_entry);
    Py_CLEAR(self->buffer);
    Py_CLEAR(self->context);
    Py_CLEAR(self->stopper);
    Py_CLEAR(self->piece);
    Py_CLEAR(self->gaps);
    Py_CLEAR(self->notes);
    Py_CLEAR(self->noted_document);
    Py_CLEAR(self->dropped);
    Py_CLEAR(self->indentation);
    Py_CLEAR(self->queue);
    Py_CLEAR(self->levels);
    Py_CLEAR(self->margin_buffer);
    Py_CLEAR(self->prose_kinds);
    return 0;
}

static PyMemberDef scanner_members[] = {
    {"dfa", T_OBJECT_EX, offsetof(Scanner, dfa)},
    {"names", T_OBJECT_EX, offsetof(Scanner, names)},
    {"actions", T_OBJECT_EX, offsetof(Scanner, actions)},
    {"on_entry", T_OBJECT_EX, offsetof(Scanner, on_entry)},
    {"buffer", T_OBJECT_EX, offsetof(Scanner, buffer)},
    {"context", T_OBJECT, offsetof(Scanner, context)},
    {"stopper", T_OBJECT_EX, offsetof(Scanner, stopper)},
    {"piece", T_OBJECT, offsetof(Scanner, piece)},
    {"gaps", T_OBJECT, offsetof(Scanner, gaps)},
    {"notes", T_OBJECT, offsetof(Scanner, notes)},
    {"noted_document", T_OBJECT, offsetof(Scanner, noted_document)},
    {"dropped", T_OBJECT, offsetof(Scanner, dropped)},
    {"indentation", T_OBJECT, offsetof(Scanner, indentation)},
    {"queue", T_OBJECT, offsetof(Scanner, queue)},
    {"levels", T_OBJECT, offsetof(Scanner, levels)},
    {"margin_buffer", T_OBJECT, offsetof(Scanner, margin_buffer)},
    {"prose_kinds", T_OBJECT, offsetof(Scanner, prose_kinds)},
    {"depth", T_PYSSIZET, offsetof(Scanner, depth)},
    {"line_start", T_PYSSIZET, offsetof(Scanner, line_start)},
    {"width", T_PYSSIZET, offsetof(Scanner, width)},
    {"notes_all", T_BOOL, offsetof(Scanner, notes_all)},
    {"line_is_open", T_BOOL, offsetof(Scanner, line_is_open)},
    {"start", T_PYSSIZET, offsetof(Scanner, start)},
    {"condition_number", T_PYSSIZET, offsetof(Scanner, condition_number)},
    {"stalls", T_PYSSIZET, offsetof(Scanner, stalls)},
    {"more", T_BOOL, offsetof(Scanner, more)},
    {"scanning", T_BOOL, offsetof(Scanner, scanning)},
    {"is_filter", T_BOOL, offsetof(Scanner, is_filter)},
    {"is_private", T_BOOL, offsetof(Scanner, is_private)},
    {"has_raised", T_BOOL, offsetof(Scanner, has_raised)},
    {NULL},
};

static PyMethodDef scanner_methods[] = {{"lex", (PyCFunction) scanner_lex, METH_NOARGS, NULL}, {NULL}};

PyTypeObject ScannerType = {
    COLLECTED_TYPE("Scanner", Scanner, scanner),
    .tp_new = PyType_GenericNew,
    .tp_members = scanner_members,
    .tp_methods = scanner_methods,
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = (iternextfunc) scanner_next,
};
