/* The twin of runtime/parsing/glr/, where all goes well. Python does it again at a syntax error, or at an ambiguity that
   %dprec and %longest leave anywhere in the forest. Forks and ways are known by their indexes, and 0 is none. */
#include "engine.h"

enum { UNSEEN, OPENED, SETTLED };
enum { BUSY_LEVEL = 1000 }; /* ways, after which Ctrl-C gets its turn */

/* A fork of forest.py, or a vertex of graph.py. */
typedef struct {
    Py_ssize_t start, stop;
    int32_t ways, state, rule, choice;
    int32_t left, sibling; /* of the end of a rule: the symbols it has yet to pop, and another that has passed its vertex */
    int32_t top, passed;   /* of a vertex: its state, and the last end of a rule that has passed it */
    Py_ssize_t height;     /* of a vertex of the plain stack, until its edge is made */
    char is_plain;         /* a vertex of the plain stack, which no token has led to */
    char is_single;        /* of a vertex: only one stack ends here */
    char progress;         /* of `prefer` */
} Fork;

typedef struct {
    int32_t first, second, next;
} Way;

struct Graph {
    Fork *forks;
    Way *ways;
    Py_ssize_t fork_count, fork_capacity, way_count, way_capacity;
    Py_ssize_t position;
    Stack vertices; /* the tops, then those that the current token has led to */
    Stack pops;     /* each is the end of a rule, then the edge that it takes */
    Stack shifts;   /* each is a vertex, a state and a choice */
    Stack pending;      /* forks that a walk of the forest has yet to visit */
    Stack ours, theirs; /* what is left of the two ways that `is_longer` compares */
    char is_under_way; /* the scanner has starved */
    int32_t by_state[]; /* the last vertex of each state; it may be left from an earlier token, or an earlier graph */
};
typedef struct Graph Graph;

static inline int32_t last_of(Stack *stack)
{
    return stack->items[stack->height - 1];
}

static inline int32_t take(Stack *stack)
{
    return stack->items[--stack->height];
}

static int make_room(void *array, Py_ssize_t *capacity, size_t item_size)
{
    if (*capacity < INT32_MAX / 2)
        return reserve(array, capacity, *capacity + 64, item_size);
    PyErr_NoMemory();
    return -1;
}

static inline int32_t new_fork(Graph *g, Fork fork)
{
    if (g->fork_count >= g->fork_capacity && make_room(&g->forks, &g->fork_capacity, sizeof fork) < 0)
        return -1;
    g->forks[g->fork_count] = fork;
    return (int32_t) g->fork_count++;
}

/* Its arguments may be failures. */
static inline int add_way(Graph *g, int32_t fork, int32_t first, int32_t second)
{
    if (fork < 0 || first < 0 || second < 0 ||
        (g->way_count >= g->way_capacity && make_room(&g->ways, &g->way_capacity, sizeof(Way)) < 0))
        return -1;
    g->ways[g->way_count] = (Way){first, second, g->forks[fork].ways};
    g->forks[fork].ways = (int32_t) g->way_count++;
    return 0;
}

static inline int32_t new_leaf(Graph *g, Py_ssize_t stop, int32_t choice)
{
    return new_fork(g, (Fork){.start = g->position, .stop = stop, .choice = choice});
}

/* The graph */

static int32_t plain_vertex(Loop *loop, Py_ssize_t height)
{
    Py_ssize_t stop = height + 1 < loop->start_count ? loop->starts[height + 1].token : loop->position;
    Fork vertex = {.stop = stop, .top = loop->stack.items[height], .height = height, .is_plain = 1, .is_single = 1};
    return new_fork(loop->graph, vertex);
}

/* The vertex of a state among those made since the fork `since`, or 0. An index that an earlier graph has left in
   `by_state` may now be that of any fork, even of a plain vertex with the same state. */
static inline int32_t known_vertex(const Graph *g, int32_t state, Py_ssize_t since)
{
    int32_t vertex = g->by_state[state];
    if (vertex < since || vertex >= g->fork_count)
        return 0;
    return g->forks[vertex].top == state && !g->forks[vertex].is_plain ? vertex : 0;
}

/* Adds an edge to the vertex of a state. The ends of rules that have passed there take it too. */
static inline int add_edge(Graph *g, int32_t state, int32_t below, int32_t symbol, Py_ssize_t since)
{
    int32_t vertex = known_vertex(g, state, since);
    if (!vertex) {
        if ((vertex = new_fork(g, (Fork){.stop = g->position, .top = state})) < 0 || push(&g->vertices, vertex) < 0)
            return -1;
        g->by_state[state] = vertex;
    }
    if (add_way(g, vertex, below, symbol) < 0)
        return -1;
    for (int32_t rest = g->forks[vertex].passed; rest; rest = g->forks[rest].sibling)
        if (push(&g->pops, rest) < 0 || push(&g->pops, g->forks[vertex].ways) < 0)
            return -1;
    return 0;
}

