/* Each setting of the search, tried on rows of blocks that lie on both sides of it. The rows are made by
 * hand, so what they hold is known. */
#include <stddef.h>

#include "analyze/cuts/bursts.h"
#include "analyze/cuts/zero_windows.h"
#include "analyze/forces/blocks.h"
#include "tests/suites.h"

enum { BLOCKS_MAX = 4000, PIECES_MAX = 8 };

/* `wobble` moves the blocks down, not at all and up in turn, which gives them a scatter of 1.48 times it. */
struct piece {
    double blocks, level, wobble, ripple, rise;
};

struct row {
    struct mill_levels levels;
    struct mill_level level[BLOCKS_MAX];
    struct mill_span span[BLOCKS_MAX];
};

struct trial {
    struct mill_cut_settings settings;
    double block_s;
    struct row row;
};

static const struct mill_levels *make_row(struct trial *trial, const struct piece pieces[PIECES_MAX])
{
    struct row *row = &trial->row;
    row->levels = (struct mill_levels){ .block_s = trial->block_s, .level = row->level, .span = row->span };
    for (const struct piece *piece = pieces; piece < pieces + PIECES_MAX; piece++) {
        for (size_t i = 0; (double)i < round(piece->blocks); i++) {
            size_t at = row->levels.count;
            ck_assert_uint_lt(at, BLOCKS_MAX);
            double level = piece->level + piece->wobble * ((double)(at % 3) - 1) +
                           piece->rise * (double)i / piece->blocks;
            mill_levels_add(&row->levels, (struct mill_span){ at, at + 1 },
                            (struct mill_level){ { level, 0, 0, piece->ripple } });
        }
    }
    return &row->levels;
}

struct found {
    size_t rests, airs, cuts;
    struct mill_cut_window first;
};

static struct found search(struct trial *trial, const struct piece pieces[PIECES_MAX])
{
    const struct mill_levels *levels = make_row(trial, pieces);
    struct mill_pass_search search = { levels, &trial->settings, .place = { 0, levels->count } };
    struct mill_rests rests;
    struct mill_cut_windows windows = { 0 };
    ASSERT_OK(mill_rests_find(levels, &trial->settings, &rests, &fault));
    ASSERT_OK(mill_air_find(&search, &rests, NULL, 0, &fault));
    ASSERT_OK(mill_passes_find(&search, &windows, &fault));
    struct found found = { .rests = rests.count, .airs = search.air.count, .cuts = windows.count };
    if (windows.count > 0)
        found.first = windows.cut[0];
    mill_cut_windows_free(&windows);
    free(rests.rest);
    free(search.air.run);
    return found;
}

#define SEARCH(trial, ...) search(trial, (const struct piece[PIECES_MAX]){ __VA_ARGS__ })
#define AIR                                                                                                  \
    {                                                                                                        \
        .blocks = 200, .wobble = 0.01                                                                        \
    }

static bool is_clear(struct found found)
{
    return found.cuts == 1 && found.first.standing == MILL_CLEAR;
}

/* Each of these says whether `value` is over its setting, as the search sees it. */

static bool keeps_burst(struct trial *trial, size_t blocks, double height)
{
    const struct mill_levels *levels =
        make_row(trial, (const struct piece[PIECES_MAX]){ { .blocks = 2000 } });
    struct mill_extremes extremes[BLOCKS_MAX];
    bool is_burst[BLOCKS_MAX] = { false };
    for (size_t i = 0; i < levels->count; i++)
        extremes[i] = (struct mill_extremes){ 0, i >= 1000 && i < 1000 + blocks ? height : 1 };
    mill_bursts_mark(levels, extremes, 0, &trial->settings, is_burst);
    return !is_burst[1000];
}

static bool outlasts_a_burst(struct trial *trial, double value)
{
    return keeps_burst(trial, (size_t)round(value / trial->block_s), 100);
}

static bool leaves_the_fences(struct trial *trial, double value)
{
    return !keeps_burst(trial, 1, 1 + value);
}

/* A step of d between two halves of n blocks in all, with a variance v, gains n log(1 + d^2 / 16 v) over one
 * straight line. The wobble and its second differences make v about 1.4 times its square. */
static bool pays_for_a_change(struct trial *trial, double value)
{
    double step = sqrt(16 * 1.4 * (exp(value * log(601) / 600) - 1));
    trial->settings.rest_share = INFINITY;
    return SEARCH(trial, { .blocks = 300, .wobble = 1 }, { 300, step, .wobble = 1 }).rests > 1;
}

static bool is_a_ramp(struct trial *trial, double value)
{
    double blocks = 1.5 / trial->block_s;
    return SEARCH(trial, AIR, { blocks, 100, 0.01, .rise = 100 * value },
                  { 200, 100 + 100 * value + 1, .wobble = 0.01 })
               .rests == 2;
}

