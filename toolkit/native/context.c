/* %option contextual. The twin of runtime/parsing/stepping/context.py up to the first error, and of
   scanning/contextual.py where no long match has lost. Python does the rest. */
#include "engine.h"

enum { SHALLOW = 16, NONE = -1, UNKNOWN = 2 };

/* A trial leaves the stack as it is. Its own is the first `kept` items of that one, then `added`. */
typedef struct {
    PyObject_HEAD
    PyObject *tables;
    const Grammar *grammar;
    PyObject *outcomes; /* a tuple, by rule: None if it always competes, or its kinds, with 0 for its text and 1 for its
                           first character */
    PyObject *accepts;  /* a tuple, by state of the DFA: the rules that end there */
    PyObject *verdicts; /* a list, by height: None, or a dict of what the trials that came down so far have found */
    Stack stack, added, path;
    Stack layout; /* the terminals that a trial reads first */
    Py_ssize_t kept, longest_kind;
    int32_t tried; /* the terminal of the last trial, if it fitted */
    int row_width;
} Context;

static inline int32_t top_of(const Context *self)
{
    return self->added.height ? self->added.items[self->added.height - 1] : self->stack.items[self->kept - 1];
}

static inline void pop(Context *self, Py_ssize_t count)
{
    Py_ssize_t own = Py_MIN(count, self->added.height);
    self->added.height -= own;
    self->kept -= count - own;
}

/* One move of a trial: 1 if it has read the terminal, 0 if it cannot, else UNKNOWN. */
static inline int step(Context *self, int32_t terminal)
{
    const Grammar *grammar = self->grammar;
    if (!self->kept && !self->added.height)
        return 0;
    int32_t top = top_of(self);
    if (grammar->is_lr) {
        int32_t action = look_up(grammar, &grammar->choices[top], terminal);
        if (!action)
            return 0;
        if (action > 0) {
            int goes_on = terminal == grammar->end && action < grammar->first_final; /* the end, spelt in a rule */
            if (push(&self->added, action) < 0)
                return -1;
            return goes_on ? UNKNOWN : 1;
        }
        const Reduction *rule = &grammar->reductions[-action];
        pop(self, rule->size);
        return push(&self->added, look_up(grammar, &grammar->gotos[top_of(self)], rule->head)) < 0 ? -1 : UNKNOWN;
    }
    pop(self, 1);
    if ((top & 3) == MARKER)
        return UNKNOWN;
    if ((top & 3) == TERMINAL) {
        int goes_on = terminal == grammar->end && (self->kept || self->added.height);
        if (top >> 2 != terminal)
            return 0;
        return goes_on ? UNKNOWN : 1;
    }
    int32_t body = look_up(grammar, &grammar->choices[top >> 2], terminal);
    if (!body)
        return 0;
    return grammar_expand(grammar, body, &self->added) < 0 ? -1 : UNKNOWN;
}

/* What is known of a trial from this point on; or, given the verdict, notes it. Gives UNKNOWN to go on.
   The key is the terminal, with the one item that the trial has added, if any. */
static int recall(Context *self, int32_t terminal, int verdict)
{
    while (PyList_GET_SIZE(self->verdicts) <= self->kept)
        if (PyList_Append(self->verdicts, Py_None) < 0)
            return -1;
    PyObject *known = PyList_GET_ITEM(self->verdicts, self->kept);
    if (known == Py_None && (!(known = PyDict_New()) || PyList_SetItem(self->verdicts, self->kept, known) < 0))
        return -1;
    PyObject *key = PyLong_FromLongLong((long long) (self->added.height ? top_of(self) + 1 : 0) << 31 | terminal);
    if (!key)
        return -1;
    PyObject *found = PyDict_GetItemWithError(known, key); /* a number cannot fail */
    int result = found ? found == Py_True : UNKNOWN;
    if (!found && verdict != UNKNOWN && PyDict_SetItem(known, key, verdict ? Py_True : Py_False) < 0)
        result = -1;
    Py_DECREF(key);
    return result;
}

