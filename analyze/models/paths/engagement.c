#include "analyze/models/paths/engagement.h"

#include <math.h>
#include <stdlib.h>

#include "base/memo.h"

enum { PLACES = 1024, OLD_PLACES_MAX = 1 << 16, SCAN_STEPS = 128, HALVINGS = 14, CHIP_ANGLES = 32 };

struct point {
    double x_mm, y_mm;
};

/* What one earlier place covers of the circle's front half, as values of -cos(angle), which rise with the
 * angle. */
struct cover {
    double low, high;
};

/* Older cycles thinly, then the last one and this one at PLACES points each. */
struct history {
    const struct mill_path *path;
    struct point *points;
    struct cover *covers;
    size_t before_this_cycle;
};

static struct point point_at(const struct mill_path *path, double along_mm)
{
    struct mill_place place = mill_path_at(path, along_mm);
    return (struct point){ place.x_mm, place.y_mm };
}

/* The last cycle shapes the boundary. Older ones only have to fill the middle of a wide loop, and
 * the walls. */
static enum mill_status remember(struct history *history, struct mill_error *err)
{
    const struct mill_path *path = history->path;
    double stride = fmax(1, floor(path->radius_mm / path->step_mm));
    double reach_mm = 2 * (path->half_length_mm + path->radius_mm) + path->straight_mm[MILL_ENTRY_WALL];
    double old_cycles = ceil(reach_mm / (stride * path->step_mm));
    double per_cycle = ceil(4 * path->length_mm / path->radius_mm);
    if (old_cycles * per_cycle > OLD_PLACES_MAX || path->length_mm > PLACES * path->radius_mm / 8)
        return MILL_FAIL(err, MILL_EDATA,
                         "the loop is over 60 diameters long; check slot_width, aspect, linear and diameter");
    size_t capacity = (size_t)(old_cycles * per_cycle) + 2 * PLACES;
    history->points = calloc(capacity, sizeof *history->points);
    history->covers = calloc(capacity, sizeof *history->covers);
    if (!history->points || !history->covers)
        return MILL_FAIL_MEMORY(err);
    size_t count = 0;
    for (int cycle = 1; cycle <= (int)old_cycles; cycle++) {
        for (int i = 0; i < (int)per_cycle; i++)
            history->points[count++] = point_at(path, (i / per_cycle - 1 - cycle * stride) * path->length_mm);
    }
    history->before_this_cycle = count + PLACES;
    for (int i = -PLACES; i < PLACES; i++)
        history->points[count++] = point_at(path, i * path->length_mm / PLACES);
    return MILL_OK;
}

/* `ahead` and `right` place the earlier centre, in radii. False if it covers none of the front half. */
static bool find_cover(double ahead, double right, struct cover *cover)
{
    double square = ahead * ahead + right * right;
    if (square >= 4 || square < 1e-18)
        return false;
    double half_chord = sqrt(1 / square - 0.25);
    /* The covered arc runs clockwise from the first crossing of the circles to the second. */
    bool first_is_ahead = ahead / 2 + half_chord * right > 0;
    bool second_is_ahead = ahead / 2 - half_chord * right > 0;
    cover->low = first_is_ahead ? right / 2 - half_chord * ahead : -1;
    cover->high = second_is_ahead ? right / 2 + half_chord * ahead : 1;
    return first_is_ahead || second_is_ahead;
}

/* Material is one arc, so covers are worn away from its two ends. */
static struct cover wear_away(const struct cover *covers, size_t count)
{
    struct cover left = { -1, 1 };
    for (bool changed = true, backwards = false; changed && left.low < left.high; backwards = !backwards) {
        changed = false;
        for (size_t i = 0; i < count; i++) {
            struct cover cover = covers[backwards ? count - 1 - i : i];
            bool at_low = cover.low <= left.low && cover.high > left.low;
            bool at_high = cover.high >= left.high && cover.low < left.high;
            left.low = at_low ? cover.high : left.low;
            left.high = at_high ? cover.low : left.high;
            changed |= at_low || at_high;
        }
    }
    return left;
}

static struct mill_contact contact_at(const struct history *history, double along_mm)
{
    const struct mill_path *path = history->path;
    struct mill_place place = mill_path_at(path, along_mm);
    double spacing_mm = path->length_mm / PLACES;
    double forward_x = cos(place.heading_rad) / path->radius_mm;
    double forward_y = sin(place.heading_rad) / path->radius_mm;
    /* The nearest earlier point lies right behind, where its cover is all rounding. */
    size_t earlier = history->before_this_cycle + (size_t)fmin(PLACES, fmax(0, along_mm / spacing_mm));
    size_t count = 0;
    for (size_t i = 0; i < earlier; i++) {
        double x_mm = history->points[i].x_mm - place.x_mm;
        double y_mm = history->points[i].y_mm - place.y_mm;
        count += find_cover(x_mm * forward_x + y_mm * forward_y, x_mm * forward_y - y_mm * forward_x,
                            &history->covers[count]);
    }
    struct cover left = wear_away(history->covers, count);
    struct mill_contact contact = { place.heading_rad, acos(fmax(-1, fmin(1, -left.low))),
                                    acos(fmax(-1, fmin(1, -left.high))) };
    /* Along a finished wall, slivers stand between the remembered points. */
    if (contact.exit_rad - contact.entry_rad < 1.1 * spacing_mm / path->radius_mm)
        contact.entry_rad = contact.exit_rad = path->side < 0 ? M_PI : 0;
    return contact;
}

