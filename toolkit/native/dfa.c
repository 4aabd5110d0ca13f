/* Walks a DFA over a Python string of any width. The twin of runtime/scanning/automaton.py. */
#include "engine.h"

PyObject *dfa_new(PyObject *module, PyObject *arguments)
{
    Dfa dfa;
    Py_ssize_t size, cut_bytes, start_bytes;
    if (!PyArg_ParseTuple(arguments, "y#y#y#y#y#y#O!pp", &dfa.rows, &size, &dfa.small_classes, &size, &dfa.cuts,
                          &cut_bytes, &dfa.classes, &size, &dfa.starts, &start_bytes, &dfa.rules, &size, &PyTuple_Type,
                          &dfa.kinds, &dfa.counts_lines, &dfa.has_end_rules))
        return NULL;
    dfa.cut_count = cut_bytes / (Py_ssize_t) sizeof(int32_t);
    dfa.condition_count = start_bytes / (Py_ssize_t) sizeof(int32_t) / 2;
    return keep_tables(&dfa, sizeof dfa, arguments);
}

static inline int32_t move(const Dfa *dfa, int32_t state, Py_UCS4 character)
{
    if (character < 256)
        return dfa->rows[state + dfa->small_classes[character]];
    Py_ssize_t low = 0, high = dfa->cut_count;
    while (high - low > 1) {
        Py_ssize_t middle = (low + high) / 2;
        if ((Py_UCS4) dfa->cuts[middle] <= character)
            low = middle;
        else
            high = middle;
    }
    return dfa->rows[state + dfa->classes[low]];
}

static inline Py_ALWAYS_INLINE void longest(const Dfa *dfa, int32_t state, int width, PyObject *text, Py_ssize_t start,
                                            Match *match)
{
    const void *data = PyUnicode_DATA(text);
    Py_ssize_t length = PyUnicode_GET_LENGTH(text), position = start, end = start + 1;
    int32_t target, rule = DEFAULT_RULE;
    while (position < length && (target = move(dfa, state, PyUnicode_READ(width, data, position)))) {
        state = target;
        /* While the state stays, the next move need not wait for this one. */
        do
            position++;
        while (position < length && move(dfa, state, PyUnicode_READ(width, data, position)) == state);
        if (dfa->rows[state + WINNER]) {
            rule = dfa->rows[state + WINNER];
            end = position;
        }
    }
    match->rule = rule;
    match->end = end;
    match->stop = position;
    match->hungry = position == length && dfa->rows[state + HAS_MOVES];
}

void dfa_longest(const Dfa *dfa, int32_t state, PyObject *text, Py_ssize_t start, Match *match)
{
    if (PyUnicode_KIND(text) == PyUnicode_1BYTE_KIND) /* so that each width gets a loop of its own */
        longest(dfa, state, PyUnicode_1BYTE_KIND, text, start, match);
    else if (PyUnicode_KIND(text) == PyUnicode_2BYTE_KIND)
        longest(dfa, state, PyUnicode_2BYTE_KIND, text, start, match);
    else
        longest(dfa, state, PyUnicode_4BYTE_KIND, text, start, match);
}

/* Asks the set about a state at a position, or adds it, according to `operation`. */
static int at_place(int (*operation)(PyObject *, PyObject *), PyObject *set, Py_ssize_t position, int32_t state)
{
    PyObject *key = PyLong_FromLongLong(-((long long) position << 31 | state)); /* Python's own keys are positive */
    int result = key ? operation(set, key) : -1;
    Py_XDECREF(key);
    return result;
}

/* The same, in linear time overall: Reps's memoised maximal munch never fails twice in one place. */
int dfa_longest_avoiding(const Dfa *dfa, PyObject *dead_ends, int32_t state, PyObject *text, Py_ssize_t start,
                         Match *match)
{
    Py_ssize_t length = PyUnicode_GET_LENGTH(text), position = start, since = start;
    int32_t target, state_since = state;
    *match = (Match){DEFAULT_RULE, start + 1, 0, 0};
    while (position < length && (target = move(dfa, state, PyUnicode_READ_CHAR(text, position)))) {
        int is_dead = dfa->rows[target + WINNER] ? 0 : at_place(PySet_Contains, dead_ends, position, target);
        if (is_dead < 0)
            return -1;
        if (is_dead)
            break;
        state = target;
        position++;
        if (dfa->rows[state + WINNER]) {
            match->rule = dfa->rows[state + WINNER];
            match->end = since = position;
            state_since = state;
        }
    }
    match->stop = position;
    match->hungry = position == length && dfa->rows[state + HAS_MOVES];
    for (; since < position; since++) {
        state_since = move(dfa, state_since, PyUnicode_READ_CHAR(text, since));
        if (at_place(PySet_Add, dead_ends, since, state_since) < 0)
            return -1;
    }
    return 0;
}

/* The state after each character of a match. */
int dfa_path(const Dfa *dfa, int32_t state, PyObject *text, Py_ssize_t start, Py_ssize_t end, Stack *path)
{
    path->height = 0;
    for (Py_ssize_t at = start; at < end; at++)
        if (push(path, state = move(dfa, state, PyUnicode_READ_CHAR(text, at))) < 0)
            return -1;
    return 0;
}

/* For r/s, the end of the longest r that leaves an s. */
Py_ssize_t dfa_head_end(const Dfa *dfa, int32_t rule, PyObject *text, Py_ssize_t start, Py_ssize_t end)
{
    char *ends_head = PyMem_Calloc((size_t) (end - start + 1), 1);
    if (!ends_head) {
        PyErr_NoMemory();
        return -1;
    }
    int32_t state = dfa->rules[rule].head;
    for (Py_ssize_t at = start; at < end && (state = move(dfa, state, PyUnicode_READ_CHAR(text, at))); at++)
        ends_head[at + 1 - start] = dfa->rows[state + WINNER] != 0;
    Py_ssize_t cut = end;
    state = dfa->rules[rule].tail;
    while (cut > start && !(dfa->rows[state + WINNER] && ends_head[cut - start]))
        state = move(dfa, state, PyUnicode_READ_CHAR(text, --cut));
    PyMem_Free(ends_head);
    return cut;
}

/* The default rule takes all the characters in a row that start no match, up to the end of their line. */
Py_ssize_t dfa_unmatched_end(const Dfa *dfa, int32_t origin, int32_t inside, PyObject *text, Py_ssize_t start)
{
    Py_ssize_t end = start + 1;
    if (move(dfa, origin, PyUnicode_READ_CHAR(text, start)))
        return end;
    while (end < PyUnicode_GET_LENGTH(text) && PyUnicode_READ_CHAR(text, end - 1) != '\n' &&
           !move(dfa, inside, PyUnicode_READ_CHAR(text, end)))
        end++;
    return end;
}