/* Where it goes deeper than `floor`, it relies on earlier trials: or a long right-recursive list would be quadratic. */
static int run_trial(Context *self, int32_t terminal, Py_ssize_t floor, int verdict)
{
    const Grammar *grammar = self->grammar;
    Py_ssize_t steps_left = grammar->is_watched ? (self->stack.height + 10) * grammar->row_count : PY_SSIZE_T_MAX;
    self->kept = self->stack.height;
    self->added.height = 0;
    for (Py_ssize_t read = 0; read < self->layout.height;) {
        int status = steps_left-- ? step(self, self->layout.items[read]) : 0;
        if (status <= 0)
            return status;
        if (status != UNKNOWN)
            read++;
    }
    int result = UNKNOWN;
    for (Py_ssize_t lowest = floor; result == UNKNOWN;) {
        result = steps_left-- ? step(self, terminal) : 0;
        if (result == UNKNOWN && self->kept < lowest && self->added.height <= 1) {
            lowest = self->kept;
            result = recall(self, terminal, verdict);
        }
    }
    return result;
}

static int32_t terminal_of(const Context *self, PyObject *kind)
{
    PyObject *terminal = PyDict_GetItemWithError(self->grammar->terminal_of, kind); /* a string cannot fail */
    return terminal ? (int32_t) PyLong_AsLong(terminal) : NONE;
}

static int can_take(Context *self, int32_t terminal)
{
    if (terminal == NONE || terminal == self->tried)
        return terminal != NONE;
    Py_ssize_t floor = self->stack.height - SHALLOW;
    int verdict = run_trial(self, terminal, floor, UNKNOWN), is_deep = self->kept < floor;
    self->tried = verdict > 0 && !is_deep ? terminal : NONE;
    return verdict >= 0 && is_deep ? run_trial(self, terminal, floor, verdict) : verdict;
}

/* Gives 0, and changes nothing, if the terminal does not fit. */
int context_follow(PyObject *context, int32_t terminal)
{
    Context *self = (Context *) context;
    int fits = terminal == self->tried ? 1 : run_trial(self, terminal, 0, UNKNOWN);
    self->tried = NONE;
    if (fits <= 0)
        return fits;
    if (PyList_GET_SIZE(self->verdicts) > self->kept + 1 &&
        PyList_SetSlice(self->verdicts, self->kept + 1, PY_SSIZE_T_MAX, NULL) < 0)
        return -1;
    self->stack.height = terminal == self->grammar->end ? 0 : self->kept;
    for (Py_ssize_t i = 0; terminal != self->grammar->end && i < self->added.height; i++)
        if (push(&self->stack, self->added.items[i]) < 0)
            return -1;
    return 1;
}

/* Whether a rule competes for this match: 1 or 0, and -1 on an exception. */
static int admits(Context *self, const Dfa *dfa, int32_t rule, PyObject *text, Py_ssize_t start, Py_ssize_t end)
{
    PyObject *outcomes = PyTuple_GET_ITEM(self->outcomes, rule);
    if (outcomes == Py_None)
        return 1;
    int verdict = 0;
    for (Py_ssize_t i = 0; !verdict && i < PyTuple_GET_SIZE(outcomes); i++) {
        PyObject *outcome = PyTuple_GET_ITEM(outcomes, i);
        if (PyUnicode_Check(outcome)) {
            verdict = can_take(self, terminal_of(self, outcome));
            continue;
        }
        Py_ssize_t stop = dfa->rules[rule].head ? dfa_head_end(dfa, rule, text, start, end) : end;
        Py_ssize_t most = PyLong_AsLong(outcome) ? 1 : self->longest_kind + 1;
        PyObject *kind = stop < 0 ? NULL : PyUnicode_Substring(text, start, Py_MIN(stop, start + most));
        verdict = kind ? can_take(self, terminal_of(self, kind)) : -1;
        Py_XDECREF(kind);
    }
    return verdict;
}

