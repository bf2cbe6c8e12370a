#include "interfaces/cli/recording/watch.h"

#include "acquire/recorder.h"
#include "interfaces/cli/console.h"
#include "interfaces/cli/recording/controls.h"
#include "interfaces/cli/recording/live_view.h"
#include "recipes/keys/model_keys.h"
#include "recipes/record/plan.h"

#define LOOK_EVERY_S 0.1

enum mill_status mill_watch_recording(const struct mill_rig *rig, const struct mill_conditions *settings,
                                      const char *path, enum mill_stop *stop, json_t *result,
                                      struct mill_notes *notes, size_t *notes_shown, struct mill_error *err)
{
    struct mill_recorder *recorder = NULL;
    struct mill_recording_plan plan = mill_recording_plan_of(settings);
    mill_note_neglected_keys(settings, mill_neglected_by_cut, notes);
    MILL_TRY(mill_recorder_start(rig, &plan, path, &recorder, notes, err));
    /* They may be reasons not to cut. */
    mill_console_notes(notes, notes_shown);
    mill_controls_forget_keys();
    struct mill_live_view view = { 0 };
    for (bool is_running = true; is_running;) {
        is_running = mill_recorder_wait(recorder, LOOK_EVERY_S);
        int key = mill_controls_key(0);
        if (mill_controls_signalled() || key == 'q' || key == '\n')
            mill_recorder_stop(recorder, mill_controls_signalled() ? MILL_STOP_SIGNAL : MILL_STOP_KEY);
        struct mill_live live;
        mill_recorder_look(recorder, &live);
        mill_live_view_show(&view, &live, mill_controls_have_keys());
    }
    return mill_recorder_finish(recorder, stop, result, notes, err);
}
