#include "interfaces/cli/recording/sheet_session.h"

#include <math.h>
#include <string.h>

#include "analyze/models/cut.h"
#include "formats/recording/events.h"
#include "formats/views/text_view.h"
#include "interfaces/cli/console.h"
#include "interfaces/cli/recording/controls.h"
#include "interfaces/cli/recording/watch.h"
#include "recipes/keys/speeds.h"
#include "recipes/record/takes.h"

enum { KEEP = '\n', KEEP_ANYWAY = 'k', GO = '\n', RETAKE = 'r', SKIP = 's', QUIT = 'q', NO_ANSWER = 0 };

struct session {
    struct mill_call *call;
    const struct mill_rig *rig;
    struct mill_sheet sheet;
    json_t *tests;
    enum mill_stop last_stop; /* of the last take */
    bool is_attended, has_quit;
};

static const char *id_of(const struct mill_sheet_row *row)
{
    return mill_text_of(&row->conditions, MILL_KEY_ID);
}

static void show_conditions(const struct session *session, size_t index)
{
    const struct mill_sheet_row *row = &session->sheet.rows[index];
    mill_console_line("%s", "");
    mill_console_line("Test %s (%zu of %zu) %s", id_of(row), index + 1, session->sheet.count,
                      mill_text_of(&row->conditions, MILL_KEY_ROLE));
    for (enum mill_key_id id = 0; id < MILL_KEY_COUNT; id++) {
        const struct mill_key *key = &mill_keys[id];
        bool is_shown = key->group == MILL_GROUP_CUT || key->group == MILL_GROUP_PATH ||
                        id == MILL_KEY_MATERIAL ||
                        (key->group == MILL_GROUP_TOOL && id != MILL_KEY_RUNOUT &&
                         id != MILL_KEY_RUNOUT_ANGLE && id != MILL_KEY_RUBBING);
        double number = mill_number_of(&row->conditions, id);
        if (is_shown && mill_has(&row->conditions, id) && isnan(number))
            mill_console_line("  %-16s%s", key->name, mill_text_of(&row->conditions, id));
        else if (is_shown && mill_has(&row->conditions, id))
            mill_console_line("  %-16s%.6g %s", key->name, number, key->unit);
    }
    /* The machine takes a speed and a table feed, whatever the sheet gives. */
    double rpm = mill_programmed_rpm(&row->conditions);
    double feed_mm_min = rpm * mill_number_of(&row->conditions, MILL_KEY_FLUTES) *
                         mill_number_of(&row->conditions, MILL_KEY_FEED_PER_TOOTH);
    if (isfinite(rpm) && !mill_has(&row->conditions, MILL_KEY_RPM))
        mill_console_line("  %-16s%.0f rpm", "so rpm", rpm);
    if (isfinite(feed_mm_min) && !mill_has(&row->conditions, MILL_KEY_FEED))
        mill_console_line("  %-16s%.6g mm/min", "so feed", feed_mm_min);
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(row->extra, name, value) {
        if (json_string_length(value) > 0)
            mill_console_line("  %-15s %s", name, json_string_value(value));
    }
}

/* Without a terminal nobody is asked, and `unattended` is the answer. A signal or a lost terminal ends the
 * session, and is no answer. */
static int ask(struct session *session, const char *question, const char *choices, int unattended)
{
    if (mill_controls_signalled()) {
        session->has_quit = true;
        return NO_ANSWER;
    }
    if (!session->is_attended)
        return unattended;
    mill_controls_forget_keys();
    mill_console_line("%s", question);
    int answer = mill_controls_choose(choices);
    session->has_quit = answer == QUIT || answer == MILL_NO_KEY;
    return answer == MILL_NO_KEY ? NO_ANSWER : answer;
}

static bool is_recorder_event(enum mill_note_code code)
{
    return code == MILL_NOTE_OVERLOAD || code == MILL_NOTE_SAMPLES_LOST || code == MILL_NOTE_RECORDER_FAULT ||
           code == MILL_NOTE_RECORDING_UNFINISHED;
}

static bool review(const struct mill_sheet_row *row, const char *path, json_t *take, struct mill_notes *notes)
{
    struct mill_notes found = { 0 };
    bool is_good = mill_take_review(path, row, take, &found);
    for (size_t i = 0; i < found.count; i++) {
        /* The recorder has just reported the events of a take that it made itself. */
        const struct mill_note *note = &found.note[i];
        if (!mill_get(take, "stopped_by") || !is_recorder_event(note->code))
            mill_note(notes, note->code, "%s", note->message);
    }
    notes->failed |= found.failed;
    mill_notes_free(&found);
    struct mill_text means = { 0 };
    struct mill_quantity force = mill_quantity_of("mean_n");
    mill_quantity_add_value(&means, &force, mill_get(take, "mean_n"));
    if (mill_get(take, "mean_n"))
        mill_console_line("Test %s: mean %s N, peak %.1f N (raw %.1f N), %.1f rpm", id_of(row),
                          mill_text_string(&means), mill_get_number(take, "max_resultant_n"),
                          mill_get_number(take, "raw_max_resultant_n"), mill_get_number(take, "rpm"));
    mill_text_free(&means);
    return is_good && !json_is_false(mill_get(take, "complete")) &&
           !json_is_true(mill_get(take, "overloaded")) && !json_is_true(mill_get(take, "cut_off"));
}

