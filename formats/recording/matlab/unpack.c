#include "formats/recording/matlab/unpack.h"

#include <math.h>
#include <matio.h>
#include <stdlib.h>
#include <string.h>

#include "base/unit.h"
#include "formats/recording/tracks/tracks.h"

struct job {
    FILE *values;
    uint64_t bytes;
    json_t *index;
    struct mill_notes notes;
};

/* A variable's name, and the path of what holds it. */
struct place {
    const char *group, *name;
    int depth;
};

/* matio tells of damage only through a handler that has no context. */
static struct mill_error complaint;

static void note_complaint(int level, char *message)
{
    if (level <= MATIO_LOG_LEVEL_CRITICAL && !*complaint.message)
        mill_error_set(&complaint, "%.200s", message);
}

static double count_of(const matvar_t *variable)
{
    if (!variable || !variable->dims || variable->rank < 1)
        return 0;
    double count = 1;
    for (int i = 0; i < variable->rank; i++)
        count *= (double)variable->dims[i];
    return count;
}

static bool is_numeric(const matvar_t *variable, enum mill_scalar *type)
{
    static const enum matio_classes classes[] = { MAT_C_INT8,   MAT_C_INT16,  MAT_C_INT32,  MAT_C_INT64,
                                                  MAT_C_UINT8,  MAT_C_UINT16, MAT_C_UINT32, MAT_C_UINT64,
                                                  MAT_C_SINGLE, MAT_C_DOUBLE };
    for (*type = MILL_I8;
         count_of(variable) > 0 && variable->data && !variable->isComplex && *type <= MILL_F64; ++*type) {
        if (classes[*type] == variable->class_type)
            return (double)variable->nbytes >= count_of(variable) * (double)mill_scalar_size(*type);
    }
    return false;
}

static double scalar_of(const matvar_t *variable)
{
    enum mill_scalar type = MILL_F64;
    return is_numeric(variable, &type) && count_of(variable) == 1
               ? mill_scalar_value(type, variable->data, MILL_IS_BIG_ENDIAN)
               : NAN;
}

/* "" for anything but a row of characters. Those over Latin-1 are lost. */
static void text_of(const matvar_t *variable, char out[MILL_CHANNEL_NAME_MAX])
{
    size_t length = 0;
    bool is_text = count_of(variable) > 0 && variable->class_type == MAT_C_CHAR && variable->data;
    size_t size =
        is_text && (variable->data_type == MAT_T_UINT16 || variable->data_type == MAT_T_UTF16) ? 2 : 1;
    for (; is_text && length + 1 < MILL_CHANNEL_NAME_MAX && (length + 1) * size <= variable->nbytes;
         length++) {
        uint16_t code = ((const unsigned char *)variable->data)[length];
        if (size == 2)
            code = ((const uint16_t *)variable->data)[length];
        out[length] = (char)(code < 256 ? code : '?');
    }
    out[length] = '\0';
}

static json_t *add_entry(struct job *job, const char *list, struct place place)
{
    json_t *entry = mill_append_object(mill_get(job->index, list));
    mill_put_text(entry, "group", place.group);
    mill_put_text(entry, "name", place.name);
    return entry;
}

static enum mill_status store(struct job *job, const void *bytes, size_t size, struct mill_error *err)
{
    job->bytes += size;
    if (job->bytes >> 20 > MILL_MAT_FILE_MIB_MAX)
        return MILL_FAIL(err, MILL_EDATA, "it unpacks to over %d MiB; save only the variables that you need",
                         MILL_MAT_FILE_MIB_MAX);
    if (json_array_size(mill_get(job->index, "signals")) > MILL_TRACKS_MAX)
        return MILL_FAIL(err, MILL_EDATA, "it has over %d channels; save only the variables that you need",
                         MILL_TRACKS_MAX);
    return fwrite(bytes, 1, size, job->values) == size
               ? MILL_OK
               : MILL_FAIL(err, MILL_EIO, "it cannot be unpacked; free some space in the temporary folder");
}

static json_t *add_signal(struct job *job, struct place place, struct mill_extent extent)
{
    json_t *signal = add_entry(job, "signals", place);
    mill_put_count(signal, "type", extent.type);
    mill_put_count(signal, "offset", job->bytes + extent.offset);
    mill_put_count(signal, "count", extent.per_run);
    mill_put_count(signal, "stride", extent.stride);
    return signal;
}

