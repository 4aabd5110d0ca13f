/* Tokens and nodes. Python's `Token` and `Tree` derive from these types, and add their methods.

   The collector would walk a large tree again and again as it grows, so a parser makes them untracked. That is sound
   while they hold nothing that can lead back to them. When one is changed, or hands out its list of children, it is
   tracked from then on, and so are its ancestors. */
#include "engine.h"

typedef struct Node {
    PyObject_HEAD
    struct Node *parent; /* borrowed; set only while that one holds this in its array */
} Node;

typedef struct {
    Node node;
    PyObject *kind, *text, *value, *place;
    Py_ssize_t index;
} Token;

enum { FEW = 3 };

typedef struct {
    Node node;
    PyObject *symbol;
    PyObject *list;   /* the children, once they have been asked for... */
    PyObject **array; /* ...and until then */
    Py_ssize_t count;
    PyObject *document;
    Py_ssize_t start, end;
    char is_root;
    PyObject *few[FEW]; /* the array, if it fits */
} Tree;

static void track(Node *node)
{
    /* A parent may be dead already, and wait for its turn to be freed. */
    for (; node && Py_REFCNT(node) > 0 && !PyObject_GC_IsTracked((PyObject *) node); node = node->parent)
        PyObject_GC_Track(node);
}

/* It is a method, not the slot, so that a subclass can still call object.__setattr__. */
static PyObject *node_setattr(Node *self, PyObject *arguments)
{
    PyObject *name, *value;
    track(self);
    if (!PyArg_ParseTuple(arguments, "OO", &name, &value) || PyObject_GenericSetAttr((PyObject *) self, name, value) < 0)
        return NULL;
    Py_RETURN_NONE;
}

/* Users derive from Document to keep things in it, such as its tree. */
static int may_lead_back(PyObject *document)
{
    return !Py_IS_TYPE(document, runtime.document_class);
}

/* Tokens */

PyObject *token_new(const Lexeme *lexeme)
{
    /* A document and an offset are enough, unless an action has changed the text. */
    int is_as_written =
        PyUnicode_CheckExact(lexeme->text) && PyUnicode_GET_LENGTH(lexeme->text) == lexeme->end - lexeme->start;
    PyObject *source = lexeme->gaps ? lexeme->gaps : lexeme->document;
    PyObject *place = is_as_written ? Py_NewRef(source) : Py_BuildValue("Onn", source, lexeme->start, lexeme->end);
    Token *self = place ? PyObject_GC_New(Token, runtime.token_class) : NULL;
    if (!self) {
        Py_XDECREF(place);
        return NULL;
    }
    self->node.parent = NULL;
    self->kind = Py_NewRef(lexeme->kind);
    self->text = Py_NewRef(lexeme->text);
    self->value = Py_NewRef(lexeme->value);
    self->place = place;
    self->index = lexeme->start;
    if (!is_as_written || PyType_IS_GC(Py_TYPE(self->value)) || may_lead_back(lexeme->document))
        PyObject_GC_Track(self);
    return (PyObject *) self;
}

static int token_init(Token *self, PyObject *arguments, PyObject *keywords)
{
    static char *names[] = {"kind", "text", "value", "place", "index", NULL};
    PyObject *kind, *text, *value = Py_None, *place = Py_None;
    self->index = 0;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "OO|OOn:Token", names, &kind, &text, &value, &place,
                                     &self->index))
        return -1;
    track(&self->node);
    Py_XSETREF(self->kind, Py_NewRef(kind));
    Py_XSETREF(self->text, Py_NewRef(text));
    Py_XSETREF(self->value, Py_NewRef(value));
    Py_XSETREF(self->place, Py_NewRef(place));
    return 0;
}

/* The text is about to change, perhaps, so it can no longer tell where the token ends. */
static PyObject *token_setattr(Token *self, PyObject *arguments)
{
    if (self->place && self->place != Py_None && !PyTuple_Check(self->place) && self->text &&
        PyUnicode_Check(self->text)) {
        PyObject *place = Py_BuildValue("Onn", self->place, self->index, self->index + PyUnicode_GET_LENGTH(self->text));
        if (!place)
            return NULL;
        Py_SETREF(self->place, place);
    }
    return node_setattr(&self->node, arguments);
}

static int token_traverse(Token *self, visitproc visit, void *arg)
{
    Py_VISIT(self->kind);
    Py_VISIT(self->text);
    Py_VISIT(self->value);
    Py_VISIT(self->place);
    return 0;
}

static int token_clear(Token *self)
{
    Py_CLEAR(self->kind);
    Py_CLEAR(self->text);
    Py_CLEAR(self->value);
    Py_CLEAR(self->place);
    return 0;
}

