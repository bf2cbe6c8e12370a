#include "acquire/driver.h"
#include "cli/command.h"

static enum mill_status run(struct mill_call *call, struct mill_error *err)
{
    (void)err;
    json_t *drivers = mill_put_array(call->result, "drivers");
    for (size_t i = 0; mill_drivers[i]; i++) {
        json_t *entry = mill_append_object(drivers);
        mill_put_text(entry, "name", mill_drivers[i]->name);
        mill_put_text(entry, "summary", mill_drivers[i]->summary);
    }
    return MILL_OK;
}

const struct mill_command mill_command_devices = {
    .name = "devices",
    .usage = "",
    .summary = "List the drivers",
    .description = "Lists the drivers that 'millscope record' can use.",
    .example = "devices",
    .run = run,
};
