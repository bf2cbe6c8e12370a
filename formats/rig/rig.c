#include "formats/rig/rig.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "formats/rig/sections.h"

struct entry {
    const char *key, *value;
};

static int line_of(const json_t *part)
{
    return (int)mill_get_number(part, "line");
}

static bool is_named(struct entry entry, const char *key)
{
    return mill_same_name(entry.key, key);
}

static enum mill_status refuse_key(const char *known, struct mill_error *err)
{
    return MILL_FAIL(err, MILL_EDATA, "this section has no such key; use %s", known);
}

/* Numbers are read as those of a sheet: with either decimal mark, unless that leaves two readings. */
static enum mill_status read_number(const char *text, double *number, struct mill_error *err)
{
    char mark = mill_number_mark(text);
    if (!mark && strchr(text, ','))
        return MILL_FAIL(err, MILL_EDATA, "'%.80s' can be read in two ways; use a decimal point", text);
    if (!mill_number_parse(text, mark ? mark : '.', number))
        return MILL_FAIL(err, MILL_EDATA, "'%.80s' is not a number; give one, with no unit", text);
    return MILL_OK;
}

static bool belongs(enum mill_key_id key, bool in_device)
{
    if (key == MILL_KEY_NONE || key == MILL_KEY_RIG || key == MILL_KEY_SHEET || key == MILL_KEY_RETAKE)
        return false;
    enum mill_key_group group = mill_keys[key].group;
    if (!in_device)
        return group == MILL_GROUP_RECORDER || key == MILL_KEY_RATE || key == MILL_KEY_CALIBRATION;
    return group == MILL_GROUP_DEVICE || group == MILL_GROUP_SIMULATION || key == MILL_KEY_RATE ||
           key == MILL_KEY_CHANNELS || key == MILL_KEY_TIMEOUT;
}

static enum mill_status set_key(struct mill_conditions *settings, struct entry entry, bool in_device,
                                struct mill_error *err)
{
    enum mill_key_id key = mill_key_find(entry.key, false);
    if (belongs(key, !in_device) && !belongs(key, in_device))
        return MILL_FAIL(err, MILL_EDATA, "move it under %s", in_device ? "[recorder]" : "its [device]");
    if (!belongs(key, in_device)) {
        key = mill_key_near(entry.key, false);
        return refuse_key(belongs(key, in_device) ? mill_keys[key].name
                                                  : "those that 'millscope record --help' lists",
                          err);
    }
    if (mill_keys[key].kind == MILL_SWITCH && !mill_same_name(entry.value, "yes"))
        return mill_same_name(entry.value, "no") ? MILL_OK : MILL_FAIL(err, MILL_EDATA, "give yes or no");
    struct mill_notation notation = { .mark = strchr(entry.value, ',') ? 0 : '.' };
    return mill_conditions_set(settings, key, entry.value, notation, err);
}

static enum mill_status set_top(struct mill_rig *rig, struct entry entry, struct mill_error *err)
{
    (void)rig;
    double version = 0;
    if (!is_named(entry, "format_version"))
        return MILL_FAIL(err, MILL_EDATA, "put it under a heading, such as [recorder] or [device NAME]");
    MILL_TRY(read_number(entry.value, &version, err));
    return version <= MILL_RIG_VERSION
               ? MILL_OK
               : MILL_FAIL(err, MILL_EDATA, "the file is newer than this program; update millscope");
}

static enum mill_status set_recorder(struct mill_rig *rig, struct entry entry, struct mill_error *err)
{
    return set_key(&rig->recorder, entry, false, err);
}

static enum mill_status set_device(struct mill_rig *rig, struct entry entry, struct mill_error *err)
{
    struct mill_rig_device *device = &rig->devices[rig->device_count - 1];
    if (!is_named(entry, "address"))
        return set_key(&device->settings, entry, true, err);
    device->address = entry.value;
    return MILL_OK;
}

/* "amp.3" is input 3 of the device amp. With one device, "3" will do. */
static enum mill_status set_input(const struct mill_rig *rig, struct mill_rig_channel *channel,
                                  const char *text, struct mill_error *err)
{
    for (size_t i = 0; i < rig->device_count; i++) {
        size_t length = strlen(rig->devices[i].name);
        if (strncmp(text, rig->devices[i].name, length) == 0 && text[length] == '.') {
            channel->device = i;
            channel->input = text + length + 1;
            return MILL_OK;
        }
    }
    channel->input = text;
    if (rig->device_count > 1)
        return MILL_FAIL(err, MILL_EDATA,
                         "'%.80s' names none of the devices; write DEVICE.INPUT, such as %s.1", text,
                         rig->devices[0].name);
    return MILL_OK;
}