/* The end of a rule, if it has already come to this vertex with so many symbols left; or 0. */
static inline int32_t known_rest(const Graph *g, int32_t rule, int32_t left, int32_t vertex, int32_t symbol,
                                 Py_ssize_t since)
{
    if (!left) {
        for (int32_t way = symbol ? g->forks[symbol].ways : 0; way; way = g->ways[way].next)
            if (g->forks[g->ways[way].first].rule == rule)
                return g->ways[way].first;
        return 0;
    }
    for (int32_t rest = g->forks[vertex].passed; rest >= since; rest = g->forks[rest].sibling)
        if (g->forks[rest].rule == rule && g->forks[rest].left == left)
            return rest;
    return 0;
}

static inline int32_t known_symbol(const Graph *g, int32_t state, int32_t below, Py_ssize_t since)
{
    int32_t vertex = known_vertex(g, state, since);
    for (int32_t way = vertex ? g->forks[vertex].ways : 0; way; way = g->ways[way].next)
        if (g->ways[way].first == below)
            return g->ways[way].second;
    return 0;
}

static inline int pop_one(Loop *loop, int32_t rest, int32_t vertex)
{
    Graph *g = loop->graph;
    if (g->forks[vertex].height) {
        int32_t below = plain_vertex(loop, g->forks[vertex].height - 1);
        if (below < 0)
            return -1;
        Fork symbol = {.start = g->forks[below].stop, .stop = g->forks[vertex].stop, .state = g->forks[vertex].top};
        if (add_way(g, vertex, below, new_fork(g, symbol)) < 0)
            return -1;
        g->forks[vertex].height = 0;
    }
    g->forks[rest].sibling = g->forks[vertex].passed;
    g->forks[vertex].passed = rest;
    for (int32_t way = g->forks[vertex].ways; way; way = g->ways[way].next)
        if (push(&g->pops, rest) < 0 || push(&g->pops, way) < 0)
            return -1;
    return 0;
}

/* A reduction comes to a vertex. Gives the fork for the end of its rule from there. */
static inline int32_t reach(Loop *loop, int32_t rule, int32_t left, int32_t vertex, Py_ssize_t since)
{
    Graph *g = loop->graph;
    const Grammar *grammar = loop->grammar;
    int32_t state = left ? 0 : look_up(grammar, &grammar->gotos[g->forks[vertex].top], grammar->reductions[rule].head);
    int32_t symbol = left ? 0 : known_symbol(g, state, vertex, since);
    int32_t rest = known_rest(g, rule, left, vertex, symbol, since);
    if (rest)
        return rest;
    Py_ssize_t start = g->forks[vertex].stop;
    if ((rest = new_fork(g, (Fork){.start = start, .stop = g->position, .rule = rule, .left = left})) < 0)
        return -1;
    if (left)
        return pop_one(loop, rest, vertex) < 0 ? -1 : rest;
    if (!symbol) {
        symbol = new_fork(g, (Fork){.start = start, .stop = g->position, .state = state});
        if (add_edge(g, state, vertex, symbol, since) < 0)
            return -1;
    }
    return add_way(g, symbol, rest, 0) < 0 ? -1 : rest;
}

static inline int act(Loop *loop, int32_t vertex, int32_t terminal, int32_t action, int32_t choice, Py_ssize_t since)
{
    Graph *g = loop->graph;
    const Grammar *grammar = loop->grammar;
    if (action < 0) {
        int32_t rest = reach(loop, -action, grammar->reductions[-action].size, vertex, since);
        if (rest < 0)
            return -1;
        g->forks[rest].choice = choice;
    } else if (action && terminal == grammar->end && action < grammar->first_final) /* spelt in a rule: not used up */
        return add_edge(g, action, vertex, new_leaf(g, g->position, choice), since);
    else if (action && (push(&g->shifts, vertex) < 0 || push(&g->shifts, action) < 0 || push(&g->shifts, choice) < 0))
        return -1;
    return 0;
}

