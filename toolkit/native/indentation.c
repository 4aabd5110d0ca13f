/* The usual cases of `%option indent`. The others go to runtime/scanning/indentation.py, which says what they mean. */
#include "engine.h"

static int is_kind(PyObject *kind, PyObject *known)
{
    return kind == known || (PyUnicode_CheckExact(kind) && PyUnicode_GET_LENGTH(kind) == PyUnicode_GET_LENGTH(known) &&
                             PyUnicode_Compare(kind, known) == 0);
}

static int is_list(PyObject *field)
{
    return field && PyList_Check(field);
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
    Py_ssize_t line_end = is_in_hand && PyUnicode_READ_CHAR(buffer->text, start) == '\r' ? start + 1 : start;
    int is_usual = is_in_hand && !self->depth && !self->more && !self->condition_number &&
                   PyUnicode_READ_CHAR(buffer->text, line_end) == '\n' && are_spaces(buffer->text, line_end + 1, end);
    if (!is_usual || !(is_skipped || self->line_is_open))
        return PyObject_CallMethod(self->indentation, "after_match", "(N)", kind);
    line_end += buffer->base;
    self->line_start = line_end + 1;
    if (!self->line_is_open)
        return kind;
    Py_DECREF(kind);
    if (is_skipped) {
        Py_XSETREF(self->piece, Py_BuildValue("Onn", runtime.end, line_end, line_end));
        if (!self->piece || PyDict_SetItem(self->names, runtime.yylval, runtime.end) < 0)
            return NULL;
    }
    return Py_NewRef(runtime.NEWLINE);
}

/* The margin of an open block, if it is made of spaces; else a negative. */
static Py_ssize_t spaces_of(PyObject *level)
{
    if (!PyTuple_Check(level) || PyTuple_GET_SIZE(level) != 2 || !PyLong_Check(PyTuple_GET_ITEM(level, 0)) ||
        !PyLong_Check(PyTuple_GET_ITEM(level, 1)))
        return -1;
    Py_ssize_t width = PyLong_AsSsize_t(PyTuple_GET_ITEM(level, 0));
    return width == PyLong_AsSsize_t(PyTuple_GET_ITEM(level, 1)) ? width : -1;
}

/* How many blocks a margin of spaces closes, to come back to an open one; 0 if there is no such block. */
static Py_ssize_t count_closed(const Scanner *self, Py_ssize_t margin)
{
    Py_ssize_t last = PyList_GET_SIZE(self->levels) - 1;
    for (Py_ssize_t i = last; i >= 0; i--)
        if (spaces_of(PyList_GET_ITEM(self->levels, i)) == margin)
            return last - i;
    return 0;
}

/* It takes the reference, which may be NULL after a failure. */
static int append_new(PyObject *list, PyObject *item)
{
    int status = item ? PyList_Append(list, item) : -1;
    Py_XDECREF(item);
    return status;
}

static int enqueue(Scanner *self, PyObject *kind, PyObject *text, PyObject *value, Py_ssize_t start, Py_ssize_t end)
{
    return append_new(self->queue, Py_BuildValue("OOOnn", kind, text, value, start, end));
}

/* Opens a block, or closes some. The line's first token waits in the queue, behind the INDENT or the DEDENTs. */
static int change_block(Scanner *self, const Lexeme *first, Py_ssize_t margin, Py_ssize_t closed)
{
    Py_ssize_t open = PyList_GET_SIZE(self->levels);
    int status = closed ? PyList_SetSlice(self->levels, open - closed, open, NULL)
                        : append_new(self->levels, Py_BuildValue("nn", margin, margin));
    if (status < 0 || enqueue(self, first->kind, first->text, first->value, first->start, first->end) < 0)
        return -1;
    self->width = margin;
    PyObject *kind = closed ? runtime.DEDENT : runtime.INDENT;
    for (Py_ssize_t count = Py_MAX(closed, 1); count > 0; count--)
        if (enqueue(self, kind, runtime.end, runtime.end, first->start, first->start) < 0)
            return -1;
    return 0;
}

enum { UNUSUAL, GIVEN, QUEUED };

/* Accounts for a token, unless it is UNUSUAL. */
static int take_usual(Scanner *self, const Buffer *buffer, const Lexeme *lexeme)
{
    if (lexeme->kind == runtime.end || !PyUnicode_Check(lexeme->text))
        return UNUSUAL;
    if (is_kind(lexeme->kind, runtime.NEWLINE)) {
        self->line_is_open = 0;
        return GIVEN;
    }
    if (lexeme->start == lexeme->end) /* it may come from an <<EOF>> rule */
        return UNUSUAL;
    Py_ssize_t margin = self->line_is_open ? self->width : lexeme->start - self->line_start, closed = 0;
    if (!self->line_is_open &&
        (self->width < 0 || !are_spaces(buffer->text, self->line_start - buffer->base, lexeme->start - buffer->base)))
        return UNUSUAL;
    int changes_block = margin != self->width;
    if (changes_block && (!is_list(self->levels) || !is_list(self->queue) || self->buffer != self->margin_buffer ||
                          (margin < self->width && !(closed = count_closed(self, margin)))))
        return UNUSUAL;
    Py_ssize_t length = PyUnicode_GET_LENGTH(lexeme->text);
    Py_UCS4 last = length == 1 || length == 2 ? PyUnicode_READ_CHAR(lexeme->text, length - 1) : 0;
    int opens = last == '(' || last == '[' || last == '{', closes = last == ')' || last == ']' || last == '}';
    if (opens || closes) {
        if (length > 1 || !is_set(self->prose_kinds) || !PyFrozenSet_Check(self->prose_kinds) ||
            PySet_Contains(self->prose_kinds, lexeme->kind))
            return UNUSUAL;
        self->depth = Py_MAX(self->depth + opens - closes, 0);
    }
    self->line_is_open = 1;
    if (!changes_block)
        return GIVEN;
    return change_block(self, lexeme, margin, closed) < 0 ? -1 : QUEUED;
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
    Py_ssize_t waiting = is_list(self->queue) ? PyList_GET_SIZE(self->queue) : 0;
    if (waiting) {
        Py_SET_SIZE(self->queue, waiting - 1); /* a pop: the list's reference is now ours */
        return unpack(self, PyList_GET_ITEM(self->queue, waiting - 1), lexeme);
    }
    if (scanner_read_match(self, lexeme) < 0)
        return -1;
    int outcome = take_usual(self, (Buffer *) self->buffer, lexeme);
    if (outcome == GIVEN)
        return 0;
    if (outcome != UNUSUAL) {
        lexeme_clear(lexeme);
        return outcome == QUEUED ? indentation_read(self, lexeme) : -1;
    }
    PyObject *first = PyObject_CallMethod(self->indentation, "lay_out", "((OOOnn))", lexeme->kind, lexeme->text,
                                          lexeme->value, lexeme->start, lexeme->end);
    lexeme_clear(lexeme);
    return unpack(self, first, lexeme);
}