static bool is_another_level(struct trial *trial, double value)
{
    struct found found = SEARCH(trial, { .blocks = 900, .wobble = 1 }, { 900, value, .wobble = 1 });
    return found.airs == 1 && found.first.whole.end == 1800;
}

/* Between two cuts, a rest that does not creep back is a level of their pass. */
static bool is_more_than_creep(struct trial *trial, double value)
{
    struct piece cut = { 200, 100, .wobble = 0.01 };
    return SEARCH(trial, AIR, cut, { 200, 100 * value, .wobble = 0.01 }, cut, AIR).airs == 2;
}

static bool has_not_come_back(struct trial *trial, double value)
{
    return SEARCH(trial, AIR, { 200, 100, .wobble = 0.01 }, { 200, 100 * value, .wobble = 0.01 }).airs == 1;
}

static bool is_livelier_than_air(struct trial *trial, double value)
{
    return is_clear(SEARCH(trial, { 200, 0, 0.01, .ripple = 1 }, { 200, 100, 0.01, .ripple = value }));
}

static bool is_beyond_the_zero(struct trial *trial, double value)
{
    struct piece air = { .blocks = 1500, .wobble = 0.01 };
    struct mill_span used = SEARCH(trial, air, { 200, 100, .wobble = 0.01 }, air).first.air[MILL_BEFORE].span;
    return value > (double)(used.end - used.first) * trial->block_s;
}

static bool stands_clear(struct trial *trial, double value)
{
    struct piece air = { .blocks = 300, .wobble = 1 };
    trial->settings.same_scatters = 1;
    return is_clear(SEARCH(trial, air, { 300, 1.48 * value, .wobble = 0.01 }, air));
}

static bool outlasts_a_push(struct trial *trial, double value)
{
    return is_clear(SEARCH(trial, AIR, { value / trial->block_s, 100, .wobble = 0.01 }, AIR));
}

static bool lasts_as_a_level(struct trial *trial, double value)
{
    return SEARCH(trial, AIR, { 400, 100, .wobble = 0.01 }, { value / trial->block_s, 150, .wobble = 0.01 },
                  AIR)
               .cuts == 2;
}

static bool steps_out_of_the_scatter(struct trial *trial, double value)
{
    return SEARCH(trial, AIR, { 600, 100, .wobble = 2 }, { 600, 100 + 2 * 1.48 * value, .wobble = 2 }, AIR)
               .cuts == 2;
}

static bool steps_by_enough(struct trial *trial, double value)
{
    return SEARCH(trial, AIR, { 400, 100, .wobble = 0.01 }, { 400, 100 - 100 * value, .wobble = 0.01 }, AIR)
               .cuts == 2;
}

static bool is_no_way_out(struct trial *trial, double value)
{
    return SEARCH(trial, AIR, { 400, 100, .wobble = 0.01 }, { 300, 100 * value, .wobble = 0.01 }, AIR).cuts ==
           2;
}

/* The first and the last fifth of a slope are four fifths of its rise apart. */
static bool swells(struct trial *trial, double value)
{
    double rise = 100 * value / 0.8;
    return !SEARCH(trial, AIR, { 400, 100 - rise / 2, 0.01, .rise = rise }, AIR).first.is_steady;
}

static bool changes_the_reading(struct trial *trial, double value)
{
    struct piece idle = { 200, 100, .wobble = 0.01 };
    return is_clear(SEARCH(trial, idle, { 200, 100 + 100 * value, .wobble = 0.01 }, idle));
}

static bool outlasts_a_block(struct trial *trial, double value)
{
    enum { BINS = 10000 };
    struct mill_bin *bins = calloc(BINS, sizeof *bins);
    ck_assert_ptr_nonnull(bins);
    for (size_t i = 0; i < BINS; i++)
        bins[i] = (struct mill_bin){ 2, 0, 1, -1, 1 };
    struct mill_overview overview = { 1, BINS, { 0, 2 * (uint64_t)BINS }, 2, bins };
    struct mill_force_blocks blocks;
    ASSERT_OK(mill_force_blocks_measure(&overview, 2000, NAN, &trial->settings, &blocks, &fault));
    double block_s = blocks.levels.block_s;
    mill_force_blocks_free(&blocks);
    free(bins);
    return value > block_s;
}

#define FORCE(name) &mill_force_cut_settings, 0.01, #name, offsetof(struct mill_cut_settings, name)
#define POWER(name) &mill_power_cut_settings, 0.1, #name, offsetof(struct mill_cut_settings, name)