static void join(struct place place, char path[MILL_CHANNEL_NAME_MAX])
{
    mill_format(path, MILL_CHANNEL_NAME_MAX, "%s%s%s", place.group, *place.group ? "." : "", place.name);
}

/* Time runs along a matrix's longer side. */
static enum mill_status add_matrix(struct job *job, const matvar_t *matrix, enum mill_scalar type,
                                   struct place place, struct mill_error *err)
{
    size_t size = mill_scalar_size(type);
    size_t rows = 1;
    int sides = 0;
    for (int i = matrix->rank; i-- > 0;) {
        rows = matrix->dims[i] > 1 ? matrix->dims[i] : rows;
        sides += matrix->dims[i] > 1;
    }
    size_t columns = (size_t)count_of(matrix) / rows;
    size_t channels = rows < columns ? rows : columns;
    char path[MILL_CHANNEL_NAME_MAX];
    join(place, path);
    if (sides > 2 || channels > MILL_TRACKS_MAX) {
        mill_note(&job->notes, MILL_NOTE_DATA_LEFT_OUT, "'%s' is no table of channels and is left out", path);
        return MILL_OK;
    }
    for (size_t i = 0; i < channels; i++) {
        char name[MILL_CHANNEL_NAME_MAX];
        mill_format(name, sizeof name, "%s_%zu", place.name, i + 1);
        struct mill_extent extent = { .offset = i * size * (rows < columns ? 1 : rows),
                                      .per_run = rows * columns / channels,
                                      .stride = size * (rows < columns ? rows : 1),
                                      .type = type };
        json_t *signal = add_signal(job, channels > 1 ? (struct place){ path, name, 0 } : place, extent);
        mill_put_flag(signal, "may_be_time", i == 0 && channels > 1);
    }
    return store(job, matrix->data, rows * columns * size, err);
}

static bool is_table(const matvar_t *cells)
{
    size_t count = (size_t)count_of(cells);
    for (size_t i = 0; i < count; i++) {
        const matvar_t *cell = ((matvar_t *const *)cells->data)[i];
        if (count_of(cell) > 1 && cell->class_type != MAT_C_CHAR)
            return false;
        if (cell && (cell->class_type == MAT_C_STRUCT || cell->class_type == MAT_C_CELL))
            return false;
    }
    return cells->dims[0] > 2;
}

/* A spreadsheet's cells, as xlsread gives them: a row of headings, then single numbers and text. */
static enum mill_status add_table(struct job *job, const matvar_t *cells, const char *path,
                                  struct mill_error *err)
{
    size_t rows = cells->dims[0];
    matvar_t *const *all = cells->data;
    for (size_t column = 0; column < (size_t)count_of(cells) / rows; column++) {
        matvar_t *const *cell = all + column * rows;
        size_t first = isnan(scalar_of(all[0])) ? 1U : 0U;
        size_t numbers = 0;
        size_t texts = 0;
        for (size_t row = first; row < rows; row++) {
            numbers += isnan(scalar_of(cell[row])) ? 0U : 1U;
            texts += count_of(cell[row]) > 0 && cell[row]->class_type == MAT_C_CHAR;
        }
        if (numbers <= texts)
            continue;
        char heading[MILL_CHANNEL_NAME_MAX];
        const char *name = NULL;
        const char *unit = NULL;
        text_of(cell[0], heading);
        mill_unit_split(heading, &name, &unit);
        mill_put_text(add_signal(job, (struct place){ path, name, 0 },
                                 (struct mill_extent){
                                     .per_run = rows - first, .stride = sizeof(double), .type = MILL_F64 }),
                      "unit", unit);
        for (size_t row = first; row < rows; row++)
            MILL_TRY(store(job, &(double){ scalar_of(cell[row]) }, sizeof(double), err));
    }
    return MILL_OK;
}

static enum mill_status add_variable(struct job *job, matvar_t *variable, struct place place,
                                     struct mill_error *err);

