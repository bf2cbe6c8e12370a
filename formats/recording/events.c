#include "formats/recording/events.h"

#include <string.h>
#include <unistd.h>

#include "formats/lines.h"

#define HEADING "# millscope events"
enum { WARNINGS_OF_A_KIND_MAX = 4 };

static const char *const kind_names[] = { "note", "overload", "loss", "fault", "stop" };

enum mill_note_code mill_event_note_code(enum mill_event_kind kind)
{
    switch (kind) {
    case MILL_EVENT_OVERLOAD:
        return MILL_NOTE_OVERLOAD;
    case MILL_EVENT_LOSS:
        return MILL_NOTE_SAMPLES_LOST;
    case MILL_EVENT_FAULT:
        return MILL_NOTE_RECORDER_FAULT;
    default:
        return MILL_NOTE_DEVICE_EVENT;
    }
}

void mill_events_path(const char *recording_path, char out[MILL_PATH_MAX])
{
    size_t length = strlen(recording_path) - (mill_ends_with(recording_path, ".wav") ? strlen(".wav") : 0);
    mill_format(out, MILL_PATH_MAX, "%.*s.events.txt", (int)length, recording_path);
}

enum mill_status mill_events_check_path(const char *recording_path, struct mill_error *err)
{
    char path[MILL_PATH_MAX];
    char head[sizeof HEADING];
    mill_events_path(recording_path, path);
    mill_file_head(path, head, sizeof head);
    if (!mill_file_exists(path) || mill_file_is_empty(path) || strcmp(head, HEADING) == 0)
        return MILL_OK;
    return MILL_FAIL(
        err, MILL_EDATA,
        "%s: millscope did not write it, and needs its name for the events of %s; rename either file", path,
        mill_path_name(recording_path));
}

void mill_events_remove(const char *recording_path)
{
    char path[MILL_PATH_MAX];
    mill_events_path(recording_path, path);
    unlink(path);
}

FILE *mill_events_create(const char *recording_path)
{
    struct mill_error ignored;
    if (mill_events_check_path(recording_path, &ignored) != MILL_OK)
        return NULL;
    /* Writing into the old file would change every link to it too. */
    mill_events_remove(recording_path);
    char path[MILL_PATH_MAX];
    mill_events_path(recording_path, path);
    FILE *events = fopen(path, "wxe");
    if (events) {
        fprintf(events, HEADING ", format version %d: time in s, kind, text\n", MILL_EVENTS_VERSION);
        fflush(events);
    }
    return events;
}

void mill_events_add(FILE *events, double time_s, enum mill_event_kind kind, const char *text)
{
    if (!events)
        return;
    struct mill_text printable = { 0 };
    mill_text_add_printable(&printable, text);
    fprintf(events, "%.4f\t%s\t%s\n", time_s, kind_names[kind], mill_text_string(&printable));
    fflush(events);
    mill_text_free(&printable);
}

void mill_events_finish(const char *recording_path, const char *text)
{
    char path[MILL_PATH_MAX];
    mill_events_path(recording_path, path);
    FILE *events = fopen(path, "ae");
    if (!events)
        return;
    fprintf(events, "\t%s\t%s\n", kind_names[MILL_EVENT_STOP], text);
    fclose(events);
}

static void review_line(char *line, size_t counts[MILL_COUNT(kind_names)], bool *is_settled,
                        struct mill_notes *notes)
{
    const char *time_s = strsep(&line, "\t");
    const char *name = strsep(&line, "\t");
    if (line && strcmp(name, kind_names[MILL_EVENT_STOP]) == 0)
        *is_settled = strcmp(line, MILL_EVENTS_UNDECIDED) != 0;
    for (size_t kind = MILL_EVENT_OVERLOAD; line && kind < MILL_COUNT(kind_names); kind++) {
        if (strcmp(name, kind_names[kind]) == 0 && ++counts[kind] <= WARNINGS_OF_A_KIND_MAX &&
            kind != MILL_EVENT_STOP)
            mill_note(notes, mill_event_note_code((enum mill_event_kind)kind),
                      "the recorder noted at %s s: %s", time_s, line);
    }
}

bool mill_events_review(const char *recording_path, struct mill_notes *notes)
{
    char path[MILL_PATH_MAX];
    mill_events_path(recording_path, path);
    struct mill_lines *lines = NULL;
    struct mill_error ignored;
    if (mill_lines_open(path, &lines, &ignored) != MILL_OK)
        return true;
    size_t counts[MILL_COUNT(kind_names)] = { 0 };
    bool is_settled = false;
    struct mill_line line;
    while (mill_lines_next(lines, &line, &ignored) == MILL_OK && line.text)
        review_line(line.text, counts, &is_settled, notes);
    mill_lines_close(lines);
    if (counts[MILL_EVENT_STOP] == 0)
        mill_note(notes, MILL_NOTE_RECORDING_UNFINISHED,
                  "the recorder was interrupted or is still running, so the end may be missing");
    else if (!is_settled)
        mill_note(notes, MILL_NOTE_RECORDING_UNFINISHED,
                  "this take had a fault, and was neither kept nor repeated; give 'record --sheet' again");
    return is_settled;
}
