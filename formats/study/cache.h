/* A folder of entries that can be made again. Each is named by a digest of all that it was made from, this
 * very program included, and ends in a checksum. What is missing, damaged or cannot be written is simply not
 * there. */
#ifndef MILL_FORMATS_STUDY_CACHE_H
#define MILL_FORMATS_STUDY_CACHE_H

#include "base/files.h"
#include "formats/json/result.h"
#include "formats/study/codec.h"

struct mill_cache {
    char folder[MILL_PATH_MAX], program[MILL_SHA256_TEXT];
};

/* Start from { 0 }. */
struct mill_entry {
    char name[MILL_SHA256_TEXT];
    struct mill_codec codec; /* It reads an entry that was found, and else writes a new one. */
};

MILL_CHECKED enum mill_status mill_cache_open(struct mill_cache *cache, const char *folder,
                                              struct mill_error *err);

/* Names the entry after `sources`, which it releases, and loads it. False if it is not there. */
bool mill_cache_find(const struct mill_cache *cache, json_t *sources, struct mill_entry *entry);
MILL_CHECKED enum mill_status mill_cache_store(const struct mill_cache *cache, struct mill_entry *entry,
                                               struct mill_error *err);

/* Removes every entry whose name is no key of `kept`, and what killed runs left behind. */
void mill_cache_prune(const struct mill_cache *cache, json_t *kept);

#endif
