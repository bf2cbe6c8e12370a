#include "acquire/drivers/labamp/setup.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "acquire/drivers/settings.h"

enum { NAME_MAX_BYTES = 128, INPUTS_MAX = 8, FIRST_VIRTUAL_INPUT = 100 };

json_t *mill_labamp_measurement(void)
{
    return json_pack("{s:i}", "measurementId", 1);
}

enum mill_status mill_labamp_disable(struct mill_rest *rest, struct mill_error *err)
{
    return mill_rest_post(rest, "/api/daq/measurement/enabled/set",
                          json_pack("{s:i, s:b}", "measurementId", 1, "enabled", 0), err);
}

static enum mill_status check_licence(struct mill_rest *rest, struct mill_error *err)
{
    MILL_TRY(mill_rest_post(rest, "/api/$/license/get", NULL, err));
    const json_t *features = mill_get(rest->reply, "data.features");
    for (size_t i = 0; i < json_array_size(features); i++) {
        const json_t *feature = json_array_get(features, i);
        bool enabled = json_is_true(mill_get(feature, "enabled")) || mill_get_number(feature, "enabled") == 1;
        if (enabled && strcmp(mill_get_text(feature, "name"), "DAQ") == 0)
            return MILL_OK;
    }
    return MILL_FAIL(err, MILL_EDATA,
                     "it has no DAQ licence, so it cannot stream; ask Kistler for one, or record its analog "
                     "outputs with a USB DAQ");
}

enum mill_status mill_labamp_identify(struct mill_rest *rest, struct mill_device *device,
                                      struct mill_labamp_model *model, struct mill_error *err)
{
    MILL_TRY(mill_rest_get(rest, "/api/about", err));
    mill_put(device->description, "about", json_deep_copy(mill_get(rest->reply, "about")));
    MILL_TRY(mill_rest_post(rest, "/api/$/system/channels", NULL, err));
    double inputs = mill_get_number(rest->reply, "data.input");
    if (!(inputs >= 1 && inputs <= INPUTS_MAX))
        return MILL_FAIL(err, MILL_EDATA,
                         "it does not state 1 to %d inputs; check that this is a LabAmp 5165A or 5167A",
                         INPUTS_MAX);
    model->inputs = (size_t)inputs;
    model->virtual_channels = (size_t)fmin(INPUTS_MAX, fmax(0, mill_get_number(rest->reply, "data.virtual")));
    mill_put_text(device->description, "model", mill_rest_parameter(rest, "/deviceInformation/type"));
    MILL_TRY(mill_rest_get(rest, "/api/daq/stream/protocol-version", err));
    if (mill_get_number(rest->reply, "version") > 1)
        return MILL_FAIL(err, MILL_EDATA, "its stream is newer than version 1; update millscope");

    /* The models' type strings are not published, but only the 5167A has an operation mode. */
    enum mill_status status = mill_rest_post(rest, "/api/$/operationMode/get", json_object(), err);
    if (status == MILL_EIO)
        return status;
    model->has_reset = status == MILL_OK && *mill_get_text(rest->reply, "data.mode");
    return model->has_reset ? check_licence(rest, err) : MILL_OK;
}

static enum mill_status check_rate(const struct mill_device *device, struct mill_labamp_model model,
                                   struct mill_error *err)
{
    const char *rates = model.has_reset ? "10 100 1000 2500 10000 25000 50000 78125 100000"
                                        : "10 100 1000 2500 6250 10000 12500 25000 31250 50000 62500 78125 "
                                          "100000 125000 156250 200000 208333";
    double rate_hz = mill_number_of(&device->settings, MILL_KEY_RATE);
    char word[MILL_WORD_MAX];
    for (const char *list = rates; mill_next_word(&list, word, sizeof word);) {
        if (isnan(rate_hz) || strtod(word, NULL) == rate_hz)
            return MILL_OK;
    }
    return MILL_FAIL(err, MILL_EDATA, "it has no rate of %.10g Hz; choose from %s", rate_hz, rates);
}

static enum mill_status set_channel(struct mill_rest *rest, const char *kind, size_t number,
                                    const char *parameter, double value, struct mill_notes *notes,
                                    struct mill_error *err)
{
    char name[NAME_MAX_BYTES];
    mill_format(name, sizeof name, "/%sChannel/%zu/%s", kind, number, parameter);
    return isnan(value) ? MILL_OK : mill_rest_set(rest, name, value, notes, err);
}

