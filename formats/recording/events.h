/* What happened during a recording. It lies in a text file beside it, because a WAV file cannot be added to
 * safely once it has samples. */
#ifndef MILL_FORMATS_RECORDING_EVENTS_H
#define MILL_FORMATS_RECORDING_EVENTS_H

#include "base/files.h"
#include "formats/json/result.h"

enum { MILL_EVENTS_VERSION = 2, MILL_EVENT_TEXT_MAX = 512 };

/* Whether a take may be used. Its events may name a state several times, and the last one counts. */
enum mill_take_state {
    MILL_TAKE_UNDECIDED, /* It is a test's take, and has been neither kept nor rejected. */
    MILL_TAKE_CUT_OFF,   /* It was ended by a fault, or stopped ahead of its planned end. */
    MILL_TAKE_REJECTED,
    MILL_TAKE_KEPT,     /* The technician chose to keep it. */
    MILL_TAKE_ACCEPTED, /* It showed no fault, and nobody was there to ask. */
};

enum mill_event_kind {
    MILL_EVENT_NOTE,
    MILL_EVENT_OVERLOAD,
    MILL_EVENT_LOSS,
    MILL_EVENT_FAULT,
    MILL_EVENT_STOP
};

/* The code of the note that reports an event of this kind. */
enum mill_note_code mill_event_note_code(enum mill_event_kind kind);

/* cut.events.txt for cut.wav. */
void mill_events_path(const char *recording_path, char out[MILL_PATH_MAX]);

/* Fails if a file that is not millscope's has the name that the recording's events would take. */
MILL_CHECKED enum mill_status mill_events_check_path(const char *recording_path, struct mill_error *err);

/* Removes the events of a recording that is being replaced, so that they do not pass for the new one's. */
void mill_events_remove(const char *recording_path);

/* NULL if it cannot be made; a recording goes on without it, and mill_events_add then does nothing. */
FILE *mill_events_create(const char *recording_path);
void mill_events_add(FILE *events, double time_s, enum mill_event_kind kind, const char *text);

void mill_events_add_state(FILE *events, double time_s, enum mill_take_state state);

/* Adds a decision to the events of a recording that is closed, and flushes it to the disk. */
MILL_CHECKED enum mill_status mill_events_decide(const char *recording_path, enum mill_take_state state,
                                                 struct mill_error *err);

/* Notes the overloads, losses and faults beside a recording. False, with an untrusted note, if the take was
 * rejected, or was cut off or left undecided and has not been kept. */
bool mill_events_review(const char *recording_path, struct mill_notes *notes);

#endif
