#include "acquire/driver.h"
#include "formats/views/text_view.h"
#include "interfaces/cli/command.h"

static enum mill_status run(struct mill_call *call, struct mill_error *err)
{
    static const struct mill_column driver_columns[] = { { "address", "Address" }, { "summary", "Device" } };
    static const struct mill_column attached_columns[] = { { "address", "Attached" },
                                                           { "model", "Model" },
                                                           { "error", "Problem" } };
    (void)err;
    json_t *drivers = mill_put_array(call->result, "drivers");
    json_t *attached = mill_put_array(call->result, "attached");
    for (size_t i = 0; mill_drivers[i]; i++) {
        json_t *entry = mill_append_object(drivers);
        mill_put_text(entry, "name", mill_drivers[i]->name);
        mill_put_text(entry, "address", mill_drivers[i]->form);
        mill_put_text(entry, "summary", mill_drivers[i]->summary);
        if (mill_drivers[i]->list)
            mill_drivers[i]->list(attached);
    }
    mill_text_view_table(&call->text,
                         &(struct mill_table){ drivers, driver_columns, MILL_COUNT(driver_columns) });
    mill_text_add(&call->text,
                  "\nThe drivers are tested against emulators only; none has met real hardware.\n");
    if (json_array_size(attached) > 0)
        mill_text_view_table(
            &call->text, &(struct mill_table){ attached, attached_columns, MILL_COUNT(attached_columns) });
    else
        mill_text_add(&call->text,
                      "\nNo USB device or serial port is attached. The network is not searched.\n");
    return MILL_OK;
}

const struct mill_command mill_command_devices = {
    .name = "devices",
    .usage = "",
    .summary = "List the drivers and the attached devices",
    .description = "Lists the addresses that 'millscope record' takes, and the USB devices and serial ports "
                   "that are attached.",
    .example = "devices",
    .run = run,
};
