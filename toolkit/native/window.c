/* The tokens that a parser has asked for. The twin of runtime/parsing/python_window.py. */
#include "engine.h"

enum { KEPT_BEHIND = 100, MOST_KEPT = 2000, FEW_KEPT = 64 }; /* recovery looks back less far than KEPT_BEHIND */

/* Brings the machine's stack up to a token. */
static int follow(Window *self, Py_ssize_t stop)
{
    for (; self->followed < stop && self->stack.height; self->followed++)
        if (grammar_follow(self->grammar, self->lexemes[self->followed - self->first].terminal, &self->stack) < 0)
            return -1;
    return 0;
}

static void forget(Window *self, Py_ssize_t stop)
{
    Py_ssize_t count = stop - self->first;
    if (count <= 0 || stop > self->count)
        return;
    if (self->followed < stop)
        self->stack.height = 0;
    for (Py_ssize_t i = 0; i < count; i++)
        lexeme_clear(&self->lexemes[i]);
    memmove(self->lexemes, self->lexemes + count, (size_t) (self->count - stop) * sizeof(Lexeme));
    self->first = stop;
}

static int read_supplied(PyObject *supply, Lexeme *lexeme)
{
    PyObject *fields = PyObject_CallNoArgs(supply);
    Lexeme read = {0};
    int is_read = fields && PyArg_ParseTuple(fields, "UUOOnn", &read.kind, &read.text, &read.value, &read.document,
                                             &read.start, &read.end);
    if (is_read) {
        Py_INCREF(read.kind);
        Py_INCREF(read.text);
        Py_INCREF(read.value);
        Py_INCREF(read.document);
        *lexeme = read;
    }
    Py_XDECREF(fields);
    return is_read ? 0 : -1;
}

/* An action's exception is a last token, so that an earlier syntax error comes first. */
static int read_lexeme(Window *self, Lexeme *lexeme)
{
    if ((self->supply ? read_supplied(self->supply, lexeme) : scanner_read(self->scanner, lexeme)) == 0) {
        self->is_over = lexeme->kind == runtime.end;
        return 0;
    }
    if (!PyErr_ExceptionMatches(PyExc_Exception) && !PyErr_ExceptionMatches(PyExc_SystemExit))
        return -1;
    PyObject *error = take_exception();
    int status = scanner_lexeme(self->scanner, runtime.invalid, runtime.end, error, lexeme);
    Py_DECREF(error);
    self->is_over = 1;
    return status;
}

static int tell_context(Window *self, const Lexeme *lexeme)
{
    PyObject *context = self->scanner->context;
    int fits = lexeme->kind == runtime.end;
    if (!fits && Py_IS_TYPE(context, &ContextType))
        fits = context_follow(context, lexeme->terminal);
    if (fits)
        return fits;
    PyObject *result = PyObject_CallMethod((PyObject *) self, "tell_context", "(O)", lexeme->kind);
    Py_XDECREF(result);
    return result ? 0 : -1;
}

static int read_one(Window *self)
{
    Lexeme lexeme;
    if (read_lexeme(self, &lexeme) < 0)
        return -1;
    int status = 0;
    if (self->is_fleeting && self->count - self->first > FEW_KEPT)
        forget(self, self->count - 2);
    else if (self->forgets_after >= 0 && lexeme.end > self->forgets_after && self->count - self->first > MOST_KEPT &&
             (status = follow(self, self->count - KEPT_BEHIND)) == 0)
        forget(self, self->count - KEPT_BEHIND);
    Py_ssize_t kept = self->count - self->first;
    if (status < 0 || (kept == self->capacity && reserve(&self->lexemes, &self->capacity, kept + 1, sizeof lexeme) < 0)) {
        lexeme_clear(&lexeme);
        return -1;
    }
    PyObject *terminal = PyDict_GetItemWithError(self->grammar->terminal_of, lexeme.kind); /* a string cannot fail */
    lexeme.terminal = (int32_t) (terminal ? PyLong_AsLong(terminal) : PyTuple_GET_SIZE(self->grammar->terminals));
    self->lexemes[kept] = lexeme;
    self->count++;
    return has_context(self->scanner) ? tell_context(self, &lexeme) : 0;
}

Lexeme *window_read(Window *self, Py_ssize_t index)
{
    while (index >= self->count && !self->is_over)
        if (read_one(self) < 0)
            return NULL;
    if (index >= self->first && index < self->count)
        return &self->lexemes[index - self->first];
    PyErr_SetString(PyExc_IndexError, "this token is not in the window");
    return NULL;
}

