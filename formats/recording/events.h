/* What happened during a recording. It lies in a text file beside it, because a WAV file cannot be added to
 * safely once it has samples. */
#ifndef MILL_FORMATS_RECORDING_EVENTS_H
#define MILL_FORMATS_RECORDING_EVENTS_H

#include "formats/files.h"
#include "formats/result.h"

enum { MILL_EVENTS_VERSION = 1, MILL_EVENT_TEXT_MAX = 512 };

/* As the last stop, it has the take offered again. */
#define MILL_EVENTS_UNDECIDED "it has a fault, and is left undecided"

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

/* Adds the stop that a killed recorder could not, at no particular time. */
void mill_events_finish(const char *recording_path, const char *text);

/* Warns of the overloads, losses and faults beside a recording. False if its recorder never stopped, or it is
 * undecided. */
bool mill_events_review(const char *recording_path, struct mill_notes *notes);

#endif
