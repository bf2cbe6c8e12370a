/* The metadata of a segment. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "formats/recording/tdms/tdms.h"

#define NO_DATA UINT64_C(0xFFFFFFFF)

enum {
    SAME_INDEX = 0,
    DAQMX = 0x1269,
    DAQMX_DIGITAL = 0x126A,
    STRING = 0x20,
    TIME_STAMP = 0x44,
    PATH_BYTES = 1024
};

/* False for a type whose size is not known, which cannot even be passed over. */
static bool describe_type(uint64_t code, struct mill_tdms_index *index)
{
    static const struct {
        uint64_t code, bytes;
        bool is_number;
        enum mill_scalar type;
    } others[] = { { 0, 0, false, MILL_U8 },        { 11, 10, false, MILL_U8 },
                   { 0x19, 4, true, MILL_F32 },     { 0x1A, 8, true, MILL_F64 },
                   { 0x1B, 10, false, MILL_U8 },    { STRING, 0, false, MILL_U8 },
                   { 0x21, 1, true, MILL_U8 },      { TIME_STAMP, 16, true, MILL_I64 },
                   { 0x08000C, 8, false, MILL_U8 }, { 0x10000D, 16, false, MILL_U8 } };
    if (code >= 1 && code <= 10) {
        enum mill_scalar type = (enum mill_scalar)(MILL_I8 + code - 1);
        *index = (struct mill_tdms_index){ .is_number = true,
                                           .type = type,
                                           .value_bytes = mill_scalar_size(type) };
        return true;
    }
    for (size_t i = 0; i < MILL_COUNT(others); i++) {
        *index = (struct mill_tdms_index){ .is_number = others[i].is_number,
                                           .is_time_stamp = code == TIME_STAMP,
                                           .type = others[i].type,
                                           .value_bytes = others[i].bytes };
        if (others[i].code == code)
            return true;
    }
    return false;
}

/* Only a channel with one analog scaler is read. */
static void read_daqmx(struct mill_cursor *cursor, bool is_digital, struct mill_tdms_index *index)
{
    static const enum mill_scalar types[] = { MILL_U8,  MILL_I8,  MILL_U16, MILL_I16, MILL_U32,
                                              MILL_I32, MILL_U64, MILL_I64, MILL_F32, MILL_F64 };
    uint64_t scaler_bytes = is_digital ? 17 : 20;
    *index = (struct mill_tdms_index){ .is_daqmx = true, .per_chunk = mill_cursor_whole(cursor, 8) };
    uint64_t scalers = mill_cursor_whole(cursor, 4);
    uint64_t code = mill_cursor_whole(cursor, 4);
    index->buffer = mill_cursor_whole(cursor, 4);
    index->place = mill_cursor_whole(cursor, 4);
    mill_cursor_skip(cursor, scalers * scaler_bytes - 12);
    uint64_t buffers = mill_cursor_whole(cursor, 4);
    for (uint64_t i = 0; i < buffers && !cursor->has_failed; i++) {
        uint64_t row_bytes = mill_cursor_whole(cursor, 4);
        index->row_bytes = i == index->buffer ? row_bytes : index->row_bytes;
    }
    index->is_number = scalers == 1 && !is_digital && code < MILL_COUNT(types);
    index->type = types[index->is_number ? code : 0];
    index->value_bytes = index->is_number ? mill_scalar_size(index->type) : 0;
}

static enum mill_status read_index(struct mill_cursor *cursor, struct mill_tdms_object *object,
                                   struct mill_error *err)
{
    uint64_t kind = mill_cursor_whole(cursor, 4);
    object->has_data = kind != NO_DATA;
    if (kind == NO_DATA || cursor->has_failed || (kind == SAME_INDEX && object->has_index))
        return MILL_OK;
    if (kind == SAME_INDEX)
        return MILL_FAIL(err, MILL_EDATA,
                         "channel '%s' refers to a layout that it never had; the file is damaged",
                         object->name);

    struct mill_tdms_index *index = &object->index;
    uint64_t code = mill_cursor_whole(cursor, 4);
    mill_cursor_skip(cursor, 4);
    object->has_index = true;
    if (kind == DAQMX || kind == DAQMX_DIGITAL) {
        read_daqmx(cursor, kind == DAQMX_DIGITAL, index);
    } else if (describe_type(code, index)) {
        index->per_chunk = mill_cursor_whole(cursor, 8);
        index->chunk_bytes =
            code == STRING ? mill_cursor_whole(cursor, 8) : index->per_chunk * index->value_bytes;
    } else if (!cursor->has_failed) {
        return MILL_FAIL(
            err, MILL_EDATA,
            "channel '%s' has the type 0x%" PRIX64
            ", whose size is not known, so nothing behind it can be found; save the file without it",
            object->name, code);
    }
    bool fits = !index->is_daqmx || (index->buffer < MILL_TDMS_BUFFERS_MAX &&
                                     index->place + index->value_bytes <= index->row_bytes);
    if (cursor->has_failed || (fits && (double)index->per_chunk * (double)(index->row_bytes + 16) < 1e15 &&
                               (double)index->chunk_bytes < 1e15))
        return MILL_OK;
    return MILL_FAIL(err, MILL_EDATA, "channel '%s' has an impossible layout; the file is damaged",
                     object->name);
}