static PyMemberDef token_members[] = {
    {"kind", T_OBJECT_EX, offsetof(Token, kind)},
    {"text", T_OBJECT_EX, offsetof(Token, text)},
    {"value", T_OBJECT_EX, offsetof(Token, value)},
    {"_place", T_OBJECT_EX, offsetof(Token, place)},
    {"_index", T_PYSSIZET, offsetof(Token, index)},
    {NULL},
};

static PyMethodDef token_methods[] = {{"__setattr__", (PyCFunction) token_setattr, METH_VARARGS, NULL}, {NULL}};

PyTypeObject TokenType = {
    COLLECTED_TYPE("Token", Token, token),
    .tp_new = PyType_GenericNew,
    .tp_doc = "Token(kind, text, value=None, place=None, index=0)\n--\n\n",
    .tp_init = (initproc) token_init,
    .tp_methods = token_methods,
    .tp_members = token_members,
};

/* Nodes */

/* The children are tokens and nodes that were made here, and have no parent yet. */
PyObject *tree_new(PyObject *symbol, PyObject *const *children, Py_ssize_t count, PyObject *document, Py_ssize_t start,
                   Py_ssize_t end)
{
    PyObject **many = count > FEW ? PyMem_New(PyObject *, (size_t) count) : NULL;
    if (count > FEW && !many)
        return PyErr_NoMemory();
    Tree *self = PyObject_GC_New(Tree, runtime.tree_class);
    if (!self) {
        PyMem_Free(many);
        return NULL;
    }
    self->node.parent = NULL;
    self->symbol = Py_NewRef(symbol);
    self->list = NULL;
    self->array = many ? many : self->few;
    self->count = count;
    self->document = Py_NewRef(document);
    self->start = start;
    self->end = end;
    self->is_root = 0;
    int must_track = may_lead_back(document);
    for (Py_ssize_t i = 0; i < count; i++) {
        self->array[i] = Py_NewRef(children[i]);
        ((Node *) children[i])->parent = &self->node;
        must_track |= PyObject_GC_IsTracked(children[i]);
    }
    if (must_track)
        PyObject_GC_Track(self);
    return (PyObject *) self;
}

PyObject *tree_as_root(PyObject *tree)
{
    if (tree && PyObject_TypeCheck(tree, &TreeType))
        ((Tree *) tree)->is_root = 1;
    return tree;
}

static void release_array(Tree *self)
{
    PyObject **array = self->array;
    Py_ssize_t count = self->count;
    self->array = NULL;
    self->count = 0;
    for (Py_ssize_t i = 0; i < count; i++)
        ((Node *) array[i])->parent = NULL;
    for (Py_ssize_t i = 0; i < count; i++)
        Py_DECREF(array[i]);
    if (array != self->few)
        PyMem_Free(array);
}

/* The children, in a list that the node does not keep unless it has one already. */
static PyObject *own_children(Tree *self)
{
    if (self->list)
        return Py_NewRef(self->list);
    PyObject *list = PyList_New(self->count);
    if (list && self->list) /* a collection has run some code */
        Py_SETREF(list, Py_NewRef(self->list));
    else
        for (Py_ssize_t i = 0; list && i < self->count; i++)
            PyList_SET_ITEM(list, i, Py_NewRef(self->array[i]));
    return list;
}

static PyObject *tree_peek(Tree *self, PyObject *unused)
{
    int is_subclass = !Py_IS_TYPE(self, runtime.tree_class);
    return is_subclass ? PyObject_GetAttrString((PyObject *) self, "children") : own_children(self);
}

static int tree_set_children(Tree *self, PyObject *children, void *unused)
{
    if (!children) {
        PyErr_SetString(PyExc_AttributeError, "a node cannot do without its children");
        return -1;
    }
    track(&self->node);
    Py_XSETREF(self->list, Py_NewRef(children));
    release_array(self);
    return 0;
}

static PyObject *tree_get_children(Tree *self, void *unused)
{
    PyObject *list = own_children(self);
    if (list && !self->list)
        tree_set_children(self, list, NULL);
    return list;
}

static PyObject *tree_get_place(Tree *self, void *unused)
{
    return self->document ? Py_BuildValue("Onn", self->document, self->start, self->end) : Py_NewRef(Py_None);
}

static int tree_set_place(Tree *self, PyObject *place, void *unused)
{
    PyObject *document = NULL;
    if (place && place != Py_None && !PyArg_ParseTuple(place, "Onn", &document, &self->start, &self->end))
        return -1;
    Py_XSETREF(self->document, Py_XNewRef(document));
    return 0;
}