static bool is_cutting(const struct history *history, double along_mm)
{
    struct mill_contact contact = contact_at(history, along_mm);
    return contact.exit_rad > contact.entry_rad;
}

/* Gives a place that still cuts, as near as can be to the air. */
static double find_edge(const struct history *history, double cutting_mm, double air_mm)
{
    for (int i = 0; i < HALVINGS; i++) {
        double middle_mm = (cutting_mm + air_mm) / 2;
        *(is_cutting(history, middle_mm) ? &cutting_mm : &air_mm) = middle_mm;
    }
    return cutting_mm;
}

static void trace(const struct history *history, struct mill_engagement *engagement)
{
    double scan_mm = history->path->length_mm / SCAN_STEPS;
    int first = 0;
    int last = SCAN_STEPS;
    while (first < last && !is_cutting(history, first * scan_mm))
        first++;
    while (last > first && !is_cutting(history, last * scan_mm))
        last--;
    engagement->start_mm = find_edge(history, first * scan_mm, fmax(0, first - 1) * scan_mm);
    engagement->cutting_mm =
        find_edge(history, last * scan_mm, fmin(SCAN_STEPS, last + 1) * scan_mm) - engagement->start_mm;
    double step_mm = engagement->cutting_mm / MILL_CONTACTS;
    double widest_rad = 0;
    for (size_t i = 0; i <= MILL_CONTACTS; i++) {
        struct mill_contact contact = contact_at(history, engagement->start_mm + (double)i * step_mm);
        engagement->contacts[i] = contact;
        engagement->air_mm += contact.exit_rad == contact.entry_rad && i % MILL_CONTACTS != 0 ? step_mm : 0;
        if (contact.exit_rad - contact.entry_rad > widest_rad) {
            widest_rad = contact.exit_rad - contact.entry_rad;
            engagement->heaviest_mm = (double)i * step_mm;
        }
    }
}

enum mill_status mill_engagement_trace(const struct mill_path *path, struct mill_engagement *engagement,
                                       struct mill_error *err)
{
    struct mill_memo_key key = { "engagement", path, sizeof *path };
    if (mill_memo_find(key, engagement, sizeof *engagement))
        return MILL_OK;

    struct history history = { .path = path };
    *engagement = (struct mill_engagement){ .cycle_mm = path->timed_mm };
    enum mill_status status = remember(&history, err);
    if (status == MILL_OK)
        trace(&history, engagement);
    free(history.points);
    free(history.covers);
    MILL_TRY(status);
    if (!(engagement->cutting_mm > 0))
        return MILL_FAIL(err, MILL_EDATA,
                         "step (%g mm) is too small for the engagement to be found; raise it", path->step_mm);
    if (engagement->cycle_mm < engagement->cutting_mm * (1 - MILL_LENGTH_SLACK))
        return MILL_FAIL(err, MILL_EDATA,
                         "return_length leaves a cycle of %.4g mm, and the tool cuts for %.4g; raise it",
                         engagement->cycle_mm, engagement->cutting_mm);
    mill_memo_keep(key, engagement, sizeof *engagement);
    return MILL_OK;
}

struct mill_contact mill_engagement_at(const struct mill_engagement *engagement, double place_mm)
{
    double place = place_mm / engagement->cutting_mm * MILL_CONTACTS;
    if (!(place >= 0 && place <= MILL_CONTACTS))
        return (struct mill_contact){ 0 };
    size_t index = (size_t)fmin(place, MILL_CONTACTS - 1);
    const struct mill_contact *from = &engagement->contacts[index];
    double share = place - (double)index;
    return (struct mill_contact){
        from->heading_rad + share * (from[1].heading_rad - from->heading_rad),
        from->entry_rad + share * (from[1].entry_rad - from->entry_rad),
        from->exit_rad + share * (from[1].exit_rad - from->exit_rad),
    };
}

double mill_engagement_chip_mm(const struct mill_engagement *engagement, const struct mill_path *path,
                               double feed_per_tooth_mm, double place_mm)
{
    struct mill_contact contact = mill_engagement_at(engagement, place_mm);
    struct point now = point_at(path, engagement->start_mm + place_mm);
    struct point before = point_at(path, engagement->start_mm + place_mm - feed_per_tooth_mm);
    double thickest_mm = 0;
    for (int i = 0; i <= CHIP_ANGLES && contact.exit_rad > contact.entry_rad; i++) {
        double bearing_rad = contact.entry_rad + (contact.exit_rad - contact.entry_rad) * i / CHIP_ANGLES -
                             contact.heading_rad;
        double along_mm =
            (now.x_mm - before.x_mm) * sin(bearing_rad) + (now.y_mm - before.y_mm) * cos(bearing_rad);
        double across_mm =
            (now.x_mm - before.x_mm) * cos(bearing_rad) - (now.y_mm - before.y_mm) * sin(bearing_rad);
        thickest_mm = fmax(thickest_mm, path->radius_mm + along_mm -
                                            sqrt(path->radius_mm * path->radius_mm - across_mm * across_mm));
    }
    return thickest_mm;
}
