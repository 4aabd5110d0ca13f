/* The LL(1) loop and the LR loop. The twins of ll_loop.py and lr_loop.py, in runtime/parsing/.

   Each gives 1 at the end of a correct input, and 0 at a syntax error. If reading a token fails, it can be called again. */
#include "engine.h"

/* Calls a method of the Python class. */
static Py_ssize_t ask(Loop *self, const char *method)
{
    PyObject *result = PyObject_CallMethod((PyObject *) self, method, NULL);
    Py_ssize_t number = result ? PyLong_AsSsize_t(result) : -1;
    Py_XDECREF(result);
    return number;
}

/* Whether the input ends at the current token: it is END, or the grammar's own marker before END. */
static int is_at_end(Loop *self)
{
    Lexeme *next = window_at(self->tokens, self->position);
    if (next && next->kind != runtime.end && next->terminal == self->grammar->end)
        next = window_at(self->tokens, self->position + 1);
    return next ? next->kind == runtime.end : -1;
}

static int predict(Loop *self)
{
    const Grammar *grammar = self->grammar;
    Stack *stack = &self->stack;
    while (stack->height) {
        int32_t symbol = stack->items[stack->height - 1], number = symbol >> 2;
        Lexeme *next;
        if ((symbol & 3) == MARKER) {
            stack->height--;
            if (values_reduce(self, number) < 0)
                return -1;
        } else if ((symbol & 3) == TERMINAL) {
            if (!(next = window_at(self->tokens, self->position)))
                return -1;
            if (next->terminal != number)
                return 0;
            stack->height--;
            if (values_shift(self, next, number == grammar->end) < 0)
                return -1;
        } else {
            const Row *row = &grammar->choices[number];
            int32_t body = row->otherwise;
            if (row->mask >= 0) {
                if (!(next = window_at(self->tokens, self->position)))
                    return -1;
                body = look_up(grammar, row, next->terminal);
            }
            if (!body)
                return 0;
            stack->height--;
            if (grammar_expand(grammar, body, stack) < 0)
                return -1;
            Py_ssize_t open = self->reducers ? PyList_GET_SIZE(self->values) : self->start_count;
            if (open > self->most_values && (self->most_values = ask(self, "check_nesting")) < 0)
                return -1;
        }
    }
    return is_at_end(self);
}

/* Settled conflicts, or an `error` rule that reads nothing, can make a parser go round for ever. */
static int watch(Loop *self)
{
    if (self->position != self->watched_position) {
        self->watched_position = self->position;
        self->steps_left = (self->stack.height + 10) * self->grammar->row_count;
    }
    return --self->steps_left ? 0 : (int) ask(self, "refuse_going_round");
}

/* Fills `choices`. Gives 0 if there is none, at a syntax error or an ambiguity. */
static int choose(Loop *self)
{
    self->has_lookahead = 1;
    int status = glr_choose(self);
    if (status)
        return status;
    return ask(self, "choose") < 0 ? -1 : self->choices.height > 0;
}

static int shift_and_reduce(Loop *self)
{
    const Grammar *grammar = self->grammar;
    Stack *stack = &self->stack;
    Py_ssize_t seen = self->has_lookahead ? self->position : -1; /* the last token that was looked at */
    for (;;) {
        const Row *row = &grammar->choices[stack->items[stack->height - 1]];
        int32_t action = row->otherwise;
        Lexeme *next = NULL;
        if (row->mask >= 0) {
            if (!(next = window_at(self->tokens, seen = self->position)))
                return -1;
            action = look_up(grammar, row, next->terminal);
            if (action <= SPLIT) {
                int status = self->choices.height ? 1 : choose(self);
                if (status <= 0)
                    return status;
                action = self->choices.items[--self->choices.height];
                if (!(next = window_at(self->tokens, self->position)))
                    return -1;
            }
            if (action > 0 && next->terminal != grammar->end) {
                if (push(stack, action) < 0 || values_shift(self, next, 0) < 0)
                    return -1;
                continue;
            }
        }
        if (grammar->is_watched && watch(self) < 0)
            return -1;
        if (action >= 0) { /* an error, or a shift of the end */
            self->has_lookahead = 1;
            int is_end = is_at_end(self);
            if (is_end <= 0 || !action)
                return is_end < 0 ? -1 : 0;
            if (action >= grammar->first_final)
                return 1;
            if (push(stack, action) < 0 || values_shift(self, window_at(self->tokens, self->position), 1) < 0)
                return -1;
            continue;
        }
        const Reduction *rule = &grammar->reductions[-action];
        self->has_lookahead = seen == self->position;
        if (values_reduce(self, -action) < 0) {
            self->failed_rule_size = rule->size;
            return -1;
        }
        stack->height -= rule->size;
        if (push(stack, look_up(grammar, &grammar->gotos[stack->items[stack->height - 1]], rule->head)) < 0)
            return -1;
    }
}

static PyObject *loop_advance(Loop *self, PyObject *unused)
{
    int status = self->grammar->is_lr ? shift_and_reduce(self) : predict(self);
    return status < 0 ? NULL : PyBool_FromLong(status);
}

static PyObject *loop_root(Loop *self, PyObject *arguments)
{
    PyObject *symbol;
    int collapses;
    if (!PyArg_ParseTuple(arguments, "Op", &symbol, &collapses))
        return NULL;
    return tree_as_root(values_root(self, symbol, collapses));
}

static PyObject *loop_first_token(Loop *self, PyObject *arguments)
{
    Py_ssize_t offset;
    if (!PyArg_ParseTuple(arguments, "n", &offset))
        return NULL;
    int is_known = offset < 0 && self->start_count + offset >= 0;
    return PyLong_FromSsize_t(is_known ? self->starts[self->start_count + offset].token : self->position);
}

