/* The part of a recording that the flags --channels, --from, --to and --rate choose. */
#ifndef MILL_CLI_EXCERPT_H
#define MILL_CLI_EXCERPT_H

#include "cli/command.h"
#include "formats/recording/selection.h"

#define MILL_EXCERPT_KEYS MILL_KEY_CHANNELS, MILL_KEY_FROM, MILL_KEY_TO, MILL_KEY_RATE

typedef enum mill_status mill_excerpt_user(struct mill_call *call, const struct mill_selection *selection,
                                           struct mill_span span, struct mill_error *err);

/* Opens the first operand, lets `use` have the excerpt, and closes it. */
MILL_CHECKED enum mill_status mill_with_excerpt(struct mill_call *call, mill_excerpt_user *use,
                                                struct mill_error *err);

#endif
