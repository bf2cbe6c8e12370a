/* millscope's own recordings: float32 WAV (RF64 past 4 GiB), with JSON in a chunk ahead of the samples. */
#ifndef MILL_FORMATS_RECORDING_WAV_H
#define MILL_FORMATS_RECORDING_WAV_H

#include "formats/data/recording.h"
#include "formats/json/result.h"

#define MILL_WAV_CHUNK "mill"

/* libsndfile accepts a chunk over 51,200 bytes and then writes a file that it cannot read. */
enum { MILL_RECORDING_VERSION = 1, MILL_METADATA_MAX = 32768 };

struct mill_wav_writer;

/* The keys that every recording has. Callers add what else they know. */
json_t *mill_wav_metadata(double rate_hz, const struct mill_channel *channels, size_t channel_count,
                          bool simulated);

/* Fails if `path` exists. From its return on, the file opens even if the process is killed. */
MILL_CHECKED enum mill_status mill_wav_create(const char *path, const json_t *metadata,
                                              struct mill_wav_writer **out, struct mill_error *err);

/* After a failure it refuses further frames, and those before it are kept. */
MILL_CHECKED enum mill_status mill_wav_write(struct mill_wav_writer *writer, const float *frames,
                                             size_t count, struct mill_error *err);

/* Waits until what was written is on the disk. */
MILL_CHECKED enum mill_status mill_wav_sync(struct mill_wav_writer *writer, struct mill_error *err);
uint64_t mill_wav_frames(const struct mill_wav_writer *writer);
void mill_wav_close(struct mill_wav_writer *writer);

#endif
