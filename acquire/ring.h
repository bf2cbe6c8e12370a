/* A queue of frames between a device and the disk. Lost frames keep their place but take no room, and come
 * out as NaN. The caller does the locking. */
#ifndef MILL_ACQUIRE_RING_H
#define MILL_ACQUIRE_RING_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

enum { MILL_RING_GAPS = 256 };

struct mill_ring {
    float *frames;
    size_t width, capacity;
    uint64_t stored, taken; /* so far, without the lost */
    uint64_t head, tail;    /* so far, with them */
    size_t first_gap, gap_count;
    struct {
        uint64_t after_stored, count;
    } gaps[MILL_RING_GAPS];
};

MILL_CHECKED enum mill_status mill_ring_open(struct mill_ring *ring, size_t width, size_t capacity,
                                             struct mill_error *err);
void mill_ring_close(struct mill_ring *ring);

/* These return how many frames they moved. */
size_t mill_ring_put(struct mill_ring *ring, const float *frames, size_t count);
size_t mill_ring_get(struct mill_ring *ring, float *frames, size_t capacity);

void mill_ring_lose(struct mill_ring *ring, uint64_t count);

/* Forgets the oldest frames of a ring that has no gaps. */
void mill_ring_drop(struct mill_ring *ring, size_t count);

#endif
