#include "recipes/results/choice.h"

#include <math.h>

static void put_axes(json_t *out, json_t *reasons, const struct mill_auto_choice *choice)
{
    const struct mill_axes_choice *axes = &choice->axes;
    mill_put_text(out, "axes", choice->axes_names);
    if (!axes->is_made) {
        mill_append_sentence(reasons,
                             "The axes are the channels in their order, %s. It takes recordings at two feeds "
                             "to choose others.",
                             choice->axes_names);
        return;
    }
    bool is_as_named = true;
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        double place = axes->remap.sign[axis] * (double)(axes->remap.source[axis] + 1);
        mill_append_number(out, "channel_order", place);
        is_as_named &= place == (double)axis + 1;
    }
    if (is_as_named)
        mill_append_sentence(reasons, "The axes are %s, since no other order or sign fits clearly better.",
                             choice->axes_names);
    else if (!axes->was_physical)
        mill_append_sentence(
            reasons, "The axes are %s, since in their own order the channels give a negative Ktc or Krc.",
            choice->axes_names);
    else
        mill_append_sentence(reasons,
                             "The axes are %s. The model then misses the forces by %.0f %%, against %.0f %% "
                             "with the channels in their own order.",
                             choice->axes_names, axes->misfit_percent, axes->named_misfit_percent);
}

static void put_candidate(json_t *out, const struct mill_auto_choice *choice,
                          const struct mill_candidate *candidate)
{
    if (choice->chooses_runout)
        mill_put_text(out, "runout", candidate->fits_runout ? "fit" : "none");
    if (choice->chooses_modes)
        mill_put_text(out, "dynamometer", candidate->fits_modes ? "fit" : "rigid");
    mill_put_text(out, "method", candidate->by_waveform ? "waveform" : "mean");
    mill_put_number(out, "left_out_percent", candidate->error_percent);
}

static void explain_model(json_t *reasons, const struct mill_auto_choice *choice)
{
    const struct mill_model_selection *selection = &choice->selection;
    const struct mill_candidate *chosen = &selection->candidate[selection->chosen];
    const char *runout = chosen->fits_runout ? " It fits a runout." : " It fits no runout.";
    const char *modes =
        chosen->fits_modes ? " It fits the dynamometer's modes." : " It takes the dynamometer as rigid.";
    mill_append_sentence(reasons, "The fit takes the %s method.%s%s",
                         chosen->by_waveform ? "waveform" : "mean", choice->chooses_runout ? runout : "",
                         choice->chooses_modes ? modes : "");
    if (selection->count == 1)
        mill_append_sentence(reasons, "Nothing else could be tried, as that takes recordings and a helix.");
    else if (selection->ground == MILL_BY_TEETH)
        mill_append_sentence(reasons,
                             "These tests cannot be judged by leaving one out, so it is the simplest fit "
                             "that they allow, with a runout only if the teeth cut unequally.");
    else if (selection->chosen == 0)
        mill_append_sentence(reasons,
                             "It is the simplest fit. Its error on a test that is left out is %.1f %%, and "
                             "no other is clearly better.",
                             chosen->error_percent);
    else if (isnan(selection->candidate[0].error_percent))
        mill_append_sentence(reasons,
                             "Its error on a test that is left out is %.1f %%. The simplest fit cannot be "
                             "judged so, as it needs more tests.",
                             chosen->error_percent);
    else
        mill_append_sentence(
            reasons,
            "Its error on a test that is left out is %.1f %%, against %.1f %% for the simplest fit%s.",
            chosen->error_percent, selection->candidate[0].error_percent,
            selection->candidate[0].is_physical ? "" : ", which is not physical");
}

static void put_model(json_t *out, json_t *reasons, const struct mill_auto_choice *choice)
{
    const struct mill_model_selection *selection = &choice->selection;
    put_candidate(out, choice, &selection->candidate[selection->chosen]);
    mill_put_number(out, "simplest_left_out_percent", selection->candidate[0].error_percent);
    mill_put_count(out, "test_count", selection->test_count);
    explain_model(reasons, choice);
    json_t *rows = mill_put_array(out, "candidates");
    for (size_t i = 0; i < selection->count; i++) {
        const struct mill_candidate *candidate = &selection->candidate[i];
        if (!candidate->is_fitted)
            continue;
        json_t *row = mill_append_object(rows);
        put_candidate(row, choice, candidate);
        mill_put_number(row, "peak_rms_percent", candidate->peak_rms_percent);
        mill_put_number(row, "mean_rms_percent", candidate->mean_rms_percent);
        mill_put_flag(row, "physical", candidate->is_physical);
        mill_put_flag(row, "chosen", i == selection->chosen);
    }
}

void mill_auto_choice_put(json_t *material, const struct mill_auto_choice *choice)
{
    bool chooses_model = choice->chooses_runout || choice->chooses_modes || choice->chooses_method;
    mill_put(material, "chosen", NULL);
    if (!choice->chooses_axes && !chooses_model)
        return;
    json_t *out = mill_put_object(material, "chosen");
    json_t *reasons = mill_put_array(out, "reasons");
    if (choice->chooses_axes)
        put_axes(out, reasons, choice);
    if (chooses_model)
        put_model(out, reasons, choice);
}