static PyObject *loop_push(Loop *self, PyObject *arguments)
{
    int state;
    PyObject *value;
    Py_ssize_t first_token;
    if (!PyArg_ParseTuple(arguments, "iOn", &state, &value, &first_token) || push(&self->stack, state) < 0 ||
        values_push(self, value, first_token) < 0)
        return NULL;
    Py_RETURN_NONE;
}

static PyObject *loop_pop(Loop *self, PyObject *arguments)
{
    Py_ssize_t size;
    if (!PyArg_ParseTuple(arguments, "n", &size))
        return NULL;
    if (size < 0 || size >= self->stack.height)
        return PyErr_Format(PyExc_IndexError, "the stack has no %zd symbols to pop", size);
    self->stack.height -= size;
    if (self->keeps_starts)
        self->start_count -= size;
    values_truncate(self, self->stack.height);
    Py_RETURN_NONE;
}

static PyObject *loop_follow(Loop *self, PyObject *arguments)
{
    PyObject *choices;
    if (!PyArg_ParseTuple(arguments, "O!", &PyList_Type, &choices))
        return NULL;
    self->choices.height = 0;
    for (Py_ssize_t i = PyList_GET_SIZE(choices); i-- > 0;)
        if (push(&self->choices, (int32_t) PyLong_AsLong(PyList_GET_ITEM(choices, i))) < 0)
            return NULL;
    Py_RETURN_NONE;
}

static PyObject *loop_height(Loop *self, PyObject *unused)
{
    return PyLong_FromSsize_t(self->stack.height);
}

static PyObject *loop_state_at(Loop *self, PyObject *arguments)
{
    Py_ssize_t height;
    if (!PyArg_ParseTuple(arguments, "n", &height))
        return NULL;
    if (height < 0 || height >= self->stack.height)
        return PyErr_Format(PyExc_IndexError, "the stack has no state at %zd", height);
    return PyLong_FromLong(self->stack.items[height]);
}

static PyObject *loop_states(Loop *self, void *unused)
{
    return stack_as_list(self->grammar, &self->stack);
}

static PyObject *loop_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords)
{
    Window *tokens;
    int keeps_starts;
    if (!PyArg_ParseTuple(arguments, "O!p", &WindowType, &tokens, &keeps_starts))
        return NULL;
    Loop *self = (Loop *) type->tp_alloc(type, 0);
    if (!self)
        return NULL;
    self->tokens = (Window *) Py_NewRef(tokens);
    self->grammar = tokens->grammar;
    self->keeps_starts = (char) keeps_starts;
    self->watched_position = self->failed_rule_size = -1;
    self->most_values = 100; /* until the limit has been looked up */
    if (!(self->values = PyList_New(0)) || values_push(self, Py_None, 0) < 0 ||
        push(&self->stack, self->grammar->is_lr ? 0 : NONTERMINAL) < 0)
        Py_CLEAR(self);
    return (PyObject *) self;
}

static int loop_traverse(Loop *self, visitproc visit, void *arg)
{
    Py_VISIT(self->tokens);
    Py_VISIT(self->values);
    Py_VISIT(self->reducers);
    return 0;
}

static int loop_clear(Loop *self)
{
    PyMem_Free(self->stack.items);
    PyMem_Free(self->starts);
    PyMem_Free(self->places);
    PyMem_Free(self->choices.items);
    glr_clear(self);
    self->stack = self->choices = (Stack){NULL, 0, 0};
    self->starts = NULL;
    self->places = NULL;
    self->start_count = self->start_capacity = self->place_capacity = 0;
    Py_CLEAR(self->tokens);
    Py_CLEAR(self->values);
    Py_CLEAR(self->reducers);
    return 0;
}

static PyMemberDef loop_members[] = {
    {"tokens", T_OBJECT_EX, offsetof(Loop, tokens), READONLY},
    {"values", T_OBJECT_EX, offsetof(Loop, values), READONLY},
    {"reducers", T_OBJECT_EX, offsetof(Loop, reducers)},
    {"position", T_PYSSIZET, offsetof(Loop, position)},
    {"failed_rule_size", T_PYSSIZET, offsetof(Loop, failed_rule_size)},
    {"start_count", T_PYSSIZET, offsetof(Loop, start_count), READONLY},
    {"has_lookahead", T_BOOL, offsetof(Loop, has_lookahead)},
    {NULL},
};

static PyGetSetDef loop_properties[] = {{"states", (getter) loop_states}, {NULL}};

static PyMethodDef loop_methods[] = {
    {"advance", (PyCFunction) loop_advance, METH_NOARGS, NULL},
    {"root", (PyCFunction) loop_root, METH_VARARGS, NULL},
    {"first_token", (PyCFunction) loop_first_token, METH_VARARGS, NULL},
    {"push", (PyCFunction) loop_push, METH_VARARGS, NULL},
    {"pop", (PyCFunction) loop_pop, METH_VARARGS, NULL},
    {"follow", (PyCFunction) loop_follow, METH_VARARGS, NULL},
    {"height", (PyCFunction) loop_height, METH_NOARGS, NULL},
    {"state_at", (PyCFunction) loop_state_at, METH_VARARGS, NULL},
    {NULL},
};

PyTypeObject LoopType = {
    COLLECTED_TYPE("Loop", Loop, loop),
    .tp_new = loop_new,
    .tp_members = loop_members,
    .tp_getset = loop_properties,
    .tp_methods = loop_methods,
};
