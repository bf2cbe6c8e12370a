#include "cli/excerpt.h"

enum mill_status mill_with_excerpt(struct mill_call *call, mill_excerpt_user *use, struct mill_error *err)
{
    const struct mill_conditions *flags = &call->flags;
    struct mill_recording *recording = NULL;
    MILL_TRY(mill_recording_open(call->operands[0], mill_number_of(flags, MILL_KEY_RATE), &recording,
                                 call->warnings, err));
    struct mill_selection selection;
    struct mill_span span;
    enum mill_status status =
        mill_selection_parse(recording, mill_text_of(flags, MILL_KEY_CHANNELS), &selection, err);
    if (status == MILL_OK)
        status = mill_recording_span(recording, mill_number_of(flags, MILL_KEY_FROM),
                                     mill_number_of(flags, MILL_KEY_TO), &span, err);
    if (status == MILL_OK)
        status = use(call, &selection, span, err);
    mill_recording_close(recording);
    return status;
}
