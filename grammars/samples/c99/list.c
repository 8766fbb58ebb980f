#include <stdlib.h>

typedef struct node {
    int value;
    struct node *next;
} node;

/* Only the tokens after `node` show that these lines declare something. */
static node *push(node *head, int value) {
    node *fresh = (node *) malloc(sizeof (node));
    *fresh = (node) { .value = value, .next = head };
    return fresh;
}

void each(const node *head, void (*visit)(int)) {
    for (const node *at = head; at; at = at->next)
        visit(at->value);
}
