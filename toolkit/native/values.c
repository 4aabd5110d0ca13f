/* What a shift and a reduction do besides moving: compute values, or build a tree. It is the same for LL(1) and LR. */
#include "engine.h"

static int push_start(Loop *self, Py_ssize_t token)
{
    if (self->start_count == self->start_capacity &&
        reserve(&self->starts, &self->start_capacity, self->start_count + 1, sizeof(Start)) < 0)
        return -1;
    self->starts[self->start_count++] = (Start){token, PyList_GET_SIZE(self->values)};
    return 0;
}

/* It takes the reference, which may be NULL after a failure. */
static inline int append(PyObject *list, PyObject *item)
{
    Py_ssize_t size = PyList_GET_SIZE(list);
    if (item && size < ((PyListObject *) list)->allocated) {
        Py_SET_SIZE(list, size + 1);
        PyList_SET_ITEM(list, size, item);
        return 0;
    }
    int status = item ? PyList_Append(list, item) : -1;
    Py_XDECREF(item);
    return status;
}

void values_truncate(Loop *self, Py_ssize_t height)
{
    for (Py_ssize_t size; (size = PyList_GET_SIZE(self->values)) > height;) {
        PyObject *last = PyList_GET_ITEM(self->values, size - 1);
        Py_SET_SIZE(self->values, size - 1);
        Py_DECREF(last);
    }
}

/* values[first:stop] = [value], likewise. */
static int replace(Loop *self, Py_ssize_t first, Py_ssize_t stop, PyObject *value)
{
    if (!value)
        return -1;
    if (stop == PyList_GET_SIZE(self->values)) {
        values_truncate(self, first);
        return append(self->values, value);
    }
    int failed = PyList_SetSlice(self->values, first, stop, NULL) < 0 || PyList_Insert(self->values, first, value) < 0;
    Py_DECREF(value);
    return failed ? -1 : 0;
}

int values_push(Loop *self, PyObject *value, Py_ssize_t first_token)
{
    if (self->keeps_starts && push_start(self, first_token) < 0)
        return -1;
    return value ? append(self->values, Py_NewRef(value)) : 0;
}

/* The end of input, where a rule spells it, is not used up, and makes no leaf. */
int values_shift(Loop *self, const Lexeme *lexeme, int is_end)
{
    if (values_push(self, self->reducers ? lexeme->value : NULL, self->position) < 0)
        return -1;
    if (is_end)
        return 0;
    Py_ssize_t index = self->position++;
    if (self->reducers)
        return 0;
    if (index == self->place_capacity && reserve(&self->places, &self->place_capacity, index + 1, sizeof(Place)) < 0)
        return -1;
    self->places[index] = (Place){lexeme->document, lexeme->start, lexeme->end};
    return self->grammar->dropped[lexeme->terminal] ? 0 : append(self->values, token_new(lexeme));
}

/* A node over some tokens. If there are none, it is the point after the token before. */
static PyObject *new_node(Loop *self, PyObject *symbol, PyObject **children, Py_ssize_t count, Py_ssize_t first,
                          Py_ssize_t stop)
{
    if (!self->position) {
        const Lexeme *next = window_at(self->tokens, 0);
        return next ? tree_new(symbol, children, count, next->document, next->start, next->start) : NULL;
    }
    const Place *opening = &self->places[first < stop || !first ? first : first - 1];
    Py_ssize_t end = stop ? self->places[stop - 1].end : opening->start;
    return tree_new(symbol, children, count, opening->document, first < stop ? opening->start : end, end);
}

/* Makes one node of the children between two starts. */
static int make_node(Loop *self, PyObject *symbol, int collapses, Start first, Start stop)
{
    PyObject **children = PySequence_Fast_ITEMS(self->values) + first.value;
    Py_ssize_t count = stop.value - first.value;
    if (!collapses || count != 1)
        return replace(self, first.value, stop.value, new_node(self, symbol, children, count, first.token, stop.token));
    if (children[0] != self->lone_token && Py_IS_TYPE(children[0], runtime.token_class)) {
        self->lone_token = children[0];
        self->lone_symbol = symbol;
        self->lone_first = first.token;
        self->lone_stop = stop.token;
    }
    return 0;
}

/* The whole tree, under `symbol` unless that is None. The root stays a node even if it would collapse to a token. */
PyObject *values_root(Loop *self, PyObject *symbol, int collapses)
{
    Start first = {0, 1}, stop = {self->position, PyList_GET_SIZE(self->values)};
    if (symbol != Py_None && make_node(self, symbol, collapses, first, stop) < 0)
        return NULL;
    PyObject *root = PyList_GetItem(self->values, 1);
    if (root && root == self->lone_token)
        return new_node(self, self->lone_symbol, &root, 1, self->lone_first, self->lone_stop);
    return Py_XNewRef(root);
}

static PyObject *compute(Loop *self, int32_t index, Py_ssize_t first, Py_ssize_t stop)
{
    PyObject **values = PySequence_Fast_ITEMS(self->values);
    int32_t operation = self->grammar->reductions[index].operation;
    switch (operation) {
    case KEEP:
        return Py_NewRef(first < stop ? values[first] : Py_None);
    case NEW_LIST:
        return PyList_New(0);
    case LIST_OF_LAST:
        return PyList_GetSlice(self->values, stop - 1, stop);
    case APPEND:
        return PyList_Append(values[first], values[stop - 1]) < 0 ? NULL : Py_NewRef(values[first]);
    case CONSTANT:
        return Py_NewRef(PyList_GET_ITEM(self->reducers, index));
    case CALL:
        return PyObject_CallNoArgs(PyList_GET_ITEM(self->reducers, index));
    default:
        return Py_NewRef(values[PyList_GET_SIZE(self->values) + operation]);
    }
}

/* The `size` symbols that lie under `delay` others become one. */
int values_reduce(Loop *self, int32_t index)
{
    const Reduction *reduction = &self->grammar->reductions[index];
    Py_ssize_t size = reduction->size, delay = reduction->delay, height = PyList_GET_SIZE(self->values);
    if (self->reducers && (reduction->operation != KEEP || size != 1)) {
        PyObject *value = compute(self, index, height - delay - size, height - delay);
        if (replace(self, height - delay - size, height - delay, value) < 0)
            return -1;
    }
    if (!self->keeps_starts)
        return 0;
    /* With one more start on top, each symbol ends where the next one starts. */
    if (push_start(self, self->position) < 0)
        return -1;
    Start *stop = &self->starts[self->start_count - 1 - delay], *first = stop - size;
    PyObject *symbol = PyTuple_GET_ITEM(self->grammar->labels, index);
    if (!self->reducers && symbol != Py_None && make_node(self, symbol, reduction->collapses, *first, *stop) < 0)
        return -1;
    if (delay) {
        memmove(first + 1, stop, (size_t) delay * sizeof(Start));
        for (Py_ssize_t i = 1; i <= delay; i++)
            first[i].value += PyList_GET_SIZE(self->values) - height;
    }
    self->start_count -= size;
    return 0;
}
