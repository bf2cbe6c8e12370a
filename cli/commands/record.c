#include "acquire/recorder.h"
#include "cli/command.h"

static volatile sig_atomic_t stop_requested;

static void request_stop(int number)
{
    stop_requested = number;
}

static enum mill_status run(struct mill_call *call, struct mill_error *err)
{
    const char *path = mill_call_text(call, MILL_KEY_OUTPUT);
    if (!mill_ends_with(path, ".wav"))
        return MILL_FAIL(err, MILL_EUSAGE,
                         "%s: a recording is a WAV file; end its name in .wav, and convert it afterwards",
                         path);
    struct sigaction action = { .sa_handler = request_stop };
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, NULL);

    struct mill_device device;
    enum mill_status status = mill_device_open(&device, call->operands[0], &call->flags, err);
    if (status == MILL_OK)
        status = mill_record(&device, path, &stop_requested, call->result, err);
    mill_device_close(&device);
    return status;
}

const struct mill_command mill_command_record = {
    .name = "record",
    .usage = "DEVICE -o FILE.wav",
    .summary = "Record a device",
    .description = "Records DEVICE into a new WAV file, until the duration is over or Ctrl-C. The device sim "
                   "simulates a cut from the force model; it needs no flags, and takes the cut, the tool and "
                   "the material from those given.",
    .example = "record sim -o cut.wav --duration 3 --fast",
    .operands_min = 1,
    .operands_max = 1,
    .groups = MILL_GROUP_BIT(CUT) | MILL_GROUP_BIT(TOOL) | MILL_GROUP_BIT(MATERIAL) |
              MILL_GROUP_BIT(RECORDER) | MILL_GROUP_BIT(SIMULATION),
    .keys = (const enum mill_key_id[]){ MILL_KEY_RATE, MILL_KEY_OUTPUT, MILL_KEY_NONE },
    .needs_output = true,
    .run = run,
};
