#include "recipes/study/cached.h"

#include <stdlib.h>
#include <string.h>

#include "formats/recording/readers.h"
#include "recipes/keys/opening.h"
#include "recipes/measure/force_file.h"
#include "recipes/measure/power_file.h"

/* Files count by their content, not by their name. */
static json_t *describe_sources(const struct mill_test *test, const char *path, const char *sha256)
{
    const struct mill_conditions *conditions = &test->conditions;
    json_t *sources = mill_conditions_to_json(conditions, MILL_GROUP_CUT, MILL_GROUP_TOOL);
    json_object_update_new(sources,
                           mill_conditions_to_json(conditions, MILL_GROUP_RECORDING, MILL_GROUP_RECORDING));
    json_object_del(sources, "force_file");
    json_object_del(sources, "power_file");
    if (*test->response_sha256)
        mill_put_text(sources, "dynamometer", test->response_sha256);
    mill_put_text(sources, "sha256", sha256);

    struct mill_companions companions;
    mill_companions_find(path, mill_open_options_of(conditions).cycle, &companions);
    json_t *digests = mill_put_object(sources, "companions");
    for (size_t i = 0; i < companions.count; i++) {
        char digest[MILL_SHA256_TEXT];
        struct mill_error ignored;
        if (mill_file_sha256(companions.path[i], digest, &ignored) == MILL_OK)
            mill_put_text(digests, companions.role[i], digest);
    }
    return sources;
}

static size_t trace_bytes(const struct mill_overview *trace)
{
    return trace->bin_count * trace->channel_count * sizeof *trace->bins;
}

static void add_forces(struct mill_entry *entry, const struct mill_test *test)
{
    const struct mill_forces *forces = &test->forces;
    /* Addresses mean nothing to the run that reads this. */
    struct mill_forces bare = *forces;
    bare.trace.bins = NULL;
    bare.outlines = NULL;
    bare.left_out = NULL;
    bare.cut = NULL;
    mill_entry_add(entry, &bare, sizeof bare);
    mill_entry_add(entry, forces->trace.bins, trace_bytes(&forces->trace));
    mill_entry_add(entry, forces->outlines, forces->cut_count * sizeof *forces->outlines);
    mill_entry_add(entry, forces->left_out, forces->left_out_count * sizeof *forces->left_out);
    /* The cut's notes are among the test's. */
    struct mill_measured_cut cut = *forces->cut;
    cut.notes = (struct mill_notes){ 0 };
    mill_entry_add(entry, &cut, sizeof cut);
    /* With those that the recording has filled in. */
    json_t *conditions = mill_conditions_to_json(&test->conditions, MILL_GROUP_CUT, MILL_GROUP_TOOL);
    mill_entry_add_json(entry, conditions);
    json_decref(conditions);
}

static void take_forces(struct mill_entry *entry, struct mill_test *test)
{
    struct mill_forces *forces = &test->forces;
    if (!mill_entry_take(entry, forces, sizeof *forces))
        return;
    forces->trace.bins = mill_entry_take_array(entry, trace_bytes(&forces->trace));
    forces->outlines = mill_entry_take_array(entry, forces->cut_count * sizeof *forces->outlines);
    forces->left_out = mill_entry_take_array(entry, forces->left_out_count * sizeof *forces->left_out);
    forces->cut = mill_entry_take_array(entry, sizeof *forces->cut);
    struct mill_conditions stored = { 0 };
    json_t *conditions = mill_entry_take_json(entry);
    mill_conditions_from_json(&stored, conditions);
    mill_conditions_fill(&test->conditions, &stored);
    json_decref(conditions);
}

static void add_power(struct mill_entry *entry, const struct mill_test *test)
{
    const struct mill_power *power = &test->power.trace;
    struct mill_power bare = *power;
    bool has_speed = power->log.rpm != NULL;
    bare.cuts = NULL;
    mill_power_log_use(&bare.log, NULL, false);
    mill_entry_add(entry, &has_speed, sizeof has_speed);
    mill_entry_add(entry, &bare, sizeof bare);
    mill_entry_add(entry, power->cuts, power->cut_count * sizeof *power->cuts);
    mill_entry_add(entry, power->log.watts, mill_power_log_bytes(&power->log, has_speed));
}

