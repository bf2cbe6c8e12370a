#include "formats/study/cache.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/clock.h"
#include "base/publish.h"

#define ENDING ".reduced"

/* A younger temporary may be a running shard's. */
enum { DIGEST_BYTES = MILL_SHA256_TEXT - 1, ABANDONED_AFTER_S = 3600 };

enum mill_status mill_cache_open(struct mill_cache *cache, const char *folder, struct mill_error *err)
{
    mill_format(cache->folder, sizeof cache->folder, "%s", folder);
    /* Entries hold structures as they lie in memory, so no other build may read them. */
    char program[MILL_PATH_MAX];
    if (!mill_program_path(program))
        return MILL_FAIL(err, MILL_EIO, "the program cannot find its own file; install it again");
    MILL_TRY(mill_file_sha256(program, cache->program, err));
    return mill_folder_make(folder, err);
}

static void path_of(const struct mill_cache *cache, const struct mill_entry *entry, char path[MILL_PATH_MAX])
{
    mill_format(path, MILL_PATH_MAX, "%s/%s" ENDING, cache->folder, entry->name);
}

bool mill_cache_find(const struct mill_cache *cache, json_t *sources, struct mill_entry *entry)
{
    mill_put_text(sources, "program", cache->program);
    char *text = json_dumps(sources, JSON_REAL_PRECISION(17));
    json_decref(sources);
    if (!text)
        return false;
    mill_sha256(text, strlen(text), entry->name);
    free(text);

    char path[MILL_PATH_MAX];
    struct mill_error ignored;
    struct mill_text *bytes = &entry->bytes;
    path_of(cache, entry, path);
    bool is_whole = mill_file_read(path, bytes, &ignored) == MILL_OK &&
                    bytes->length >= (size_t)2 * DIGEST_BYTES &&
                    memcmp(bytes->bytes, entry->name, DIGEST_BYTES) == 0;
    if (is_whole) {
        char digest[MILL_SHA256_TEXT];
        bytes->length -= DIGEST_BYTES;
        mill_sha256(bytes->bytes, bytes->length, digest);
        is_whole = memcmp(digest, bytes->bytes + bytes->length, DIGEST_BYTES) == 0;
    }
    entry->taken = DIGEST_BYTES;
    if (!is_whole) {
        mill_text_free(bytes);
        mill_text_add(bytes, entry->name);
    }
    return is_whole;
}

enum mill_status mill_cache_store(const struct mill_cache *cache, struct mill_entry *entry,
                                  struct mill_error *err)
{
    char path[MILL_PATH_MAX];
    char digest[MILL_SHA256_TEXT];
    path_of(cache, entry, path);
    mill_sha256(mill_text_string(&entry->bytes), entry->bytes.length, digest);
    mill_text_add(&entry->bytes, digest);
    return mill_file_write(path, &entry->bytes, err);
}

struct pruning {
    const struct mill_cache *cache;
    json_t *kept;
};

static enum mill_status prune_one(void *context, const char *name, struct mill_error *err)
{
    (void)err;
    const struct pruning *pruning = context;
    char path[MILL_PATH_MAX];

    mill_format(path, sizeof path, "%s/%s", pruning->cache->folder, name);
    bool is_entry =
        strspn(name, "0123456789abcdef") == DIGEST_BYTES && strcmp(name + DIGEST_BYTES, ENDING) == 0;
    bool is_unused = is_entry && !json_object_getn(pruning->kept, name, DIGEST_BYTES);
    bool is_abandoned =
        mill_name_is_temporary(name) && mill_unix_time_s() - mill_file_changed_s(path) > ABANDONED_AFTER_S;
    if (is_unused || is_abandoned)
        mill_file_remove(path);
    return MILL_OK;
}

void mill_cache_prune(const struct mill_cache *cache, json_t *kept)
{
    struct pruning pruning = { cache, kept };
    struct mill_error ignored;
    mill_folder_each(cache->folder, prune_one, &pruning, &ignored);
}

void mill_entry_add(struct mill_entry *entry, const void *bytes, size_t size)
{
    mill_text_add_bytes(&entry->bytes, bytes, size);
}

void mill_entry_add_json(struct mill_entry *entry, const json_t *value)
{
    char *text = json_dumps(value, JSON_REAL_PRECISION(17));
    entry->bytes.failed |= !text;
    if (text)
        mill_entry_add(entry, text, strlen(text) + 1);
    free(text);
}

void mill_entry_add_notes(struct mill_entry *entry, const struct mill_notes *notes)
{
    json_t *object = json_object();
    mill_put_notes(object, notes);
    mill_entry_add_json(entry, object);
    json_decref(object);
    /* A later run may have the memory for all of the notes. */
    entry->bytes.failed |= notes->failed;
}

bool mill_entry_take(struct mill_entry *entry, void *bytes, size_t size)
{
    entry->bytes.failed |= size > entry->bytes.length - entry->taken;
    if (entry->bytes.failed)
        return false;
    memcpy(bytes, entry->bytes.bytes + entry->taken, size);
    entry->taken += size;
    return true;
}

void *mill_entry_take_array(struct mill_entry *entry, size_t size)
{
    void *array = size > 0 && size <= entry->bytes.length ? malloc(size) : NULL;
    if (array && mill_entry_take(entry, array, size))
        return array;
    entry->bytes.failed |= size > 0;
    free(array);
    return NULL;
}

json_t *mill_entry_take_json(struct mill_entry *entry)
{
    const char *text = entry->bytes.bytes + entry->taken;
    size_t left = entry->bytes.length - entry->taken;
    size_t length = strnlen(text, left);
    json_t *value = length < left ? json_loads(text, 0, NULL) : NULL;
    entry->bytes.failed |= !value;
    entry->taken += value ? length + 1 : 0;
    return value;
}

void mill_entry_take_notes(struct mill_entry *entry, struct mill_notes *notes)
{
    json_t *object = mill_entry_take_json(entry);
    mill_notes_from_json(notes, object);
    json_decref(object);
}
