#include "acquire/ring.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t least(uint64_t first, uint64_t second)
{
    return (size_t)(first < second ? first : second);
}

enum mill_status mill_ring_open(struct mill_ring *ring, size_t width, size_t capacity, struct mill_error *err)
{
    *ring = (struct mill_ring){ .width = width, .capacity = capacity };
    ring->frames = calloc(capacity, width * sizeof *ring->frames);
    return ring->frames ? MILL_OK
                        : MILL_FAIL(err, MILL_ENOMEM,
                                    "there is no memory for the buffer; lower buffer or pre_trigger");
}

void mill_ring_close(struct mill_ring *ring)
{
    free(ring->frames);
    ring->frames = NULL;
}

size_t mill_ring_put(struct mill_ring *ring, const float *frames, size_t count)
{
    /* With the list of gaps full, a loss after these frames could not be noted. */
    if (ring->gap_count == MILL_RING_GAPS)
        return 0;
    count = least(count, ring->capacity - (ring->stored - ring->taken));
    size_t place = (size_t)(ring->stored % ring->capacity);
    size_t to_end = least(count, ring->capacity - place);
    memcpy(ring->frames + place * ring->width, frames, to_end * ring->width * sizeof *frames);
    memcpy(ring->frames, frames + to_end * ring->width, (count - to_end) * ring->width * sizeof *frames);
    ring->stored += count;
    ring->head += count;
    return count;
}

void mill_ring_lose(struct mill_ring *ring, uint64_t count)
{
    size_t last = (ring->first_gap + ring->gap_count + MILL_RING_GAPS - 1) % MILL_RING_GAPS;
    if (count == 0)
        return;
    if (ring->gap_count == 0 || ring->gaps[last].after_stored != ring->stored) {
        last = (ring->first_gap + ring->gap_count++) % MILL_RING_GAPS;
        ring->gaps[last].after_stored = ring->stored;
        ring->gaps[last].count = 0;
    }
    ring->gaps[last].count += count;
    ring->head += count;
}

void mill_ring_drop(struct mill_ring *ring, size_t count)
{
    ring->taken += count;
    ring->tail += count;
}

static size_t get_lost(struct mill_ring *ring, float *frames, size_t capacity)
{
    size_t count = least(capacity, ring->gaps[ring->first_gap].count);
    for (size_t i = 0; i < count * ring->width; i++)
        frames[i] = NAN;
    ring->gaps[ring->first_gap].count -= count;
    if (ring->gaps[ring->first_gap].count == 0) {
        ring->first_gap = (ring->first_gap + 1) % MILL_RING_GAPS;
        ring->gap_count--;
    }
    return count;
}

size_t mill_ring_get(struct mill_ring *ring, float *frames, size_t capacity)
{
    size_t wanted = least(capacity, ring->head - ring->tail);
    for (size_t done = 0; done < wanted;) {
        uint64_t until = ring->gap_count > 0 ? ring->gaps[ring->first_gap].after_stored : ring->stored;
        if (until == ring->taken) {
            done += get_lost(ring, frames + done * ring->width, wanted - done);
            continue;
        }
        size_t place = (size_t)(ring->taken % ring->capacity);
        size_t count = least(least(wanted - done, until - ring->taken), ring->capacity - place);
        memcpy(frames + done * ring->width, ring->frames + place * ring->width,
               count * ring->width * sizeof *frames);
        ring->taken += count;
        done += count;
    }
    ring->tail += wanted;
    return wanted;
}