/* The values are those that docs/forces.md gives. */
static const struct {
    const struct mill_cut_settings *settings;
    double block_s;
    const char *name;
    size_t offset;
    double value;
    bool (*is_over)(struct trial *trial, double value);
} settings[] = {
    { FORCE(block_s), 0.02, outlasts_a_block },
    { FORCE(burst_s), 0.12, outlasts_a_burst },
    { FORCE(burst_ranges), 2, leaves_the_fences },
    { FORCE(change_penalty), 3, pays_for_a_change },
    { FORCE(rest_share), 0.25, is_a_ramp },
    { FORCE(same_scatters), 3, is_another_level },
    { FORCE(creep_share), 0.05, is_more_than_creep },
    { FORCE(return_share), 0.5, has_not_come_back },
    { FORCE(calm_ratio), 1.5, is_livelier_than_air },
    { FORCE(air_s), 2, is_beyond_the_zero },
    { FORCE(cut_scatters), 5, stands_clear },
    { FORCE(cut_s), 0.2, outlasts_a_push },
    { FORCE(level_s), 0.5, lasts_as_a_level },
    { FORCE(step_scatters), 5, steps_out_of_the_scatter },
    { FORCE(step_share), 0.05, steps_by_enough },
    { FORCE(minor_share), 0.25, is_no_way_out },
    { FORCE(swell_share), 0.4, swells },
    { POWER(block_s), 0.05, outlasts_a_block },
    { POWER(burst_s), 2, outlasts_a_burst },
    { POWER(air_s), 10, is_beyond_the_zero },
    { POWER(cut_s), 1, outlasts_a_push },
    { POWER(level_s), 3, lasts_as_a_level },
    { POWER(reading_share), 0.015, changes_the_reading },
};

static bool is_over(size_t index, double setting_factor, double value_factor)
{
    struct trial *trial = calloc(1, sizeof *trial);
    ck_assert_ptr_nonnull(trial);
    trial->settings = *settings[index].settings;
    trial->block_s = settings[index].block_s;
    *(double *)((char *)&trial->settings + settings[index].offset) *= setting_factor;
    bool over = settings[index].is_over(trial, value_factor * settings[index].value);
    free(trial);
    return over;
}

START_TEST(each_setting_parts_what_lies_under_it_from_what_lies_over)
{
    size_t index = (size_t)_i;
    const char *name = settings[index].name;
    ck_assert_msg(!is_over(index, 1, 0.72), "%s acts too low", name);
    ck_assert_msg(is_over(index, 1, 1.4), "%s acts too high", name);
    ck_assert_msg(is_over(index, 0.5, 0.72), "half of %s changes nothing", name);
    ck_assert_msg(!is_over(index, 2, 1.4), "twice %s changes nothing", name);
}
END_TEST

START_TEST(only_a_force_may_fall_in_a_cut)
{
    struct trial *trial = calloc(1, sizeof *trial);
    ck_assert_ptr_nonnull(trial);
    struct piece air = { 200, 100, 0.01, .ripple = 1 };
    struct piece lower = { 200, 20, 0.01, .ripple = 10 };
    trial->block_s = 0.1;
    trial->settings = mill_force_cut_settings;
    ASSERT_NEAR(SEARCH(trial, air, lower, air).first.load.part[0], -80, 0.02);
    trial->settings = mill_power_cut_settings;
    ASSERT_NEAR(SEARCH(trial, air, lower, air).first.load.part[0], 80, 0.02);
    free(trial);
}
END_TEST

/* The method has no scale: any unit, offset and sign give the same windows. */
START_TEST(windows_do_not_depend_on_the_unit_or_the_offset)
{
    struct trial *trial = calloc(1, sizeof *trial);
    ck_assert_ptr_nonnull(trial);
    trial->settings = mill_force_cut_settings;
    trial->block_s = 0.02;
    for (int round = 0; round < 50; round++) {
        double unit = (round % 2 ? -1 : 1) * exp(random_between(-12, 12));
        double offset = unit * random_between(-300, 300);
        double before = floor(random_between(20, 200));
        double cut = floor(random_between(40, 400));
        struct piece air = { before, offset, 0.3 * unit, .ripple = fabs(unit) };
        struct found found =
            SEARCH(trial, air, { cut, offset + 100 * unit, unit, .ripple = 30 * fabs(unit) }, air);
        ck_assert(is_clear(found));
        ASSERT_NEAR((double)found.first.whole.first, before, 0);
        ASSERT_NEAR((double)found.first.whole.end, before + cut, 0);
        ASSERT_PERCENT(found.first.load.part[0], 100 * unit, 0.5);
    }
    free(trial);
}
END_TEST

void add_cut_settings_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "cut settings");
    ADD_LOOP(tests, each_setting_parts_what_lies_under_it_from_what_lies_over, settings);
    ADD_TESTS(tests, only_a_force_may_fall_in_a_cut, windows_do_not_depend_on_the_unit_or_the_offset);
}
