/* A parser's tables, and the twin of the step-by-step machines' `follow`. */
#include "engine.h"

PyObject *grammar_new(PyObject *module, PyObject *arguments)
{
    Grammar g;
    Py_ssize_t size, row_bytes;
    if (!PyArg_ParseTuple(arguments, "y#y#y#y#y#y#y#O!O!O!piip", &g.choices, &row_bytes, &g.gotos, &size, &g.cells, &size,
                          &g.bodies, &size, &g.reductions, &size, &g.longest, &size,
                          &g.dropped, &size, &PyTuple_Type, &g.labels,
                          &PyDict_Type, &g.terminal_of, &PyTuple_Type, &g.terminals, &g.is_lr, &g.end, &g.first_final,
                          &g.is_watched))
        return NULL;
    g.row_count = (int) (row_bytes / (Py_ssize_t) sizeof(Row));
    return keep_tables(&g, sizeof g, arguments);
}

int grammar_expand(const Grammar *grammar, int32_t body, Stack *stack)
{
    const int32_t *symbols = &grammar->bodies[body + 1];
    int32_t length = grammar->bodies[body];
    if (stack->height + length > stack->capacity &&
        reserve(&stack->items, &stack->capacity, stack->height + length, sizeof *symbols) < 0)
        return -1;
    for (int32_t i = 0; i < length; i++)
        stack->items[stack->height++] = symbols[i];
    return 0;
}

/* Reads a terminal that the parser has read. If it does not fit after all, the stack is left empty. */
int grammar_follow(const Grammar *grammar, int32_t terminal, Stack *stack)
{
    while (stack->height) {
        int32_t top = stack->items[stack->height - 1];
        if (grammar->is_lr) {
            int32_t action = look_up(grammar, &grammar->choices[top], terminal);
            if (action > 0)
                return push(stack, action);
            if (!action)
                break;
            const Reduction *rule = &grammar->reductions[-action];
            stack->height -= rule->size;
            if (push(stack, look_up(grammar, &grammar->gotos[stack->items[stack->height - 1]], rule->head)) < 0)
                return -1;
        } else {
            stack->height--;
            if (top % 4 == TERMINAL)
                return 0;
            int32_t body = top % 4 == NONTERMINAL ? look_up(grammar, &grammar->choices[top / 4], terminal) : 0;
            if (grammar_expand(grammar, body, stack) < 0)
                return -1;
        }
    }
    stack->height = 0;
    return 0;
}

/* As the plain tables write it: states; or terminals and nonterminals, with no marker. */
PyObject *stack_as_list(const Grammar *grammar, const Stack *stack)
{
    PyObject *list = PyList_New(0);
    for (Py_ssize_t i = 0; list && i < stack->height; i++) {
        int32_t item = stack->items[i];
        PyObject *entry;
        if (grammar->is_lr)
            entry = PyLong_FromLong(item);
        else if (item % 4 == NONTERMINAL)
            entry = PyLong_FromLong(item / 4);
        else if (item % 4 == TERMINAL)
            entry = Py_NewRef(PyTuple_GET_ITEM(grammar->terminals, item / 4));
        else
            continue;
        if (!entry || PyList_Append(list, entry) < 0)
            Py_CLEAR(list);
        Py_XDECREF(entry);
    }
    return list;
}