/* Fills `take`, and says in its `good` whether the cut can be used. */
static enum mill_status record_take(struct session *session, size_t index, const char *path, json_t *take,
                                    struct mill_error *err)
{
    const struct mill_sheet_row *row = &session->sheet.rows[index];
    char kept[MILL_PATH_MAX];
    MILL_TRY(mill_take_make_room(path, kept, err));
    if (*kept)
        mill_console_line("The earlier take is kept as %s", kept);
    struct mill_conditions settings =
        mill_take_settings(&session->sheet, index, &session->call->flags, &session->rig->recorder);
    struct mill_notes notes = { 0 };
    size_t notes_shown = 0;
    json_object_clear(take);
    mill_put_text(take, "id", id_of(row));
    enum mill_status status = mill_watch_recording(session->rig, &settings, path, &session->last_stop, take,
                                                   &notes, &notes_shown, err);
    json_object_del(take, "takes");
    /* A disk that has stalled would hold the review up too. */
    bool can_review = status == MILL_OK && session->last_stop != MILL_STOP_DISK_FAULT;
    mill_put_flag(take, "good", can_review && review(row, path, take, &notes));
    mill_console_notes(&notes, &notes_shown);
    mill_put_notes(take, &notes);
    mill_notes_free(&notes);
    /* A retake that came to nothing must not leave the test without its recording. */
    if (status != MILL_OK && *kept && mill_take_put_back(kept, path))
        mill_console_line("The earlier take is %s again", path);
    return status;
}

#define KEEP_ANYWAY_QUESTION "r: retake   k: keep it anyway   q: quit"

/* A take with a fault is kept only by the key that says so. */
static enum mill_take_state judge_new_take(struct session *session, bool is_good)
{
    if (is_good && !session->is_attended)
        return MILL_TAKE_ACCEPTED;
    int answer = NO_ANSWER;
    if (is_good) {
        answer =
            ask(session, "Enter: keep it and go on   r: retake   q: keep it and quit", "\nrq", NO_ANSWER);
    } else {
        mill_console_line("This take has a fault; repeat the cut while the part is still clamped.");
        answer = ask(session, KEEP_ANYWAY_QUESTION, "rkq", NO_ANSWER);
    }
    if (answer == RETAKE)
        return MILL_TAKE_REJECTED;
    if (answer == KEEP || answer == KEEP_ANYWAY || (is_good && answer == QUIT))
        return MILL_TAKE_KEPT;
    return MILL_TAKE_UNDECIDED;
}

/* Offers the take that an earlier session left. It may look good and have been rejected for what only the
 * technician saw, so Enter does not keep it. */
static enum mill_status offer_again(struct session *session, const struct mill_sheet_row *row,
                                    const char *path, bool *wants_retake, struct mill_error *err)
{
    mill_console_line("Its recording, %s, was interrupted, rejected or never kept.", path);
    json_t *take = json_object();
    struct mill_notes notes = { 0 };
    size_t notes_shown = 0;
    review(row, path, take, &notes);
    mill_console_notes(&notes, &notes_shown);
    mill_notes_free(&notes);
    json_decref(take);
    int answer = ask(session, KEEP_ANYWAY_QUESTION, "rkq", RETAKE);
    *wants_retake = answer == RETAKE;
    if (answer == KEEP_ANYWAY)
        return mill_events_decide(path, MILL_TAKE_KEPT, err);
    if (answer == RETAKE && session->is_attended)
        return mill_events_decide(path, MILL_TAKE_REJECTED, err);
    return MILL_OK;
}

/* Records until a take is not rejected, or the technician moves on. `take` gets the last one. */
static enum mill_status record_test(struct session *session, size_t index, const char *path, json_t *take,
                                    struct mill_error *err)
{
    while (ask(session, "With the tool in the air, Enter: reset and arm   s: skip   q: quit", "\nsq", GO) ==
           GO) {
        json_t *attempt = json_object();
        enum mill_status status = record_take(session, index, path, attempt, err);
        if (status == MILL_OK) {
            json_object_clear(take);
            json_object_update(take, attempt);
        }
        json_decref(attempt);
        if (status != MILL_OK && !session->is_attended && !mill_controls_signalled())
            return status;
        if (status != MILL_OK) {
            /* A loose cable need not end the day. */
            mill_console_error(err->message);
            continue;
        }
        enum mill_take_state state = judge_new_take(session, json_is_true(mill_get(take, "good")));
        mill_put_flag(take, "kept", state == MILL_TAKE_KEPT || state == MILL_TAKE_ACCEPTED);
        if (state == MILL_TAKE_UNDECIDED)
            return MILL_OK;
        MILL_TRY(mill_events_decide(path, state, err));
        if (state != MILL_TAKE_REJECTED)
            return MILL_OK;
        mill_put_flag(take, "good", false);
    }
    return MILL_OK;
}