static enum mill_status set_channel(struct mill_rig *rig, struct entry entry, struct mill_error *err)
{
    struct mill_rig_channel *channel = &rig->channels[rig->channel_count - 1];
    if (is_named(entry, "input"))
        return set_input(rig, channel, entry.value, err);
    if (is_named(entry, "offset"))
        return read_number(entry.value, &channel->offset, err);
    if (is_named(entry, "scale")) {
        channel->has_scale = true;
        MILL_TRY(read_number(entry.value, &channel->scale, err));
        return channel->scale != 0
                   ? MILL_OK
                   : MILL_FAIL(err, MILL_EDATA, "0 would erase the signal; give the true scale");
    }
    if (!is_named(entry, "unit"))
        return refuse_key("input, unit, scale or offset", err);
    channel->unit = entry.value;
    return MILL_OK;
}

static enum mill_status set_dynamometer(struct mill_rig *rig, struct entry entry, struct mill_error *err)
{
    struct mill_rig_dynamometer *dynamometer = &rig->dynamometer;
    if (is_named(entry, "channels")) {
        dynamometer->channels = entry.value;
        return MILL_OK;
    }
    if (is_named(entry, "z0"))
        return read_number(entry.value, &dynamometer->z0_mm, err);
    if (!is_named(entry, "a") && !is_named(entry, "b"))
        return refuse_key("channels, a, b or z0", err);
    double *length_mm = is_named(entry, "a") ? &dynamometer->a_mm : &dynamometer->b_mm;
    MILL_TRY(read_number(entry.value, length_mm, err));
    return *length_mm >= 1 ? MILL_OK : MILL_FAIL(err, MILL_EDATA, "give half the sensors' spacing, in mm");
}

typedef enum mill_status setter(struct mill_rig *rig, struct entry entry, struct mill_error *err);

static enum mill_status read_entries(struct mill_rig *rig, const json_t *section, setter *set,
                                     struct mill_error *err)
{
    const json_t *entries = mill_get(section, "entries");
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *found = json_array_get(entries, i);
        struct entry entry = { mill_get_text(found, "key"), mill_get_text(found, "value") };
        enum mill_status status = MILL_OK;
        for (size_t j = 0; j < i; j++) {
            if (is_named(entry, mill_get_text(json_array_get(entries, j), "key")))
                status = MILL_FAIL(err, MILL_EDATA, "it is given twice; keep one");
        }
        /* The example rigs leave values to be filled in, and a default in their place would be a
         * wrong force. */
        if (!*entry.value || strchr(";#", *entry.value))
            status = MILL_FAIL(err, MILL_EDATA, "it has no value; fill it in, or remove the line");
        if (status == MILL_OK)
            status = set(rig, entry, err);
        if (status != MILL_OK) {
            mill_error_prefix(err, "%s: line %d, %s", rig->path, line_of(found), entry.key);
            return status;
        }
    }
    return MILL_OK;
}

static enum mill_status refuse_section(const struct mill_rig *rig, const json_t *section, const char *cause,
                                       struct mill_error *err)
{
    const char *name = mill_get_text(section, "name");
    return MILL_FAIL(err, MILL_EDATA, "%s: line %d, [%s%s%s]: %s", rig->path, line_of(section),
                     mill_get_text(section, "kind"), *name ? " " : "", name, cause);
}

static enum mill_status read_device(struct mill_rig *rig, const json_t *section, struct mill_error *err)
{
    if (rig->device_count == MILL_DEVICES_MAX)
        return refuse_section(rig, section, "a rig has at most 8 devices; remove one", err);
    struct mill_rig_device *device = &rig->devices[rig->device_count++];
    *device = (struct mill_rig_device){ .name = mill_get_text(section, "name"), .is_from_file = true };
    MILL_TRY(read_entries(rig, section, set_device, err));
    return device->address
               ? MILL_OK
               : refuse_section(rig, section, "add its address; 'millscope devices' shows the forms", err);
}

