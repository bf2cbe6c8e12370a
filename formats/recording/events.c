#include "formats/recording/events.h"

#include <string.h>

#include "formats/lines.h"

#define HEADING "# millscope events"
enum { WARNINGS_OF_A_KIND_MAX = 4 };

static const char *const kind_names[] = { "note", "overload", "loss", "fault", "stop" };

#define STATE "state"
static const char *const state_names[] = {
    [MILL_TAKE_UNDECIDED] = "undecided", [MILL_TAKE_CUT_OFF] = "cut off",   [MILL_TAKE_REJECTED] = "rejected",
    [MILL_TAKE_KEPT] = "kept",           [MILL_TAKE_ACCEPTED] = "accepted",
};

/* Version 1 has no states. It marks an undecided take with this stop, and any later stop lifts the mark. */
#define UNDECIDED_STOP "it has a fault, and is left undecided"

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
    mill_file_remove(path);
}

static void add_heading(FILE *events)
{
    fprintf(events, HEADING ", format version %d: time in s, kind, text\n", MILL_EVENTS_VERSION);
    fflush(events);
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
    if (events)
        add_heading(events);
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

void mill_events_add_state(FILE *events, double time_s, enum mill_take_state state)
{
    if (!events)
        return;
    fprintf(events, "%.4f\t" STATE "\t%s\n", time_s, state_names[state]);
    fflush(events);
}

enum mill_status mill_events_decide(const char *recording_path, enum mill_take_state state,
                                    struct mill_error *err)
{
    char path[MILL_PATH_MAX];
    mill_events_path(recording_path, path);
    FILE *events = fopen(path, "a+e");
    if (!events)
        return MILL_FAIL_WRITE(err, path);
    /* A full disk may have left the last line without its end. */
    bool is_line_open = fseek(events, -1, SEEK_END) == 0 && fgetc(events) != '\n';
    fseek(events, 0, SEEK_END);
    if (mill_file_size(events) == 0)
        add_heading(events);
    fprintf(events, "%s\t" STATE "\t%s\n", is_line_open ? "\n" : "", state_names[state]);
    bool is_written = fflush(events) == 0 && mill_descriptor_sync(mill_descriptor_of(events));
    enum mill_status status = is_written ? MILL_OK : MILL_FAIL_WRITE(err, path);
    fclose(events);
    return status;
}

struct review {
    size_t counts[MILL_COUNT(kind_names)];
    bool has_state;
    enum mill_take_state state;
    bool has_undecided_stop;
};

static void read_state(struct review *review, const char *name)
{
    for (size_t state = 0; state < MILL_COUNT(state_names); state++) {
        if (strcmp(name, state_names[state]) == 0) {
            review->has_state = true;
            review->state = (enum mill_take_state)state;
        }
    }
}

static void review_line(struct review *review, char *line, struct mill_notes *notes)
{
    /* A state that is typed by hand needs no tabs. */
    if (!strchr(line, '\t'))
        read_state(review, mill_trim(line));
    const char *time_s = strsep(&line, "\t");
    const char *name = strsep(&line, "\t");
    if (!line)
        return;
    if (strcmp(name, STATE) == 0)
        read_state(review, mill_trim(line));
    if (strcmp(name, kind_names[MILL_EVENT_STOP]) == 0)
        review->has_undecided_stop = strcmp(line, UNDECIDED_STOP) == 0;
    for (size_t kind = MILL_EVENT_OVERLOAD; kind < MILL_COUNT(kind_names); kind++) {
        if (strcmp(name, kind_names[kind]) == 0 && ++review->counts[kind] <= WARNINGS_OF_A_KIND_MAX &&
            kind != MILL_EVENT_STOP)
            mill_note(notes, mill_event_note_code((enum mill_event_kind)kind),
                      "the recorder noted at %s s: %s", time_s, line);
    }
}

static bool is_in_state(const struct review *review, enum mill_take_state state)
{
    return review->has_state && review->state == state;
}

/* Why the take may not be used, or NULL if it may. */
static const char *objection(const struct review *review)
{
    if (is_in_state(review, MILL_TAKE_KEPT) || is_in_state(review, MILL_TAKE_ACCEPTED))
        return NULL;
    if (is_in_state(review, MILL_TAKE_REJECTED))
        return "this take was rejected when it was recorded";
    if (review->counts[MILL_EVENT_STOP] == 0)
        return "the recorder was interrupted or is still running, so the end may be missing";
    if (is_in_state(review, MILL_TAKE_CUT_OFF))
        return "this take was cut off, so the end may be missing";
    if (is_in_state(review, MILL_TAKE_UNDECIDED) || review->has_undecided_stop)
        return "this take was neither kept nor repeated, and may have a fault";
    return NULL;
}

bool mill_events_review(const char *recording_path, struct mill_notes *notes)
{
    char path[MILL_PATH_MAX];
    mill_events_path(recording_path, path);
    if (!mill_file_exists(path))
        return true;
    struct mill_lines *lines = NULL;
    struct mill_error cause;
    if (mill_lines_open(path, &lines, &cause) != MILL_OK) {
        mill_note(notes, MILL_NOTE_RECORDING_UNFINISHED, "whether this take was kept is unknown: %s",
                  cause.message);
        return false;
    }
    struct review review = { 0 };
    struct mill_line line;
    while (mill_lines_next(lines, &line, &cause) == MILL_OK && line.text)
        review_line(&review, line.text, notes);
    mill_lines_close(lines);

    const char *why = objection(&review);
    if (!why)
        return true;
    mill_note(notes,
              is_in_state(&review, MILL_TAKE_REJECTED) ? MILL_NOTE_TAKE_REJECTED
                                                       : MILL_NOTE_RECORDING_UNFINISHED,
              "%s; repeat it or keep it with 'record --sheet', or keep it by adding the line 'kept' to %s",
              why, mill_path_name(path));
    return false;
}
