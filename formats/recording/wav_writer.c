#include "formats/recording/wav.h"

#include <errno.h>
#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

#include "base/publish.h"
#include "base/version.h"

struct mill_wav_writer {
    char path[MILL_PATH_MAX];
    SNDFILE *file;
    int descriptor;
    uint64_t frames;
    bool failed;
};

json_t *mill_wav_metadata(double rate_hz, const struct mill_channel *channels, size_t channel_count,
                          bool simulated)
{
    json_t *metadata = json_object();
    mill_put_count(metadata, "format_version", MILL_RECORDING_VERSION);
    mill_put_text(metadata, "program", "millscope " MILL_VERSION);
    mill_put_number(metadata, "rate_hz", rate_hz);
    mill_put_number(metadata, "first_time_s", 0);
    mill_put_flag(metadata, "simulated", simulated);
    json_t *list = mill_put_array(metadata, "channels");
    for (size_t i = 0; i < channel_count; i++) {
        json_t *entry = mill_append_object(list);
        mill_put_text(entry, "name", channels[i].name);
        mill_put_text(entry, "unit", channels[i].unit);
    }
    return metadata;
}

/* A cut cannot be repeated, so this goes on where mill_file_publish would refuse for an earlier fault of the
 * run. */
static enum mill_status give_name(const char *temporary, const char *path, struct mill_error *err)
{
    if (mill_file_rename(temporary, path, false))
        return MILL_OK;
    mill_file_explain_write(path, err);
    mill_file_remove(temporary);
    return MILL_EIO;
}

/* The order matters: the chunk must precede any sample, and the header must reach the file at once. */
static enum mill_status start_file(struct mill_wav_writer *writer, const json_t *metadata,
                                   SF_CHUNK_INFO *chunk, struct mill_error *err)
{
    SF_INFO info = {
        .samplerate = (int)fmin(2e9, fmax(1, round(mill_get_number(metadata, "rate_hz")))),
        .channels = (int)json_array_size(mill_get(metadata, "channels")),
        .format = SF_FORMAT_RF64 | SF_FORMAT_FLOAT,
    };
    /* Under its own name, the file has a header from the first moment. */
    char temporary[MILL_PATH_MAX];
    mill_path_temporary(writer->path, temporary);
    writer->descriptor = mill_descriptor_create(temporary);
    if (writer->descriptor < 0)
        return MILL_FAIL_WRITE(err, writer->path);
    writer->file = sf_open_fd(writer->descriptor, SFM_WRITE, &info, SF_TRUE);
    if (writer->file) {
        sf_command(writer->file, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);
        int code = sf_set_chunk(writer->file, chunk);
        sf_command(writer->file, SFC_SET_UPDATE_HEADER_AUTO, NULL, SF_TRUE);
        sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
        if (code == 0 && sf_error(writer->file) == 0)
            return give_name(temporary, writer->path, err);
    }
    mill_error_set(err, "%s: cannot start the recording: %s; check that the disk has room", writer->path,
                   sf_strerror(writer->file));
    mill_file_remove(temporary);
    return MILL_EIO;
}

enum mill_status mill_wav_create(const char *path, const json_t *metadata, struct mill_wav_writer **out,
                                 struct mill_error *err)
{
    char json[MILL_METADATA_MAX + 4] = { 0 };
    size_t size = json_dumpb(metadata, json, MILL_METADATA_MAX, JSON_COMPACT);
    if (size == 0 || size > MILL_METADATA_MAX)
        return MILL_FAIL(
            err, MILL_EDATA,
            "%s: names and conditions take %zu bytes, and %d fit; use fewer channels or shorter texts", path,
            size, MILL_METADATA_MAX);
    /* Chunks are stored in multiples of four bytes. Blanks as padding leave the JSON valid for any reader. */
    while (size % 4 != 0)
        json[size++] = ' ';
    SF_CHUNK_INFO chunk = { .id = MILL_WAV_CHUNK, .id_size = 4, .datalen = (unsigned)size, .data = json };

    struct mill_wav_writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return MILL_FAIL_MEMORY(err);
    mill_format(writer->path, sizeof writer->path, "%s", path);
    enum mill_status status = start_file(writer, metadata, &chunk, err);
    if (status == MILL_OK)
        *out = writer;
    else
        mill_wav_close(writer);
    return status;
}

enum mill_status mill_wav_write(struct mill_wav_writer *writer, const float *frames, size_t count,
                                struct mill_error *err)
{
    /* After a short write, libsndfile's next one would land on the start of the recording. */
    if (!writer->failed) {
        sf_count_t written = sf_writef_float(writer->file, frames, (sf_count_t)count);
        writer->frames += (uint64_t)written;
        writer->failed = written != (sf_count_t)count;
    }
    if (!writer->failed)
        return MILL_OK;
    return MILL_FAIL(err, MILL_EIO,
                     "%s: the disk took no more samples (%s); free some space or choose another disk",
                     writer->path, sf_strerror(writer->file));
}

enum mill_status mill_wav_sync(struct mill_wav_writer *writer, struct mill_error *err)
{
    return mill_descriptor_sync(writer->descriptor) ? MILL_OK : MILL_FAIL_WRITE(err, writer->path);
}

uint64_t mill_wav_frames(const struct mill_wav_writer *writer)
{
    return writer->frames;
}

void mill_wav_close(struct mill_wav_writer *writer)
{
    if (writer && writer->file)
        sf_close(writer->file);
    free(writer);
}