static int reduce_all(Loop *loop, int32_t terminal)
{
    Graph *g = loop->graph;
    const Grammar *grammar = loop->grammar;
    Py_ssize_t since = g->fork_count;
    g->shifts.height = 0;
    for (Py_ssize_t visited = 0; visited < g->vertices.height; visited++) {
        int32_t vertex = g->vertices.items[visited];
        int32_t action = look_up(grammar, &grammar->choices[g->forks[vertex].top], terminal);
        if (action > SPLIT && act(loop, vertex, terminal, action, 0, since) < 0)
            return -1;
        for (int32_t i = 1; action <= SPLIT && i <= grammar->bodies[SPLIT - action]; i++) {
            int32_t rival = grammar->bodies[SPLIT - action + i];
            if (act(loop, vertex, terminal, rival, rival, since) < 0)
                return -1;
        }
        while (g->pops.height) {
            Way edge = g->ways[take(&g->pops)];
            int32_t rest = take(&g->pops);
            int32_t longer = reach(loop, g->forks[rest].rule, g->forks[rest].left - 1, edge.first, since);
            if (add_way(g, longer, edge.second, rest) < 0)
                return -1;
        }
    }
    return 0;
}

static void note_single_stacks(Graph *g)
{
    for (Py_ssize_t i = 0; i < g->vertices.height; i++) {
        Fork *vertex = &g->forks[g->vertices.items[i]];
        if (vertex->ways)
            vertex->is_single = !g->ways[vertex->ways].next && g->forks[g->ways[vertex->ways].first].is_single;
    }
}

/* Gives 0 if no stack takes the terminal. */
static int read_terminal(Loop *loop, int32_t terminal)
{
    Graph *g = loop->graph;
    if (reduce_all(loop, terminal) < 0)
        return -1;
    note_single_stacks(g);
    g->vertices.height = 0;
    Py_ssize_t since = g->fork_count, start = g->position++;
    for (int32_t *shift = g->shifts.items; shift && shift < g->shifts.items + g->shifts.height; shift += 3) {
        int32_t leaf = new_fork(g, (Fork){.start = start, .stop = g->position, .choice = shift[2]});
        if (add_edge(g, shift[1], shift[0], leaf, since) < 0)
            return -1;
    }
    note_single_stacks(g);
    return g->vertices.height > 0;
}

/* The forest */

static inline int push_parts(const Graph *g, Stack *stack, int32_t way)
{
    if (!way)
        return 0;
    if (g->ways[way].second && push(stack, g->ways[way].second) < 0)
        return -1;
    return push(stack, g->ways[way].first);
}

static int open_last(const Graph *g, Stack *stack)
{
    return push_parts(g, stack, g->forks[take(stack)].ways);
}

/* Whether %longest prefers one way to the other. */
static int is_longer(Graph *g, const int32_t *marks, int32_t one, int32_t other)
{
    g->ours.height = g->theirs.height = 0;
    int failed = push_parts(g, &g->ours, one) < 0 || push_parts(g, &g->theirs, other) < 0;
    while (!failed && g->ours.height && g->theirs.height) {
        const Fork *our = &g->forks[last_of(&g->ours)], *their = &g->forks[last_of(&g->theirs)];
        int32_t our_mark = marks[our->state], their_mark = marks[their->state];
        if (our == their) {
            g->ours.height--;
            g->theirs.height--;
        } else if (our_mark && their_mark) {
            if (our_mark != their_mark || our->start != their->start)
                return 0;
            if (our->stop != their->stop)
                return our->stop > their->stop;
            failed = open_last(g, &g->ours) < 0 || open_last(g, &g->theirs) < 0;
        } else
            failed = open_last(g, their_mark || (!our_mark && our->stop >= their->stop) ? &g->ours : &g->theirs) < 0;
    }
    return failed ? -1 : 0;
}

/* Leaves a fork only the way that %longest prefers to all the others. Gives 0 if there is none. */
static int keep_longest(Graph *g, const int32_t *marks, Fork *fork)
{
    int32_t best = fork->ways;
    if (!best)
        return 1;
    for (int32_t way = g->ways[best].next; way; way = g->ways[way].next) {
        int wins = is_longer(g, marks, way, best);
        if (wins < 0)
            return -1;
        best = wins ? way : best;
    }
    for (int32_t way = fork->ways; way; way = g->ways[way].next) {
        int wins = way == best ? 1 : is_longer(g, marks, best, way);
        if (wins <= 0)
            return wins;
    }
    fork->ways = best;
    g->ways[best].next = 0;
    return 1;
}

static void keep_highest(Graph *g, const Reduction *rules, Fork *symbol)
{
    int32_t highest = 0;
    for (int32_t way = symbol->ways; way; way = g->ways[way].next)
        highest = Py_MAX(highest, rules[g->forks[g->ways[way].first].rule].rank);
    for (int32_t *link = &symbol->ways; *link;) {
        Way *way = &g->ways[*link];
        int32_t rank = rules[g->forks[way->first].rule].rank;
        if (rank && rank < highest)
            *link = way->next;
        else
            link = &way->next;
    }
}

