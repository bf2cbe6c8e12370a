#include "recipes/keys/cut_choice.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

static int by_start(const void *first, const void *second)
{
    double difference =
        ((const struct mill_interval *)first)->start_s - ((const struct mill_interval *)second)->start_s;
    return (difference > 0) - (difference < 0);
}

/* A comma after the pair parts it from the next. */
static bool parse_interval(char *word, struct mill_interval *interval)
{
    if (mill_ends_with(word, ","))
        word[strlen(word) - 1] = '\0';
    char *colon = strchr(word, ':');
    if (!colon)
        return false;
    *colon = '\0';
    return mill_number_parse_either(word, &interval->start_s) &&
           mill_number_parse_either(colon + 1, &interval->end_s) && interval->start_s < interval->end_s;
}

static enum mill_status read_zero_windows(const char *text, struct mill_cut_choice *choice,
                                          struct mill_error *err)
{
    char word[2 * MILL_NUMBER_TEXT_MAX];
    for (const char *list = text; mill_next_word(&list, word, sizeof word); choice->zero_count++) {
        if (choice->zero_count == MILL_ZERO_WINDOWS_MAX)
            return MILL_FAIL(err, MILL_EDATA, "zero_windows has over %d stretches; give those beside the cut",
                             MILL_ZERO_WINDOWS_MAX);
        if (!parse_interval(word, &choice->zero[choice->zero_count]))
            return MILL_FAIL(
                err, MILL_EDATA,
                "zero_windows is '%.80s'; write each stretch as START:END in seconds, with spaces "
                "between them, such as 0:1.5 9:10",
                text);
    }
    qsort(choice->zero, choice->zero_count, sizeof *choice->zero, by_start);
    return MILL_OK;
}

static struct mill_interval interval_of(const struct mill_conditions *conditions, enum mill_key_id from,
                                        enum mill_key_id to)
{
    return (struct mill_interval){ mill_number_of(conditions, from), mill_number_of(conditions, to) };
}

static size_t number_of(const struct mill_conditions *conditions, enum mill_key_id key)
{
    return mill_has(conditions, key) ? (size_t)mill_number_of(conditions, key) : 0;
}

enum mill_status mill_cut_choice_of(const struct mill_conditions *conditions, struct mill_cut_choice *choice,
                                    struct mill_notes *notes, struct mill_error *err)
{
    *choice =
        (struct mill_cut_choice){ .place = interval_of(conditions, MILL_KEY_FROM, MILL_KEY_TO),
                                  .steady = interval_of(conditions, MILL_KEY_STEADY_FROM, MILL_KEY_STEADY_TO),
                                  .number = number_of(conditions, MILL_KEY_CUT) };
    if (mill_has(conditions, MILL_KEY_STEADY_FROM) != mill_has(conditions, MILL_KEY_STEADY_TO))
        return MILL_FAIL(
            err, MILL_EDATA,
            "steady_from and steady_to are the two ends of one window; give both, or use from and to");
    if (choice->steady.start_s >= choice->steady.end_s)
        return MILL_FAIL(err, MILL_EDATA, "steady_from (%g s) is not before steady_to (%g s); swap them",
                         choice->steady.start_s, choice->steady.end_s);
    if (mill_interval_is_given(choice->steady) &&
        (mill_interval_is_given(choice->place) || choice->number > 0)) {
        mill_note(notes, MILL_NOTE_KEY_NOT_USED,
                  "steady_from and steady_to give the window, so cut, from and to are not used");
        choice->place = (struct mill_interval){ NAN, NAN };
        choice->number = 0;
    }
    return read_zero_windows(mill_text_of(conditions, MILL_KEY_ZERO_WINDOWS), choice, err);
}

enum mill_status mill_power_choice_of(const struct mill_conditions *conditions, bool has_other_file,
                                      struct mill_cut_choice *choice, struct mill_notes *notes,
                                      struct mill_error *err)
{
    const struct mill_interval none = { NAN, NAN };
    *choice = (struct mill_cut_choice){ .place = none, .steady = none };
    if (!has_other_file)
        MILL_TRY(mill_cut_choice_of(conditions, choice, notes, err));
    struct mill_interval own = interval_of(conditions, MILL_KEY_POWER_FROM, MILL_KEY_POWER_TO);
    if (mill_interval_is_given(own) || mill_has(conditions, MILL_KEY_POWER_CUT)) {
        choice->steady = none;
        choice->number = number_of(conditions, MILL_KEY_POWER_CUT);
    }
    if (!isnan(own.start_s))
        choice->place.start_s = own.start_s;
    if (!isnan(own.end_s))
        choice->place.end_s = own.end_s;
    return MILL_OK;
}
