/* Whether a stretch that the levels leave open is a cut. Passing teeth decide it. */
#ifndef MILL_ANALYZE_FORCES_EVIDENCE_H
#define MILL_ANALYZE_FORCES_EVIDENCE_H

#include "analyze/cuts/windows.h"
#include "analyze/forces/options.h"
#include "formats/data/selection.h"

/* Whether the steady part shows teeth that its air does not. */
MILL_CHECKED enum mill_status mill_cut_shows_teeth(const struct mill_selection *selection,
                                                   const struct mill_reduce_options *options,
                                                   const struct mill_cut_window *cut, bool *shows_teeth,
                                                   struct mill_error *err);

/* A recording that starts in a light cut has a calmer stretch too, but the teeth in it give it away. */
MILL_CHECKED enum mill_status mill_air_is_cutting(const struct mill_selection *selection,
                                                  const struct mill_reduce_options *options,
                                                  const struct mill_cut_window *cut, enum mill_side side,
                                                  bool *is_cutting, struct mill_error *err);

/* The lines by which a span's speed is measured: those of its first revolutions. */
double mill_frames_for_speed(const struct mill_reduce_options *options, double rate_hz);

/* Drops the lines that the air beside the cut has too, such as those of the mains, a pump or a fan. */
MILL_CHECKED enum mill_status mill_drop_lines_of_air(const struct mill_selection *selection,
                                                     const struct mill_cut_window *cut,
                                                     struct mill_spectral_lines *lines,
                                                     struct mill_error *err);

#endif