static enum mill_status work_on_test(struct session *session, size_t index, bool has_open_take,
                                     struct mill_error *err)
{
    const struct mill_sheet_row *row = &session->sheet.rows[index];
    char path[MILL_PATH_MAX];
    mill_sheet_force_path(session->sheet.path, row, path);
    show_conditions(session, index);
    bool wants_take = true;
    enum mill_status status = has_open_take ? offer_again(session, row, path, &wants_take, err) : MILL_OK;
    json_t *take = json_object();
    if (status == MILL_OK && wants_take)
        status = record_test(session, index, path, take, err);
    if (json_object_size(take) > 0)
        json_array_append(session->tests, take);
    json_decref(take);
    if (status != MILL_OK)
        mill_error_prefix(err, "test %s", id_of(row));
    return status;
}

static enum mill_status work_through(struct session *session, struct mill_error *err)
{
    const char *retake = mill_call_text(session->call, MILL_KEY_RETAKE);
    MILL_TRY(mill_takes_check(&session->sheet, err));
    mill_console_notes(&session->call->notes, &session->call->notes_shown);
    for (size_t i = 0; i < session->sheet.count && !session->has_quit; i++) {
        const struct mill_sheet_row *row = &session->sheet.rows[i];
        if (retake && strcmp(retake, id_of(row)) == 0)
            return work_on_test(session, i, false, err);
        enum mill_progress progress = retake ? MILL_RECORDED : mill_take_progress(session->sheet.path, row);
        if (progress != MILL_RECORDED)
            MILL_TRY(work_on_test(session, i, progress == MILL_NOT_KEPT, err));
        session->has_quit |= session->last_stop == MILL_STOP_DISK_FAULT;
    }
    return retake ? MILL_FAIL(err, MILL_EDATA, "%s: it has no test '%s'; give --retake an id of the sheet",
                              session->sheet.path, retake)
                  : MILL_OK;
}

static void sum_up(const struct session *session)
{
    static const struct mill_column columns[] = {
        { "id", "Test" },
        { "file", "File" },
        { "mean_n", "Mean x, y, z" },
        { "max_resultant_n", "Peak" },
        { "mean_w", "Power" },
        { "good", "Good" },
        { "kept", "Kept" },
    };
    struct mill_call *call = session->call;
    for (size_t i = 0; i < json_array_size(session->tests); i++) {
        const json_t *test = json_array_get(session->tests, i);
        call->is_incomplete |= !json_is_true(mill_get(test, "good")) || !json_is_true(mill_get(test, "kept"));
        if (json_is_true(mill_get(test, "simulated")) && call->text.length == 0)
            mill_text_add(&call->text, "Simulated data.\n");
        mill_notes_from_json_at(&call->notes, mill_get_text(test, "id"), test);
    }
    /* Each take has shown its own notes. */
    call->notes_shown = call->notes.count;
    size_t left = 0;
    for (size_t i = 0; i < session->sheet.count; i++)
        left += mill_take_progress(session->sheet.path, &session->sheet.rows[i]) != MILL_RECORDED;
    mill_put_count(call->result, "unrecorded", left);
    if (json_array_size(session->tests) > 0)
        mill_text_view_table(&call->text,
                             &(struct mill_table){ session->tests, columns, MILL_COUNT(columns) });
    if (left > 0)
        mill_text_printf(&call->text, "\n%zu of %zu tests are left; the same command goes on with them.\n",
                         left, session->sheet.count);
    else
        mill_text_add(&call->text, "\nEvery test is recorded; 'millscope report' finds the files.\n");
}

enum mill_status mill_sheet_session(struct mill_call *call, const struct mill_rig *rig,
                                    struct mill_error *err)
{
    struct session session = { .call = call,
                               .rig = rig,
                               .tests = mill_put_array(call->result, "tests"),
                               .is_attended = mill_controls_have_keys() };
    MILL_TRY(mill_sheet_read(mill_call_text(call, MILL_KEY_SHEET), &call->flags, &session.sheet, &call->notes,
                             err));
    enum mill_status status = work_through(&session, err);
    if (status == MILL_OK)
        sum_up(&session);
    mill_sheet_free(&session.sheet);
    return status;
}
