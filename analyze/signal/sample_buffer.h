/* A bounded view that slides along a span of a recording, so that a reader going forward reads each frame
 * once. */
#ifndef MILL_ANALYZE_SIGNAL_SAMPLE_BUFFER_H
#define MILL_ANALYZE_SIGNAL_SAMPLE_BUFFER_H

#include "analyze/signal/spectral_lines.h"
#include "base/parallel.h"
#include "formats/data/selection.h"

enum { MILL_BUFFER_FRAMES_MAX = 1 << 19 };

struct mill_sample_buffer {
    const struct mill_selection *selection;
    struct mill_span span, held;
    size_t capacity;
    double *frames; /* from held.first on */
};

MILL_CHECKED enum mill_status mill_sample_buffer_open(const struct mill_selection *selection,
                                                      struct mill_span span,
                                                      struct mill_sample_buffer *buffer,
                                                      struct mill_error *err);

/* Makes the buffer hold these frames of its span, which must fit its capacity. */
MILL_CHECKED enum mill_status mill_sample_buffer_hold(struct mill_sample_buffer *buffer,
                                                      struct mill_span wanted, struct mill_error *err);

/* Holds those frames, and lets `work` use all that are held while the next ones are read. */
MILL_CHECKED enum mill_status mill_sample_buffer_work(struct mill_sample_buffer *buffer,
                                                      struct mill_span wanted, mill_single_task *work,
                                                      void *context, struct mill_error *err);

/* The lines in the span's first frames, or its last, up to `frames` of them. */
MILL_CHECKED enum mill_status mill_sample_buffer_lines(struct mill_sample_buffer *buffer, double frames,
                                                       bool at_end, struct mill_spectral_lines *lines,
                                                       struct mill_error *err);

void mill_sample_buffer_close(struct mill_sample_buffer *buffer);

/* The lines in as much of a span as one buffer holds. */
MILL_CHECKED enum mill_status mill_span_lines(const struct mill_selection *selection, struct mill_span span,
                                              struct mill_spectral_lines *lines, struct mill_error *err);

#endif