static void take_power(struct mill_entry *entry, struct mill_test *test)
{
    struct mill_power *power = &test->power.trace;
    bool has_speed = false;
    if (!mill_entry_take(entry, &has_speed, sizeof has_speed) ||
        !mill_entry_take(entry, power, sizeof *power))
        return;
    power->cuts = mill_entry_take_array(entry, power->cut_count * sizeof *power->cuts);
    mill_power_log_use(&power->log,
                       mill_entry_take_array(entry, mill_power_log_bytes(&power->log, has_speed)), has_speed);
}

static enum mill_status measure_forces(struct mill_test *test, const char *path, struct mill_notes *notes,
                                       struct mill_error *err)
{
    return mill_force_file_measure(path, &test->conditions, test->shares[MILL_OF_FORCES], &test->forces,
                                   notes, err);
}

static bool has_other_file(const struct mill_test *test)
{
    return mill_has(&test->conditions, MILL_KEY_FORCE_FILE) && strcmp(test->power.sha256, test->sha256) != 0;
}

static enum mill_status measure_power(struct mill_test *test, const char *path, struct mill_notes *notes,
                                      struct mill_error *err)
{
    return mill_power_file_measure(path, &test->conditions, has_other_file(test), &test->power.trace, notes,
                                   err);
}

static const struct kind {
    enum mill_status (*measure)(struct mill_test *test, const char *path, struct mill_notes *notes,
                                struct mill_error *err);
    void (*add)(struct mill_entry *entry, const struct mill_test *test);
    void (*take)(struct mill_entry *entry, struct mill_test *test);
} kinds[MILL_REDUCTIONS] = {
    [MILL_OF_FORCES] = { measure_forces, add_forces, take_forces },
    [MILL_OF_POWER] = { measure_power, add_power, take_power },
};

static enum mill_status reduce(struct mill_test *test, size_t which, const char *path, json_t *sources,
                               struct mill_error *err)
{
    const struct kind *kind = &kinds[which];
    struct mill_reduction *reduction = &test->reductions[which];
    struct mill_entry entry = { 0 };
    struct mill_file_share share = test->shares[which];
    mill_put(sources, "share",
             json_pack("[IIbb]", (json_int_t)share.row, (json_int_t)share.rows, share.rows_differ,
                       share.numbers_tests));
    struct mill_notes notes = { 0 };
    enum mill_status status = MILL_OK;
    reduction->is_reused = mill_cache_find(test->cache, sources, &entry);
    if (reduction->is_reused) {
        kind->take(&entry, test);
        mill_entry_take_notes(&entry, &notes);
        status = entry.bytes.failed ? MILL_FAIL_MEMORY(err) : MILL_OK;
    } else {
        status = kind->measure(test, path, &notes, err);
    }
    if (status == MILL_OK && !reduction->is_reused) {
        struct mill_error ignored;
        kind->add(&entry, test);
        mill_entry_add_notes(&entry, &notes);
        reduction->is_unsaved = mill_cache_store(test->cache, &entry, &ignored) != MILL_OK;
    }
    if (status == MILL_OK)
        memcpy(reduction->name, entry.name, sizeof reduction->name);
    mill_notes_add_all(&test->notes, "", &notes);
    mill_notes_free(&notes);
    mill_text_free(&entry.bytes);
    return status;
}

enum mill_status mill_test_measure_forces(struct mill_test *test, struct mill_error *err)
{
    if (!test->cache)
        return measure_forces(test, test->path, &test->notes, err);
    return reduce(test, MILL_OF_FORCES, test->path, describe_sources(test, test->path, test->sha256), err);
}

enum mill_status mill_test_measure_power(struct mill_test *test, const char *path, struct mill_error *err)
{
    if (!test->cache)
        return measure_power(test, path, &test->notes, err);
    json_t *sources = describe_sources(test, path, test->power.sha256);
    mill_put_flag(sources, "has_other_file", has_other_file(test));
    mill_put_text(sources, "idle", mill_text_of(&test->conditions, MILL_KEY_IDLE));
    return reduce(test, MILL_OF_POWER, path, sources, err);
}