static enum mill_status read_channel(struct mill_rig *rig, const json_t *section, struct mill_error *err)
{
    if (rig->channel_count == MILL_CHANNELS_MAX)
        return refuse_section(rig, section, "a rig has at most 64 channels; remove one", err);
    struct mill_rig_channel *channel = &rig->channels[rig->channel_count++];
    *channel = (struct mill_rig_channel){ .name = mill_get_text(section, "name"),
                                          .scale = 1,
                                          .line = line_of(section) };
    if (!*channel->name)
        return refuse_section(rig, section, "give it a name, as in [channel Fx]", err);
    MILL_TRY(read_entries(rig, section, set_channel, err));
    if (!channel->input)
        return refuse_section(rig, section, "add its input, such as 'input = 1'", err);
    if (!channel->unit && fabs(channel->scale) != 1)
        return refuse_section(rig, section, "it has a scale, so add the unit that this leads to", err);
    return MILL_OK;
}

static enum mill_status read_dynamometer(struct mill_rig *rig, const json_t *section, struct mill_error *err)
{
    rig->dynamometer = (struct mill_rig_dynamometer){ "Fx12 Fx34 Fy14 Fy23 Fz1 Fz2 Fz3 Fz4", NAN, NAN, NAN,
                                                      line_of(section) };
    MILL_TRY(read_entries(rig, section, set_dynamometer, err));
    bool has_a = !isnan(rig->dynamometer.a_mm);
    bool has_b = !isnan(rig->dynamometer.b_mm);
    if (has_a != has_b || (!has_a && !isnan(rig->dynamometer.z0_mm)))
        return refuse_section(rig, section, "moments need both a and b; give both or neither", err);
    return MILL_OK;
}

static bool is_kind(const json_t *section, const char *kind)
{
    return mill_same_name(mill_get_text(section, "kind"), kind);
}

static enum mill_status read_section(struct mill_rig *rig, size_t index, struct mill_error *err)
{
    const json_t *section = json_array_get(rig->sections, index);
    bool has_names = is_kind(section, "device") || is_kind(section, "channel");
    for (size_t i = 1; i < index; i++) {
        const json_t *earlier = json_array_get(rig->sections, i);
        if (is_kind(section, mill_get_text(earlier, "kind")) &&
            (!has_names || json_equal(mill_get(section, "name"), mill_get(earlier, "name"))))
            return refuse_section(rig, section, "it stands twice; join or rename them", err);
    }
    if (index == 0)
        return read_entries(rig, section, set_top, err);
    if (is_kind(section, "recorder"))
        return read_entries(rig, section, set_recorder, err);
    if (is_kind(section, "device"))
        return read_device(rig, section, err);
    if (is_kind(section, "channel"))
        return read_channel(rig, section, err);
    if (is_kind(section, "dynamometer"))
        return read_dynamometer(rig, section, err);
    return refuse_section(rig, section,
                          "there is no such section; use recorder, device, channel or dynamometer", err);
}

enum mill_status mill_rig_read(const char *path, struct mill_rig *rig, struct mill_error *err)
{
    *rig = (struct mill_rig){ .path = path };
    MILL_TRY(mill_sections_read(path, &rig->sections, err));
    if (json_array_size(rig->sections) == 1)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: it has no section; start one with [device NAME] or [channel NAME]", path);
    /* Channels name devices, which may stand below them. */
    for (int channels = 0; channels < 2; channels++) {
        for (size_t i = 0; i < json_array_size(rig->sections); i++) {
            if (is_kind(json_array_get(rig->sections, i), "channel") == (channels == 1))
                MILL_TRY(read_section(rig, i, err));
        }
    }
    return MILL_OK;
}

void mill_rig_free(struct mill_rig *rig)
{
    json_decref(rig->sections);
    rig->sections = NULL;
}

void mill_rig_use_device(struct mill_rig *rig, const char *address)
{
    if (rig->device_count == 0)
        rig->devices[rig->device_count++].name = "";
    rig->devices[0].address = address;
    rig->devices[0].is_from_file = false;
}

json_t *mill_rig_to_json(const struct mill_rig *rig)
{
    json_t *object = rig->sections ? json_object() : NULL;
    for (size_t i = 1; i < json_array_size(rig->sections); i++) {
        const json_t *section = json_array_get(rig->sections, i);
        char heading[256];
        mill_format(heading, sizeof heading, "%s %s", mill_get_text(section, "kind"),
                    mill_get_text(section, "name"));
        json_t *values = mill_put_object(object, mill_trim(heading));
        const json_t *entries = mill_get(section, "entries");
        for (size_t j = 0; j < json_array_size(entries); j++)
            mill_put_text(values, mill_get_text(json_array_get(entries, j), "key"),
                          mill_get_text(json_array_get(entries, j), "value"));
    }
    return object;
}
