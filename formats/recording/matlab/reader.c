/* MATLAB files of level 5 and of version 7.3. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/processes.h"
#include "base/utf8.h"
#include "formats/cursor.h"
#include "formats/data/reader.h"
#include "formats/recording/matlab/unpack.h"
#include "formats/recording/tracks/tracks.h"

enum { HEADER_BYTES = 128, MEMORY_MIB_MAX = 900, SECONDS_LEAST = 8, BYTES_PER_SECOND = 4000000 };

static bool recognizes(const unsigned char *head, size_t size)
{
    return size > 10 && (memcmp(head, "MATLAB 5.0", 10) == 0 || memcmp(head, "MATLAB 7.3", 10) == 0);
}

/* matio fills a variable that is cut short with zeros. */
static enum mill_status check_length(const char *path, uint64_t *size, struct mill_error *err)
{
    FILE *file = NULL;
    MILL_TRY(mill_file_open(path, &file, err));
    *size = mill_file_size(file);
    struct mill_cursor cursor = mill_cursor_at(file, HEADER_BYTES - 4, *size, false);
    uint64_t version = mill_cursor_whole(&cursor, 2);
    cursor.is_big_endian = mill_cursor_whole(&cursor, 2) == ('I' << 8 | 'M');
    while (version == (cursor.is_big_endian ? 0x0001U : 0x0100U) && !cursor.has_failed &&
           cursor.place < *size) {
        mill_cursor_skip(&cursor, 4);
        mill_cursor_skip(&cursor, mill_cursor_whole(&cursor, 4));
    }
    fclose(file);
    return cursor.has_failed
               ? MILL_FAIL(err, MILL_EDATA, "it is cut short or damaged at byte %llu; copy it again",
                           (unsigned long long)cursor.place)
               : MILL_OK;
}

struct unpacking {
    const char *path;
    FILE *values, *answer;
};

static void unpack_in_child(void *argument)
{
    const struct unpacking *unpacking = argument;
    struct mill_error cause;
    json_t *index = json_object();
    if (mill_mat_unpack(unpacking->path, unpacking->values, index, &cause) != MILL_OK)
        mill_put_text(index, "error", cause.message);
    if (json_dumpf(index, unpacking->answer, 0) == 0)
        fflush(unpacking->answer);
    json_decref(index);
}

static enum mill_status unpack(const char *path, FILE *values, json_t **index, struct mill_error *err)
{
    uint64_t size = 0;
    MILL_TRY(check_length(path, &size, err));
    FILE *answer = mill_file_scratch();
    struct unpacking unpacking = { path, values, answer };
    struct mill_child_limits limits = { SECONDS_LEAST + size / BYTES_PER_SECOND,
                                        (uint64_t)MEMORY_MIB_MAX << 20 };
    int cause = answer ? mill_run_isolated(unpack_in_child, &unpacking, limits) : errno;
    if (answer) {
        rewind(answer);
        *index = json_loadf(answer, 0, NULL);
        fclose(answer);
    }
    if (cause != 0)
        return MILL_FAIL(err, MILL_EIO, "it cannot be unpacked (%s); close other programs and try again",
                         strerror(cause));
    if (!*index)
        return MILL_FAIL(err, MILL_EDATA,
                         "it is damaged, or too large or too deeply nested to unpack; save the signals as "
                         "plain variables, with -v7");
    return *mill_get_text(*index, "error") ? MILL_FAIL(err, MILL_EDATA, "%s", mill_get_text(*index, "error"))
                                           : MILL_OK;
}

static bool is_one_of(const char *name, const char *names)
{
    char word[32];
    while (mill_next_word(&names, word, sizeof word)) {
        if (mill_same_name(name, word))
            return true;
    }
    return false;
}

/* A setting holds for all in its own struct. Units stand in a struct `units`, by the signals' names, or in a
 * field `unit`. */
static void apply_setting(struct mill_track *track, const json_t *setting)
{
    const char *group = mill_get_text(setting, "group");
    const char *name = mill_get_text(setting, "name");
    double value = mill_get_number(setting, "value");
    size_t length = strlen(group);
    bool is_around = length == 0 || (strncmp(track->group, group, length) == 0 &&
                                     (!track->group[length] || track->group[length] == '.'));
    bool is_own = strcmp(track->group, group) == 0;
    if (is_around && value > 1e-9 && value < 1e12 && (is_own || isnan(track->fallback_rate_hz))) {
        if (is_one_of(name, "fs rate rate_hz sample_rate sampling_rate sampling_frequency"))
            track->fallback_rate_hz = value;
        if (is_one_of(name, "dt"))
            track->fallback_rate_hz = 1 / value;
    }
    if ((strcmp(group, "units") == 0 && strcmp(name, track->channel.name) == 0) ||
        (is_own && is_one_of(name, "unit")))
        mill_utf8_copy(track->channel.unit, MILL_CHANNEL_UNIT_MAX, mill_get_text(setting, "value"));
}

static enum mill_status add_tracks(struct mill_recording *recording, struct mill_tracks *tracks,
                                   const json_t *index, struct mill_error *err)
{
    const json_t *signals = mill_get(index, "signals");
    const json_t *settings = mill_get(index, "settings");
    if (json_array_size(signals) == 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "it holds no signal: no variable is a vector or a matrix of real numbers");
    for (size_t i = 0; i < json_array_size(signals); i++) {
        const json_t *signal = json_array_get(signals, i);
        struct mill_track *track = NULL;
        MILL_TRY(mill_tracks_add(tracks, mill_get_text(signal, "name"), mill_get_text(signal, "unit"), &track,
                                 err));
        mill_utf8_copy(track->group, sizeof track->group, mill_get_text(signal, "group"));
        track->may_be_clock = json_is_true(mill_get(signal, "may_be_time"));
        for (size_t k = 0; k < json_array_size(settings); k++)
            apply_setting(track, json_array_get(settings, k));
        struct mill_extent extent = { .offset = (uint64_t)mill_get_number(signal, "offset"),
                                      .per_run = (uint64_t)mill_get_number(signal, "count"),
                                      .runs = 1,
                                      .stride = (uint64_t)mill_get_number(signal, "stride"),
                                      .type = (enum mill_scalar)mill_get_number(signal, "type"),
                                      .is_big_endian = MILL_IS_BIG_ENDIAN };
        MILL_TRY(mill_track_extend(tracks, track, extent, err));
    }
    for (size_t k = 0; k < json_array_size(settings); k++)
        recording->simulated |=
            strcmp(mill_get_text(json_array_get(settings, k), "name"), "simulated") == 0 &&
            mill_get_number(json_array_get(settings, k), "value") == 1;
    return MILL_OK;
}

static enum mill_status open_matlab(struct mill_recording *recording, struct mill_notes *notes,
                                    struct mill_error *err)
{
    struct mill_tracks *tracks = NULL;
    json_t *index = NULL;
    MILL_TRY(mill_tracks_start(recording, false, &tracks, err));
    enum mill_status status = unpack(recording->path, tracks->file, &index, err);
    mill_notes_from_json(notes, index);
    if (status == MILL_OK)
        status = add_tracks(recording, tracks, index, err);
    json_decref(index);
    return mill_tracks_finish(recording, status, notes, err);
}

const struct mill_reader mill_reader_matlab = { "matlab", recognizes, open_matlab };