static enum mill_status read_property(struct mill_tdms *tdms, struct mill_cursor *cursor, json_t *properties,
                                      struct mill_error *err)
{
    char name[MILL_CHANNEL_NAME_MAX];

    struct mill_tdms_index type;
    mill_cursor_text(cursor, 4, name, sizeof name);
    uint64_t code = mill_cursor_whole(cursor, 4);
    if (!describe_type(code, &type))
        return MILL_FAIL(
            err, MILL_EDATA,
            "a property has the type 0x%" PRIX64 ", whose size is not known; save the file without it", code);

    json_t *value = NULL;
    if (code == STRING) {
        char text[MILL_CHANNEL_NAME_MAX];
        mill_cursor_text(cursor, 4, text, sizeof text);
        value = mill_json_text(text);
    } else if (type.is_time_stamp) {
        double first = mill_cursor_number(cursor, cursor->is_big_endian ? MILL_I64 : MILL_U64);
        double second = mill_cursor_number(cursor, cursor->is_big_endian ? MILL_U64 : MILL_I64);
        value = json_pack("[f,f]", cursor->is_big_endian ? first : second,
                          ldexp(cursor->is_big_endian ? second : first, -64));
    } else if (type.is_number) {
        value = mill_json_number(mill_cursor_number(cursor, type.type));
    } else {
        mill_cursor_skip(cursor, type.value_bytes);
    }

    /* A later write may state its own start, and the channel's is that of the first. */
    bool is_new = !json_object_get(properties, name);
    bool is_used =
        strncmp(name, "wf_", 3) == 0 || strncmp(name, "NI_", 3) == 0 || strcmp(name, "unit_string") == 0;
    if (value && is_used && !cursor->has_failed && (is_new || strncmp(name, "wf_start", 8) != 0))
        json_object_set_nocheck(properties, name, value);
    json_decref(value);
    tdms->property_count += is_new && is_used;
    return tdms->property_count <= MILL_TDMS_PROPERTIES_MAX
               ? MILL_OK
               : MILL_FAIL(err, MILL_EDATA, "it has over %d properties; export a part of it",
                           MILL_TDMS_PROPERTIES_MAX);
}

/* Copies the next /'name' of a path, in which a quote is doubled. */
static const char *take_name(const char *path, char name[MILL_CHANNEL_NAME_MAX])
{
    size_t length = 0;
    if (strncmp(path, "/'", 2) != 0)
        return NULL;
    for (path += 2; *path && (*path != '\'' || path[1] == '\''); path += *path == '\'' ? 2 : 1) {
        if (length + 1 < MILL_CHANNEL_NAME_MAX)
            name[length++] = *path;
    }
    return path + (*path == '\'');
}

static enum mill_status find_object(struct mill_tdms *tdms, const char *path, struct mill_tdms_object **out,
                                    struct mill_error *err)
{
    const json_t *place = json_object_get(json_object_get(tdms->by_path, path), "");
    if (!place && tdms->count == MILL_TDMS_OBJECTS_MAX)
        return MILL_FAIL(err, MILL_EDATA,
                         "it has over %d channels and groups; export only those that you need",
                         MILL_TDMS_OBJECTS_MAX);
    struct mill_tdms_object *object = &tdms->objects[place ? (size_t)json_integer_value(place) : tdms->count];
    if (!place) {
        object->properties = json_pack("{s:I}", "", (json_int_t)tdms->count++);
        json_object_set_new_nocheck(tdms->by_path, path, object->properties);
        const char *rest = take_name(path, object->group);
        object->is_channel = rest && take_name(rest, object->name);
    }
    if (!object->is_listed)
        tdms->listed[tdms->listed_count++] = object;
    object->is_listed = true;
    *out = object;
    return MILL_OK;
}

enum mill_status mill_tdms_read_objects(struct mill_tdms *tdms, struct mill_cursor *cursor,
                                        struct mill_error *err)
{
    for (uint64_t left = mill_cursor_whole(cursor, 4); left > 0; left--) {
        char path[PATH_BYTES];
        struct mill_tdms_object *object = NULL;
        mill_cursor_text(cursor, 4, path, sizeof path);
        if (cursor->has_failed)
            break;
        MILL_TRY(find_object(tdms, path, &object, err));
        MILL_TRY(read_index(cursor, object, err));
        for (uint64_t count = mill_cursor_whole(cursor, 4); count > 0 && !cursor->has_failed; count--)
            MILL_TRY(read_property(tdms, cursor, object->properties, err));
    }
    return MILL_OK;
}