/* Leaves one way to each fork, from the leaves up to this one. Gives 0 at a tie or a cycle. */
static int prefer(Graph *g, const Grammar *grammar, int32_t root)
{
    Py_ssize_t floor = g->pending.height;
    int status = push(&g->pending, root) < 0 ? -1 : 1;
    while (status > 0 && g->pending.height > floor) {
        int32_t item = take(&g->pending); /* negative once all that is below it is settled */
        Fork *fork = &g->forks[item < 0 ? -item : item];
        if (item < 0) {
            status = keep_longest(g, grammar->longest, fork);
            fork->progress = SETTLED;
        } else if (fork->progress == OPENED)
            return 0;
        else if (fork->progress == UNSEEN) {
            fork->progress = OPENED;
            if (fork->state)
                keep_highest(g, grammar->reductions, fork);
            if (push(&g->pending, -item) < 0)
                return -1;
            for (int32_t way = fork->ways; way; way = g->ways[way].next)
                if (push_parts(g, &g->pending, way) < 0)
                    return -1;
        }
    }
    return status;
}

/* From right to left, since the loop takes its next choice from the end. */
static int list_choices(Loop *loop, int32_t root)
{
    Graph *g = loop->graph;
    g->pending.height = 0;
    if (push(&g->pending, root) < 0)
        return -1;
    while (g->pending.height) {
        int32_t item = take(&g->pending);
        const Fork *fork = &g->forks[item];
        if (fork->choice && push(&loop->choices, fork->choice) < 0)
            return -1;
        if (!fork->ways)
            continue;
        int status = g->ways[fork->ways].next ? prefer(g, loop->grammar, item) : 1;
        if (status <= 0)
            return status;
        const Way *way = &g->ways[fork->ways];
        if (push(&g->pending, way->first) < 0 || (way->second && push(&g->pending, way->second) < 0))
            return -1;
    }
    return 1;
}

/* The way in */

static int start_graph(Loop *loop)
{
    size_t size = sizeof(Graph) + (size_t) loop->grammar->row_count * sizeof(int32_t);
    if (!loop->graph && !(loop->graph = PyMem_Calloc(1, size))) {
        PyErr_NoMemory();
        return -1;
    }
    Graph *g = loop->graph;
    g->fork_count = g->way_count = 1;
    g->vertices.height = g->pops.height = 0;
    g->position = loop->position;
    int32_t top = plain_vertex(loop, loop->stack.height - 1);
    return top < 0 ? -1 : push(&g->vertices, top);
}

/* The grammar's own end marker fits nowhere but at the end. */
static int32_t next_terminal(Loop *loop)
{
    const Lexeme *next = window_at(loop->tokens, loop->graph->position);
    if (!next)
        return -1;
    if (next->kind == runtime.end || next->terminal != loop->grammar->end)
        return next->terminal;
    if (!(next = window_at(loop->tokens, loop->graph->position + 1)))
        return -1;
    return next->kind == runtime.end ? loop->grammar->end : (int32_t) PyTuple_GET_SIZE(loop->grammar->terminals);
}

/* Fills the loop's `choices`, or gives 0. If reading a token fails, it can be called again. */
int glr_choose(Loop *loop)
{
    if (!(loop->graph && loop->graph->is_under_way) && start_graph(loop) < 0)
        return -1;
    Graph *g = loop->graph;
    int32_t terminal;
    do {
        terminal = next_terminal(loop);
        g->is_under_way = terminal < 0;
        if (g->is_under_way)
            return -1;
        Py_ssize_t ways_before = g->way_count;
        int status = read_terminal(loop, terminal);
        if (status <= 0)
            return status;
        if (g->way_count - ways_before > BUSY_LEVEL && PyErr_CheckSignals() < 0)
            return -1;
    } while (terminal != loop->grammar->end && (g->vertices.height > 1 || !g->forks[last_of(&g->vertices)].is_single));
    int32_t root = new_leaf(g, g->position, 0);
    for (Py_ssize_t i = 0; i < g->vertices.height; i++)
        if (add_way(g, root, g->vertices.items[i], 0) < 0)
            return -1;
    int status = list_choices(loop, root);
    if (status <= 0)
        loop->choices.height = 0;
    return status;
}

void glr_clear(Loop *loop)
{
    Graph *g = loop->graph;
    if (!g)
        return;
    void *blocks[] = {g->forks,         g->ways,       g->vertices.items, g->pops.items, g->shifts.items,
                      g->pending.items, g->ours.items, g->theirs.items,   g};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        PyMem_Free(blocks[i]);
    loop->graph = NULL;
}