/* Turns the longest match into the best of those that compete, if there is one. */
int context_choose(PyObject *context, const Dfa *dfa, int32_t origin, PyObject *text, Py_ssize_t start, Match *match)
{
    Context *self = (Context *) context;
    int verdict = admits(self, dfa, match->rule, text, start, match->end);
    if (verdict)
        return verdict;
    if (dfa_path(dfa, origin, text, start, match->end, &self->path) < 0)
        return -1;
    for (Py_ssize_t end = match->end; end > start; end--) {
        PyObject *rules = PyTuple_GET_ITEM(self->accepts, self->path.items[end - start - 1] / self->row_width - 1);
        for (Py_ssize_t i = end == match->end; i < PyTuple_GET_SIZE(rules); i++) {
            int32_t rule = (int32_t) PyLong_AsLong(PyTuple_GET_ITEM(rules, i));
            if ((verdict = admits(self, dfa, rule, text, start, end))) {
                match->rule = rule;
                match->end = end;
                return verdict;
            }
        }
    }
    return 0;
}

static PyObject *context_can_take(Context *self, PyObject *arguments)
{
    PyObject *kind, *after;
    int verdict = PyArg_ParseTuple(arguments, "UO!", &kind, &PyTuple_Type, &after) ? 1 : -1;
    for (Py_ssize_t i = 0; verdict > 0 && i < PyTuple_GET_SIZE(after); i++) {
        int32_t terminal = terminal_of(self, PyTuple_GET_ITEM(after, i));
        if (terminal == NONE)
            verdict = 0;
        else if (push(&self->layout, terminal) < 0)
            verdict = -1;
    }
    self->tried = NONE;
    if (verdict > 0)
        verdict = can_take(self, terminal_of(self, kind));
    self->tried = NONE;
    self->layout.height = 0;
    return verdict < 0 ? NULL : PyBool_FromLong(verdict);
}

static PyObject *context_try_to_follow(Context *self, PyObject *arguments)
{
    PyObject *kind;
    if (!PyArg_ParseTuple(arguments, "U", &kind))
        return NULL;
    int32_t terminal = terminal_of(self, kind);
    int fits = terminal == NONE ? 0 : context_follow((PyObject *) self, terminal);
    return fits < 0 ? NULL : PyBool_FromLong(fits);
}

static PyObject *context_stack(Context *self, PyObject *unused)
{
    return stack_as_list(self->grammar, &self->stack);
}

/* It starts from the stack that the window's machine has now. */
static PyObject *context_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords)
{
    Window *window;
    PyObject *outcomes, *accepts;
    Py_ssize_t longest_kind;
    int row_width;
    if (!PyArg_ParseTuple(arguments, "O!O!O!in", &WindowType, &window, &PyTuple_Type, &outcomes, &PyTuple_Type, &accepts,
                          &row_width, &longest_kind))
        return NULL;
    Context *self = (Context *) type->tp_alloc(type, 0);
    if (!self)
        return NULL;
    self->tables = Py_NewRef(window->tables);
    self->grammar = window->grammar;
    self->outcomes = Py_NewRef(outcomes);
    self->accepts = Py_NewRef(accepts);
    self->row_width = row_width;
    self->longest_kind = longest_kind;
    self->tried = NONE;
    int failed = !(self->verdicts = PyList_New(0));
    for (Py_ssize_t i = 0; !failed && i < window->stack.height; i++)
        failed = push(&self->stack, window->stack.items[i]) < 0;
    if (failed)
        Py_CLEAR(self);
    return (PyObject *) self;
}

static void context_dealloc(Context *self)
{
    PyMem_Free(self->stack.items);
    PyMem_Free(self->added.items);
    PyMem_Free(self->path.items);
    PyMem_Free(self->layout.items);
    Py_XDECREF(self->tables);
    Py_XDECREF(self->outcomes);
    Py_XDECREF(self->accepts);
    Py_XDECREF(self->verdicts);
    Py_TYPE(self)->tp_free(self);
}

static PyMemberDef context_members[] = {
    {"longest_kind", T_PYSSIZET, offsetof(Context, longest_kind), READONLY},
    {NULL},
};

static PyMethodDef context_methods[] = {
    {"can_take", (PyCFunction) context_can_take, METH_VARARGS, NULL},
    {"try_to_follow", (PyCFunction) context_try_to_follow, METH_VARARGS, NULL},
    {"stack", (PyCFunction) context_stack, METH_NOARGS, NULL},
    {NULL},
};

PyTypeObject ContextType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "toolkit.native._engine.Context",
    .tp_basicsize = sizeof(Context),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = context_new,
    .tp_dealloc = (destructor) context_dealloc,
    .tp_members = context_members,
    .tp_methods = context_methods,
};
