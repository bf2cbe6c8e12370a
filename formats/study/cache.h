/* A folder of entries that can be made again. Each is named by a digest of all that it was made from, this
 * very program included, and ends in a checksum. What is missing, damaged or cannot be written is simply not
 * there. */
#ifndef MILL_FORMATS_STUDY_CACHE_H
#define MILL_FORMATS_STUDY_CACHE_H

#include "base/files.h"
#include "formats/json/result.h"

struct mill_cache {
    char folder[MILL_PATH_MAX], program[MILL_SHA256_TEXT];
};

/* Start from { 0 }. Parts are taken in the order in which they were added. */
struct mill_entry {
    char name[MILL_SHA256_TEXT];
    struct mill_text bytes;
    size_t taken;
};

MILL_CHECKED enum mill_status mill_cache_open(struct mill_cache *cache, const char *folder,
                                              struct mill_error *err);

/* Names the entry after `sources`, which it releases, and loads it. False if it is not there. */
bool mill_cache_find(const struct mill_cache *cache, json_t *sources, struct mill_entry *entry);
MILL_CHECKED enum mill_status mill_cache_store(const struct mill_cache *cache, struct mill_entry *entry,
                                               struct mill_error *err);

/* Removes every entry whose name is no key of `kept`, and what killed runs left behind. */
void mill_cache_prune(const struct mill_cache *cache, json_t *kept);

/* An array of no bytes is taken as NULL, like one that is not there. The caller frees what it takes. */
void mill_entry_add(struct mill_entry *entry, const void *bytes, size_t size);
void mill_entry_add_json(struct mill_entry *entry, const json_t *value);
void mill_entry_add_notes(struct mill_entry *entry, const struct mill_notes *notes);
bool mill_entry_take(struct mill_entry *entry, void *bytes, size_t size);
void *mill_entry_take_array(struct mill_entry *entry, size_t size);
json_t *mill_entry_take_json(struct mill_entry *entry);
void mill_entry_take_notes(struct mill_entry *entry, struct mill_notes *notes);

#endif
