/* The module itself, and a few helpers. */
#include "engine.h"

Runtime runtime;

/* The exception that is being raised, as an object. It is no longer raised. */
PyObject *take_exception(void)
{
    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    if (traceback)
        PyException_SetTraceback(error, traceback);
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    return error;
}

/* Makes room for `needed` items. `array` is the address of the pointer to them. */
int reserve(void *array, Py_ssize_t *capacity, Py_ssize_t needed, size_t item_size)
{
    if (needed <= *capacity)
        return 0;
    void *items;
    memcpy(&items, array, sizeof items);
    Py_ssize_t larger = needed + needed / 2 + 8;
    items = PyMem_Realloc(items, (size_t) larger * item_size);
    if (!items) {
        PyErr_NoMemory();
        return -1;
    }
    memcpy(array, &items, sizeof items);
    *capacity = larger;
    return 0;
}

/* A Python class that derives from one of ours has cleared its own part, and spares the C stack on deep trees. */
void collected_dealloc(PyObject *self)
{
    PyTypeObject *ours = Py_TYPE(self);
    while (ours->tp_dealloc != collected_dealloc)
        ours = ours->tp_base;
    PyObject_GC_UnTrack(self);
    ours->tp_clear(self);
    Py_TYPE(self)->tp_free(self);
}

static void free_tables(PyObject *capsule)
{
    Py_XDECREF((PyObject *) PyCapsule_GetContext(capsule));
    PyMem_Free(PyCapsule_GetPointer(capsule, NULL));
}

/* A capsule with a copy of a struct whose pointers lead into `owner`. */
PyObject *keep_tables(const void *tables, size_t size, PyObject *owner)
{
    void *copy = PyMem_Malloc(size);
    if (!copy)
        return PyErr_NoMemory();
    PyObject *capsule = PyCapsule_New(memcpy(copy, tables, size), NULL, free_tables);
    if (capsule)
        PyCapsule_SetContext(capsule, Py_NewRef(owner));
    else
        PyMem_Free(copy);
    return capsule;
}

static PyObject *introduce(PyObject *module, PyObject *arguments)
{
    Runtime *r = &runtime;
    if (!PyArg_ParseTuple(arguments, "OOOOOOOUU", &r->token_class, &r->tree_class, &r->document_class, &r->reject,
                          &r->terminate, &r->input_error, &r->unset, &r->end, &r->invalid))
        return NULL;
#define INTERN(name) (r->name = PyUnicode_InternFromString(#name))
    if (!INTERN(yytext) || !INTERN(yyleng) || !INTERN(yylval) || !INTERN(yylineno) || !INTERN(yyin) || !INTERN(yywrap) ||
        !INTERN(fill) || !INTERN(end_of_input) || !INTERN(NEWLINE) || !INTERN(INDENT) || !INTERN(DEDENT) ||
        !(r->line_end = PyUnicode_FromString("\n")))
        return NULL;
    Py_INCREF(arguments); /* for good */
    Py_RETURN_NONE;
}

static PyObject *claim(PyObject *module, PyObject *unused)
{
    static int is_claimed;
    int was_free = !is_claimed;
    is_claimed = 1;
    return PyBool_FromLong(was_free);
}

static PyMethodDef functions[] = {
    {"claim", claim, METH_NOARGS, "True only once: a process has one `Runtime`."},
    {"introduce", introduce, METH_VARARGS, "Takes the objects of `Runtime`, in order."},
    {"dfa", dfa_new, METH_VARARGS, "A scanner's tables, from the arrays of layout.py."},
    {"grammar", grammar_new, METH_VARARGS, "A parser's tables, from the arrays of layout.py."},
    {NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_engine", .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__engine(void)
{
    PyTypeObject *types[] = {&BufferType, &ScannerType, &TokenType, &TreeType, &WalkType, &WindowType, &LoopType,
                             &ContextType};
    PyObject *module = PyModule_Create(&definition);
    for (size_t i = 0; module && i < sizeof types / sizeof *types; i++)
        if (PyModule_AddType(module, types[i]) < 0)
            Py_CLEAR(module);
    return module;
}