static const char *get_channel(struct mill_rest *rest, size_t number, const char *parameter)
{
    char name[NAME_MAX_BYTES];
    mill_format(name, sizeof name, "/measChannel/%zu/%s", number, parameter);
    return mill_rest_parameter(rest, name);
}

/* All are switched off first, since the stream holds only so many. */
static enum mill_status choose_inputs(struct mill_rest *rest, struct mill_labamp_model model,
                                      const struct mill_input_files *inputs, struct mill_notes *notes,
                                      struct mill_error *err)
{
    for (size_t number = 1; number <= model.virtual_channels; number++)
        MILL_TRY(set_channel(rest, "virt", number, "daq/enabled", 0, notes, err));
    for (size_t number = 1; number <= model.inputs; number++)
        MILL_TRY(set_channel(rest, "meas", number, "daq/enabled", 0, notes, err));
    for (size_t i = 0; i < inputs->count; i++)
        MILL_TRY(set_channel(rest, "meas", inputs->number[i], "daq/enabled", 1, notes, err));
    return MILL_OK;
}

/* What is not asked for stays as the device has it. */
static enum mill_status apply_settings(struct mill_rest *rest, const struct mill_device *device,
                                       struct mill_labamp_model model, struct mill_error *err)
{
    struct mill_input_files inputs;
    MILL_TRY(check_rate(device, model, err));
    MILL_TRY(mill_inputs_read(device, 1, model.inputs, &inputs, err));
    bool chooses = mill_has(&device->settings, MILL_KEY_INPUTS);
    if (!chooses) {
        inputs.count = 0;
        for (size_t number = 1; number <= model.inputs; number++) {
            if (strcmp(get_channel(rest, number, "daq/enabled"), "1") == 0)
                inputs.number[inputs.count++] = number;
        }
    }
    if (!chooses && inputs.count == 0) {
        chooses = true;
        MILL_TRY(mill_inputs_read(device, 1, model.inputs, &inputs, err));
    }
    double ranges[MILL_DEVICE_CHANNELS_MAX];
    double sensitivities[MILL_DEVICE_CHANNELS_MAX];
    MILL_TRY(mill_numbers_read(device, MILL_KEY_RANGE, inputs.count, ranges, err));
    MILL_TRY(mill_numbers_read(device, MILL_KEY_SENSITIVITY, inputs.count, sensitivities, err));

    /* Settings made while the measurement is enabled are ignored. */
    MILL_TRY(mill_labamp_disable(rest, err));
    if (chooses)
        MILL_TRY(choose_inputs(rest, model, &inputs, device->notes, err));
    for (size_t i = 0; i < inputs.count; i++) {
        /* The limits of the range follow the sensitivity. */
        MILL_TRY(set_channel(rest, "meas", inputs.number[i], "sensor/type/charge/sensitivity",
                             sensitivities[i], device->notes, err));
        MILL_TRY(set_channel(rest, "meas", inputs.number[i], "sensor/type/charge/physicalRange", ranges[i],
                             device->notes, err));
    }
    if (!mill_has(&device->settings, MILL_KEY_RATE))
        return MILL_OK;
    return mill_rest_set(rest, "/daq/samplingRate", mill_number_of(&device->settings, MILL_KEY_RATE),
                         device->notes, err);
}

/* "Sensor-3" is input 3, and "Virtual-Channel-2" input 102. */
static size_t input_of(const char *source)
{
    const char *dash = strrchr(source, '-');
    size_t number = dash ? strtoul(dash + 1, NULL, 10) : 0;
    return strncmp(source, "Sensor", strlen("Sensor")) == 0 ? number : FIRST_VIRTUAL_INPUT + number;
}

