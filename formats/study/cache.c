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
    /* Another build may reduce the same file to other numbers, so each build has entries of its own. */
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
    struct mill_text *bytes = &entry->codec.bytes;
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
    entry->codec.taken = DIGEST_BYTES;
    entry->codec.is_reading = is_whole;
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
    mill_sha256(mill_text_string(&entry->codec.bytes), entry->codec.bytes.length, digest);
    mill_text_add(&entry->codec.bytes, digest);
    return mill_file_write(path, &entry->codec.bytes, err);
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