static Lexeme *lexeme_at(Window *self, PyObject *index)
{
    Py_ssize_t number = PyLong_AsSsize_t(index);
    return number == -1 && PyErr_Occurred() ? NULL : window_at(self, number);
}

static PyObject *window_kind(Window *self, PyObject *index)
{
    Lexeme *lexeme = lexeme_at(self, index);
    return lexeme ? Py_NewRef(lexeme->kind) : NULL;
}

static PyObject *window_token(Window *self, PyObject *index)
{
    Lexeme *lexeme = lexeme_at(self, index);
    return lexeme ? token_new(lexeme) : NULL;
}

static PyObject *window_stack_before(Window *self, PyObject *arguments)
{
    Py_ssize_t index;
    if (!PyArg_ParseTuple(arguments, "n", &index) || follow(self, Py_MIN(index, self->count)) < 0)
        return NULL;
    return stack_as_list(self->grammar, &self->stack);
}

static PyObject *window_resume(Window *self, PyObject *arguments)
{
    PyObject *states;
    if (!PyArg_ParseTuple(arguments, "O!n", &PyList_Type, &states, &self->followed))
        return NULL;
    self->stack.height = 0;
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(states); i++)
        if (push(&self->stack, (int32_t) PyLong_AsLong(PyList_GET_ITEM(states, i))) < 0)
            return NULL;
    Py_RETURN_NONE;
}

static PyObject *window_forget(Window *self, PyObject *arguments)
{
    Py_ssize_t stop;
    if (!PyArg_ParseTuple(arguments, "n", &stop))
        return NULL;
    forget(self, stop);
    Py_RETURN_NONE;
}

static PyObject *window_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords)
{
    PyObject *scanner, *tables;
    Py_ssize_t forgets_after;
    int is_fleeting;
    if (!PyArg_ParseTuple(arguments, "O!O!np", &ScannerType, &scanner, &PyCapsule_Type, &tables, &forgets_after,
                          &is_fleeting))
        return NULL;
    Window *self = (Window *) type->tp_alloc(type, 0);
    if (!self)
        return NULL;
    self->scanner = (Scanner *) Py_NewRef(scanner);
    self->tables = Py_NewRef(tables);
    self->grammar = PyCapsule_GetPointer(tables, NULL);
    self->forgets_after = forgets_after;
    self->is_fleeting = (char) is_fleeting;
    int is_lr = self->grammar->is_lr;
    if (push(&self->stack, is_lr ? 0 : 4 * self->grammar->end + TERMINAL) < 0 ||
        (!is_lr && push(&self->stack, NONTERMINAL) < 0))
        Py_CLEAR(self);
    return (PyObject *) self;
}

static int window_traverse(Window *self, visitproc visit, void *arg)
{
    Py_VISIT(self->scanner);
    Py_VISIT(self->supply);
    for (Lexeme *each = self->lexemes; each && each < self->lexemes + (self->count - self->first); each++) {
        Py_VISIT(each->text);
        Py_VISIT(each->value);
        Py_VISIT(each->document);
    }
    return 0;
}

static int window_clear(Window *self)
{
    self->is_over = 1;
    while (self->count > self->first)
        lexeme_clear(&self->lexemes[--self->count - self->first]);
    PyMem_Free(self->lexemes);
    PyMem_Free(self->stack.items);
    self->lexemes = NULL;
    self->stack = (Stack){NULL, 0, 0};
    Py_CLEAR(self->scanner);
    Py_CLEAR(self->supply);
    Py_CLEAR(self->tables);
    return 0;
}

static PyMemberDef window_members[] = {
    {"scanner", T_OBJECT_EX, offsetof(Window, scanner), READONLY},
    {"supply", T_OBJECT_EX, offsetof(Window, supply)},
    {"tables", T_OBJECT_EX, offsetof(Window, tables), READONLY},
    {"count", T_PYSSIZET, offsetof(Window, count), READONLY},
    {"forgets_after", T_PYSSIZET, offsetof(Window, forgets_after)},
    {"is_fleeting", T_BOOL, offsetof(Window, is_fleeting), READONLY},
    {NULL},
};

static PyMethodDef window_methods[] = {
    {"kind", (PyCFunction) window_kind, METH_O, NULL},
    {"token", (PyCFunction) window_token, METH_O, NULL},
    {"stack_before", (PyCFunction) window_stack_before, METH_VARARGS, NULL},
    {"resume", (PyCFunction) window_resume, METH_VARARGS, NULL},
    {"forget", (PyCFunction) window_forget, METH_VARARGS, NULL},
    {NULL},
};

PyTypeObject WindowType = {
    COLLECTED_TYPE("Window", Window, window),
    .tp_new = window_new,
    .tp_members = window_members,
    .tp_methods = window_methods,
};
