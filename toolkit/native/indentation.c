/* The usual cases of `%option indent`. The others go to runtime/scanning/indentation.py, which says what they mean. */
#include "engine.h"

static int is_kind(PyObject *kind, PyObject *known)
{
    return kind == known || (PyUnicode_CheckExact(kind) && PyUnicode_GET_LENGTH(kind) == PyUnicode_GET_LENGTH(known) &&
                             PyUnicode_Compare(kind, known) == 0);
}

static int are_spaces(PyObject *text, Py_ssize_t start, Py_ssize_t end)
{
    if (start < 0 || end > PyUnicode_GET_LENGTH(text))
        return 0;
    while (start < end && PyUnicode_READ_CHAR(text, start) == ' ')
        start++;
    return start == end;
}

/* The twin of `Indentation.after_match`. It takes the reference to the kind. */
PyObject *indentation_after_match(Scanner *self, const Buffer *buffer, PyObject *kind)
{
    int is_skipped = kind == Py_None;
    if (is_skipped ? self->depth > 0
                   : is_set(self->piece) || !(is_kind(kind, runtime.NEWLINE) || is_kind(kind, runtime.line_end)))
        return kind;
    Py_ssize_t start = self->start - buffer->base, end = buffer->pos;
    int is_in_hand = start >= 0 && start < end;
    if (is_in_hand && PyUnicode_FindChar(buffer->text, '\n', start, end, 1) < 0)
        return kind;
    int is_usual = is_in_hand && !self->depth && !self->more && !self->condition_number &&
                   PyUnicode_READ_CHAR(buffer->text, start) == '\n' && are_spaces(buffer->text, start + 1, end);
    if (!is_usual || !(is_skipped || self->line_is_open))
        return PyObject_CallMethod(self->indentation, "after_match", "(N)", kind);
    self->line_start = self->start + 1;
    if (!self->line_is_open)
        return kind;
    Py_DECREF(kind);
    if (is_skipped) {
        Py_XSETREF(self->piece, Py_BuildValue("Onn", runtime.end, self->start, self->start));
        if (!self->piece || PyDict_SetItem(self->names, runtime.yylval, runtime.end) < 0)
            return NULL;
    }
    return Py_NewRef(runtime.NEWLINE);
}

/* Whether a token leaves the blocks as they are. If so, it is accounted for. */
static int take_usual(Scanner *self, const Buffer *buffer, const Lexeme *lexeme)
{
    if (lexeme->kind == runtime.end || !PyUnicode_Check(lexeme->text))
        return 0;
    if (is_kind(lexeme->kind, runtime.NEWLINE)) {
        self->line_is_open = 0;
        return 1;
    }
    if (lexeme->start == lexeme->end) /* it may come from an <<EOF>> rule */
        return 0;
    if (!self->line_is_open && (self->width < 0 || lexeme->start - self->line_start != self->width ||
                                !are_spaces(buffer->text, self->line_start - buffer->base, lexeme->start - buffer->base)))
        return 0;
    Py_ssize_t length = PyUnicode_GET_LENGTH(lexeme->text);
    Py_UCS4 last = length == 1 || length == 2 ? PyUnicode_READ_CHAR(lexeme->text, length - 1) : 0;
    int opens = last == '(' || last == '[' || last == '{', closes = last == ')' || last == ']' || last == '}';
    if (opens || closes) {
        if (length > 1 || !is_set(self->prose_kinds) || !PyFrozenSet_Check(self->prose_kinds) ||
            PySet_Contains(self->prose_kinds, lexeme->kind))
            return 0;
        self->depth = Py_MAX(self->depth + opens - closes, 0);
    }
    self->line_is_open = 1;
    return 1;
}

/* Makes a lexeme of one of Python's. It takes the reference. */
static int unpack(Scanner *self, PyObject *packed, Lexeme *lexeme)
{
    PyObject *kind, *text, *value;
    Py_ssize_t start, end;
    int is_made = packed && PyArg_ParseTuple(packed, "UOOnn", &kind, &text, &value, &start, &end) &&
                  scanner_lexeme(self, kind, text, value, lexeme) == 0;
    if (is_made) {
        lexeme->start = start;
        lexeme->end = end;
    }
    Py_XDECREF(packed);
    return is_made ? 0 : -1;
}

int indentation_read(Scanner *self, Lexeme *lexeme)
{
    Py_ssize_t waiting = is_set(self->queue) && PyList_Check(self->queue) ? PyList_GET_SIZE(self->queue) : 0;
    if (waiting) {
        Py_SET_SIZE(self->queue, waiting - 1); /* a pop: the list's reference is now ours */
        return unpack(self, PyList_GET_ITEM(self->queue, waiting - 1), lexeme);
    }
    if (scanner_read_match(self, lexeme) < 0)
        return -1;
    if (take_usual(self, (Buffer *) self->buffer, lexeme))
        return 0;
    PyObject *first = PyObject_CallMethod(self->indentation, "lay_out", "((OOOnn))", lexeme->kind, lexeme->text,
                                          lexeme->value, lexeme->start, lexeme->end);
    lexeme_clear(lexeme);
    return unpack(self, first, lexeme);
}