static enum mill_status read_metadata(struct mill_rest *rest, struct mill_device *device,
                                      struct mill_labamp_stream *stream, struct mill_error *err)
{
    MILL_TRY(mill_rest_post(rest, "/api/daq/measurement/metadata/get", mill_labamp_measurement(), err));
    const json_t *provider = mill_get(rest->reply, "metadata.signalProvider");
    provider = provider ? provider : mill_get(rest->reply, "metadata.measurement.signalProvider");
    const json_t *signals = mill_get(provider, "signals");
    size_t count = json_array_size(signals);
    device->rate_hz = mill_get_number(provider, "samplingRate");
    if (!(device->rate_hz >= 1 && device->rate_hz <= mill_keys[MILL_KEY_RATE].maximum) || count == 0 ||
        count > MILL_DEVICE_CHANNELS_MAX)
        return MILL_FAIL(err, MILL_EDATA, "its metadata states no rate or no channels; give inputs and rate");
    for (size_t i = 0; i < count; i++) {
        const json_t *signal = json_array_get(signals, i);
        double offset = mill_get_number(signal, "offset");
        if (strcmp(mill_get_text(signal, "dataType"), "FLOAT32") != 0 ||
            !(offset >= 0 && offset <= (double)((count - 1) * sizeof(float))))
            return MILL_FAIL(err, MILL_EDATA, "its signal %zu is no FLOAT32 within a scan; update millscope",
                             i + 1);
        stream->offset[i] = (size_t)offset;
        mill_device_add_channel(device, mill_get_text(signal, "name"), mill_get_text(signal, "unit"),
                                input_of(mill_get_text(signal, "source")));
    }
    double wanted_hz = mill_number_of(&device->settings, MILL_KEY_RATE);
    if (fabs(device->rate_hz - wanted_hz) >= 1)
        mill_note(device->notes, MILL_NOTE_DEVICE_SETTING_DIFFERS,
                  "the LabAmp samples at %.10g Hz, not at the %.10g asked for", device->rate_hz, wanted_hz);
    return MILL_OK;
}

/* Stores each input's settings with the recording, and warns of those that take the mean force away. */
static void describe_inputs(struct mill_rest *rest, struct mill_device *device)
{
    static const char *const parameters[][2] = {
        { "sensitivity", "sensor/type/charge/sensitivity" },
        { "sensitivity_unit", "sensor/type/charge/sensorUnit" },
        { "range", "sensor/type/charge/physicalRange" },
        { "time_constant", "sensor/type/charge/timeConstant" },
        { "filters", "filter/enabled" },
        { "high_pass", "filter/hp/enabled" },
        { "low_pass", "filter/lp/enabled" },
        { "low_pass_hz", "filter/lp/cutoffFrequency" },
    };
    json_t *inputs = mill_put_array(device->description, "inputs");
    for (size_t i = 0; i < device->channel_count; i++) {
        size_t number = device->channels[i].column;
        if (number > INPUTS_MAX)
            continue;
        json_t *input = mill_append_object(inputs);
        mill_put_count(input, "input", number);
        for (size_t j = 0; j < MILL_COUNT(parameters); j++)
            mill_put_text(input, parameters[j][0], get_channel(rest, number, parameters[j][1]));
        const char *time_constant = mill_get_text(input, "time_constant");
        bool high_pass = strcmp(mill_get_text(input, "filters"), "1") == 0 &&
                         strcmp(mill_get_text(input, "high_pass"), "1") == 0;
        if (high_pass || strcmp(time_constant, "2") == 0 || strcasestr(time_constant, "short"))
            mill_note(device->notes, MILL_NOTE_AMPLIFIER_HIGH_PASS,
                      "the LabAmp's input %zu has %s, so its mean force decays; change that on the amplifier",
                      number, high_pass ? "its high-pass on" : "the short time constant");
    }
}

enum mill_status mill_labamp_configure(struct mill_rest *rest, struct mill_device *device,
                                       struct mill_labamp_model model, struct mill_labamp_stream *stream,
                                       struct mill_error *err)
{
    MILL_TRY(mill_rest_post(rest, "/api/daq/measurement/status/get", mill_labamp_measurement(), err));
    if (json_is_true(mill_get(rest->reply, "status.running"))) {
        mill_note(device->notes, MILL_NOTE_DEVICE_WAS_RUNNING,
                  "the LabAmp was still measuring, as after a crash, and has been stopped");
        MILL_TRY(mill_rest_post(rest, "/api/daq/measurement/stop", mill_labamp_measurement(), err));
    }
    MILL_TRY(apply_settings(rest, device, model, err));
    json_t *configuration = json_pack("{s:i, s:{s:s}, s:{s:s}, s:s, s:b}", "measurementId", 1, "startTrigger",
                                      "triggerUpon", "request", "stopTrigger", "triggerUpon", "request",
                                      "signalProvider", "daq-provider", "enabled", 1);
    MILL_TRY(mill_rest_post(rest, "/api/daq/measurement/configuration/set", configuration, err));
    MILL_TRY(read_metadata(rest, device, stream, err));
    describe_inputs(rest, device);
    return MILL_OK;
}