static enum mill_status add_members(struct job *job, matvar_t *variable, struct place place,
                                    struct mill_error *err)
{
    if (place.depth == MILL_MAT_DEPTH_MAX)
        return MILL_FAIL(err, MILL_EDATA,
                         "its structs or cells are nested over %d deep; save the signals as plain variables",
                         MILL_MAT_DEPTH_MAX);
    char path[MILL_CHANNEL_NAME_MAX];
    char name[MILL_CHANNEL_NAME_MAX];
    size_t count = (size_t)count_of(variable);
    join(place, path);
    if (variable->class_type == MAT_C_CELL && is_table(variable))
        return add_table(job, variable, path, err);
    for (size_t i = 0; i < count; i++) {
        mill_format(name, sizeof name, count > 1 ? "%s_%zu" : "%s", place.name, i + 1);
        struct place element = { place.group, name, place.depth + 1 };
        join(element, path);
        if (variable->class_type == MAT_C_CELL)
            MILL_TRY(add_variable(job, ((matvar_t **)variable->data)[i], element, err));
        for (unsigned field = 0; field < Mat_VarGetNumberOfFields(variable); field++) {
            struct place member = { path, Mat_VarGetStructFieldnames(variable)[field], place.depth + 1 };
            MILL_TRY(add_variable(job, Mat_VarGetStructFieldByIndex(variable, field, i), member, err));
        }
    }
    return MILL_OK;
}

static enum mill_status add_variable(struct job *job, matvar_t *variable, struct place place,
                                     struct mill_error *err)
{
    enum mill_scalar type = MILL_F64;
    char text[MILL_CHANNEL_NAME_MAX];
    if (count_of(variable) == 0 || !place.name)
        return MILL_OK;
    if (variable->data && (variable->class_type == MAT_C_STRUCT || variable->class_type == MAT_C_CELL))
        return add_members(job, variable, place, err);
    if (is_numeric(variable, &type) && count_of(variable) > 1)
        return add_matrix(job, variable, type, place, err);
    text_of(variable, text);
    if (!*text && count_of(variable) > 1)
        mill_note(&job->notes, MILL_NOTE_DATA_LEFT_OUT, "'%s' holds no plain real numbers and is left out",
                  place.name);
    if (json_array_size(mill_get(job->index, "settings")) < 4 * (size_t)MILL_TRACKS_MAX)
        mill_put(add_entry(job, "settings", place), "value",
                 *text ? mill_json_text(text) : mill_json_number(scalar_of(variable)));
    return MILL_OK;
}

static enum mill_status add_next(struct job *job, mat_t *file, matvar_t *variable, struct mill_error *err)
{
    if (variable->class_type == MAT_C_OPAQUE || variable->class_type == MAT_C_OBJECT ||
        variable->class_type == MAT_C_EMPTY) {
        mill_note(&job->notes, MILL_NOTE_DATA_LEFT_OUT,
                  "it holds an object, such as a table, which only MATLAB can read; save its columns as "
                  "plain variables");
        return MILL_OK;
    }
    if (count_of(variable) * (double)Mat_SizeOfClass(variable->class_type) >
            MILL_MAT_VARIABLE_MIB_MAX * 1048576.0 &&
        variable->class_type != MAT_C_SPARSE)
        return MILL_FAIL(err, MILL_EDATA,
                         "variable '%.60s' unpacks to over %d MiB; save it in parts, or as WAV",
                         variable->name ? variable->name : "", MILL_MAT_VARIABLE_MIB_MAX);
    if (Mat_VarReadDataAll(file, variable) != 0 && !*complaint.message)
        mill_error_set(&complaint, "a variable cannot be read");
    return *complaint.message ? MILL_OK
                              : add_variable(job, variable, (struct place){ "", variable->name, 0 }, err);
}

enum mill_status mill_mat_unpack(const char *path, FILE *values, json_t *index, struct mill_error *err)
{
    struct job job = { values, 0, index, { 0 } };
    mill_put_array(index, "signals");
    mill_put_array(index, "settings");
    complaint.message[0] = '\0';
    Mat_LogInitFunc("millscope", note_complaint);
    mat_t *file = Mat_Open(path, MAT_ACC_RDONLY);
    if (!file)
        return MILL_FAIL(err, MILL_EDATA, "it is no whole MATLAB file; copy it again, or save it with -v7");

    enum mill_status status = MILL_OK;
    while (status == MILL_OK && !*complaint.message) {
        matvar_t *variable = Mat_VarReadNextInfo(file);
        if (!variable)
            break;
        status = add_next(&job, file, variable, err);
        Mat_VarFree(variable);
    }
    Mat_Close(file);
    mill_put_notes(index, &job.notes);
    mill_notes_free(&job.notes);
    if (status == MILL_OK && *complaint.message)
        return MILL_FAIL(err, MILL_EDATA, "it is damaged (%s); copy it again, or save it with -v7",
                         complaint.message);
    return status == MILL_OK && fflush(values) != 0
               ? MILL_FAIL(err, MILL_EIO, "it cannot be unpacked; free some space in the temporary folder")
               : status;
}