static int tree_init(Tree *self, PyObject *arguments, PyObject *keywords)
{
    static char *names[] = {"symbol", "children", NULL};
    PyObject *symbol, *children = NULL;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O|O:Tree", names, &symbol, &children))
        return -1;
    PyObject *list = children ? PySequence_List(children) : PyList_New(0);
    if (!list)
        return -1;
    tree_set_children(self, list, NULL);
    Py_DECREF(list);
    Py_XSETREF(self->symbol, Py_NewRef(symbol));
    return 0;
}

static int tree_traverse(Tree *self, visitproc visit, void *arg)
{
    Py_VISIT(self->symbol);
    Py_VISIT(self->list);
    Py_VISIT(self->document);
    for (Py_ssize_t i = 0; i < self->count; i++)
        Py_VISIT(self->array[i]);
    return 0;
}

static int tree_clear(Tree *self)
{
    release_array(self);
    Py_CLEAR(self->symbol);
    Py_CLEAR(self->list);
    Py_CLEAR(self->document);
    return 0;
}

/* A walk. A node's children are taken after the node was given, so that its visitor may change them. */

typedef struct {
    PyObject_HEAD
    PyObject *pending; /* a list, with the next item last */
    PyObject *last;
} Walk;

static int push_children(PyObject *pending, Tree *tree)
{
    PyObject *children = NULL;
    if (tree->list || !Py_IS_TYPE(tree, runtime.tree_class)) {
        PyObject *any = PyObject_GetAttrString((PyObject *) tree, "children");
        children = any ? PySequence_Tuple(any) : NULL;
        Py_XDECREF(any);
        if (!children)
            return -1;
    }
    PyObject **items = children ? PySequence_Fast_ITEMS(children) : tree->array;
    int status = 0;
    for (Py_ssize_t i = children ? PyTuple_GET_SIZE(children) : tree->count; status == 0 && i-- > 0;)
        status = PyList_Append(pending, items[i]);
    Py_XDECREF(children);
    return status;
}

static PyObject *walk_next(Walk *self)
{
    PyObject *last = self->last;
    self->last = NULL;
    int failed = last && PyObject_TypeCheck(last, &TreeType) && push_children(self->pending, (Tree *) last) < 0;
    Py_XDECREF(last);
    Py_ssize_t size = self->pending ? PyList_GET_SIZE(self->pending) : 0;
    if (failed || !size)
        return NULL;
    PyObject *item = PyList_GET_ITEM(self->pending, size - 1);
    Py_SET_SIZE(self->pending, size - 1);
    Py_XSETREF(self->last, Py_NewRef(item));
    return item;
}

static int walk_traverse(Walk *self, visitproc visit, void *arg)
{
    Py_VISIT(self->pending);
    Py_VISIT(self->last);
    return 0;
}

static int walk_clear(Walk *self)
{
    Py_CLEAR(self->last);
    Py_CLEAR(self->pending);
    return 0;
}

PyTypeObject WalkType = {
    COLLECTED_TYPE("Walk", Walk, walk),
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = (iternextfunc) walk_next,
};

static PyObject *tree_walk(Tree *self, PyObject *unused)
{
    Walk *walk = (Walk *) PyType_GenericAlloc(&WalkType, 0);
    if (walk && !(walk->pending = Py_BuildValue("[O]", self)))
        Py_CLEAR(walk);
    return (PyObject *) walk;
}

static PyMemberDef tree_members[] = {
    {"symbol", T_OBJECT_EX, offsetof(Tree, symbol)},
    {"_is_root", T_BOOL, offsetof(Tree, is_root)},
    {NULL},
};

static PyGetSetDef tree_properties[] = {
    {"children", (getter) tree_get_children, (setter) tree_set_children},
    {"_place", (getter) tree_get_place, (setter) tree_set_place},
    {NULL},
};

static PyMethodDef tree_methods[] = {
    {"__setattr__", (PyCFunction) node_setattr, METH_VARARGS, NULL},
    {"_peek", (PyCFunction) tree_peek, METH_NOARGS, NULL},
    {"walk", (PyCFunction) tree_walk, METH_NOARGS, "This node and all below it, each parent before its children."},
    {NULL},
};

PyTypeObject TreeType = {
    COLLECTED_TYPE("Tree", Tree, tree),
    .tp_new = PyType_GenericNew,
    .tp_doc = "Tree(symbol, children=())\n--\n\n",
    .tp_init = (initproc) tree_init,
    .tp_members = tree_members,
    .tp_getset = tree_properties,
    .tp_methods = tree_methods,
};
