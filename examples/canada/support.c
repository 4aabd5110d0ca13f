/* What a compiled program needs at run time. The program itself follows. */
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static void program(void);

static const char *stack_top;
static size_t stack_room;
static int depth;

static void fail(const char *message)
{
    fflush(stdout);
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static void enter(const char *message)
{
    char here; /* once inlined, it may lie a little above the top */
    if (++depth > DEEPEST_CALL || (uintptr_t) &here + stack_room < (uintptr_t) stack_top)
        fail(message);
}

static void *allocate(size_t size)
{
    void *memory = calloc(1, size);
    if (!memory)
        fail(OUT_OF_MEMORY);
    return memory;
}

/* Arithmetic is done in 64 bits, where it cannot overflow, and then wrapped. */
static int32_t wrap(int64_t number)
{
    return (int32_t) (uint32_t) number;
}

static void *start(void *unused)
{
    char top;
    stack_top = &top;
    program();
    return unused;
}

/* The program runs in a thread, whose stack can be as large as deep recursion needs. */
int main(void)
{
    size_t size;
    for (size = (size_t) 1 << 30; size >= (size_t) 1 << 20; size /= 2) {
        pthread_attr_t settings;
        pthread_t thread;
        stack_room = size / 8 * 7;
        if (!pthread_attr_init(&settings) && !pthread_attr_setstacksize(&settings, size)
            && !pthread_create(&thread, &settings, start, NULL))
            return pthread_join(thread, NULL);
    }
    fail(OUT_OF_MEMORY);
}
