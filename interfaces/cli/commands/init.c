#include <string.h>

#include "interfaces/cli/command.h"
#include "recipes/ready/ready.h"

static enum mill_status run(struct mill_call *call, struct mill_error *err)
{
    const struct mill_recipe *recipe = mill_recipes;
    if (!call->operands[0]) {
        for (json_t *recipes = mill_put_array(call->result, "recipes"); recipe->name; recipe++)
            json_array_append_new(recipes,
                                  json_pack("{s:s,s:s}", "recipe", recipe->name, "study", recipe->summary));
        return MILL_OK;
    }
    char names[MILL_MESSAGE_MAX / 2] = "";
    for (; recipe->name && !mill_same_name(recipe->name, call->operands[0]); recipe++)
        mill_format(names + strlen(names), sizeof names - strlen(names), "%s%s", *names ? ", " : "",
                    recipe->name);
    if (!recipe->name)
        return MILL_FAIL(err, MILL_EUSAGE, "there is no recipe '%s'; give one of %s", call->operands[0],
                         names);
    if (!call->operands[1])
        return MILL_FAIL(err, MILL_EUSAGE, "the folder is missing; the usage is: millscope init RECIPE DIR");
    mill_put_text(call->result, "recipe", recipe->name);
    MILL_TRY(mill_recipe_start(recipe, call->operands[1], mill_has(&call->flags, MILL_KEY_OVERWRITE),
                               mill_put_array(call->result, "files"), err));
    mill_text_add(&call->text, "Read guide.md in ");
    mill_text_add_printable(&call->text, call->operands[1]);
    mill_text_add(&call->text, ". For the predictions, run there: millscope report tests.csv -o report\n");
    return MILL_OK;
}

const struct mill_command mill_command_init = {
    .name = "init",
    .usage = "RECIPE DIR",
    .summary = "Start a study from a ready-made sheet",
    .description = "Writes a sheet, a rig and a one-page guide into DIR. The recipes are slot-calibration, "
                   "idle-power, roughing-spg, trochoidal-pi, path-interval, tool-orientation and "
                   "five-axis-scallop; with no arguments it describes them.",
    .example = "init slot-calibration study",
    .operands_max = 2,
    .keys = (const enum mill_key_id[]){ MILL_KEY_OVERWRITE, MILL_KEY_NONE },
    .run = run,
};
