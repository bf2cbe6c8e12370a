#include "analyze/cuts/merge.h"

#include <math.h>
#include <stdlib.h>

/* A run, kept at the place of its first block. Its cost is that of joining the run after it. */
struct node {
    double cost;
    uint32_t previous, end, heap_place;
};

/* Blocks count from the start of `all`. The heap holds every node, with the cheapest on top. */
struct merger {
    const struct mill_merge_rule *rule;
    struct mill_run all;
    uint32_t count;
    struct node *nodes;
    uint32_t *heap;
};

static bool is_cheaper(const struct merger *merger, uint32_t place, uint32_t other)
{
    return merger->nodes[merger->heap[place]].cost < merger->nodes[merger->heap[other]].cost;
}

static void swap_places(struct merger *merger, uint32_t place, uint32_t other)
{
    uint32_t node = merger->heap[place];
    merger->heap[place] = merger->heap[other];
    merger->heap[other] = node;
    merger->nodes[merger->heap[place]].heap_place = place;
    merger->nodes[node].heap_place = other;
}

static void set_cost(struct merger *merger, uint32_t node, double cost)
{
    merger->nodes[node].cost = isnan(cost) ? INFINITY : cost;
    uint32_t place = merger->nodes[node].heap_place;
    for (; place > 0 && is_cheaper(merger, place, (place - 1) / 2); place = (place - 1) / 2)
        swap_places(merger, place, (place - 1) / 2);
    for (uint32_t child = 2 * place + 1; child < merger->count; child = 2 * place + 1) {
        if (child + 1 < merger->count && is_cheaper(merger, child + 1, child))
            child++;
        if (!is_cheaper(merger, child, place))
            break;
        swap_places(merger, place, child);
        place = child;
    }
}

static struct mill_run run_of(const struct merger *merger, uint32_t node)
{
    return (struct mill_run){ merger->all.first + node, merger->all.first + merger->nodes[node].end };
}

static void renew_cost(struct merger *merger, uint32_t node)
{
    uint32_t next = merger->nodes[node].end;
    double cost = INFINITY;
    if (next < merger->count)
        cost = merger->rule->cost(merger->rule->context, run_of(merger, node), run_of(merger, next));
    set_cost(merger, node, cost);
}

static void join_with_next(struct merger *merger, uint32_t node)
{
    uint32_t next = merger->nodes[node].end;
    uint32_t end = merger->nodes[next].end;
    merger->rule->join(merger->rule->context, run_of(merger, node), run_of(merger, next));
    merger->nodes[node].end = end;
    if (end < merger->count)
        merger->nodes[end].previous = node;
    set_cost(merger, next, INFINITY);
    renew_cost(merger, node);
    if (node > 0)
        renew_cost(merger, merger->nodes[node].previous);
}

static enum mill_status merge(struct merger *merger, struct mill_runs *runs, struct mill_error *err)
{
    for (uint32_t i = 0; i < merger->count; i++) {
        merger->nodes[i] =
            (struct node){ .cost = INFINITY, .previous = i - 1, .end = i + 1, .heap_place = i };
        merger->heap[i] = i;
    }
    for (uint32_t i = 0; i < merger->count; i++)
        renew_cost(merger, i);
    while (merger->nodes[merger->heap[0]].cost < INFINITY)
        join_with_next(merger, merger->heap[0]);

    size_t left = 1;
    for (uint32_t node = merger->nodes[0].end; node < merger->count; node = merger->nodes[node].end)
        left++;
    runs->run = calloc(left, sizeof *runs->run);
    if (!runs->run)
        return MILL_FAIL_MEMORY(err);
    for (uint32_t node = 0; node < merger->count; node = merger->nodes[node].end)
        runs->run[runs->count++] = run_of(merger, node);
    return MILL_OK;
}

enum mill_status mill_merge_runs(struct mill_run all, const struct mill_merge_rule *rule,
                                 struct mill_runs *runs, struct mill_error *err)
{
    *runs = (struct mill_runs){ 0 };
    struct merger merger = { .rule = rule, .all = all, .count = (uint32_t)mill_run_length(all) };
    merger.nodes = calloc(merger.count + 1, sizeof *merger.nodes);
    merger.heap = calloc(merger.count + 1, sizeof *merger.heap);
    enum mill_status status = merger.nodes && merger.heap ? merge(&merger, runs, err) : MILL_FAIL_MEMORY(err);
    free(merger.nodes);
    free(merger.heap);
    return status;
}
