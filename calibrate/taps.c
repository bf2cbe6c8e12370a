#include "calibrate/taps.h"

#include <math.h>
#include <stdlib.h>

#include "analyze/signal/clipping.h"
#include "analyze/signal/fft.h"
#include "analyze/signal/overview.h"

/* The window holds a tap's ringing, and a tenth of it lies ahead of the tap. */
#define WINDOW_S 0.16
#define TRIGGER_SHARE 0.2
#define COHERENT 0.9
#define USABLE_ERROR 0.1

enum { CHANNELS = 1 + MILL_RESPONSE_AXES, WINDOW_MAX = 1 << 18, TAPS_ADVISED = 3 };

struct job {
    struct mill_taps *taps;
    const struct mill_selection *selection;
    struct mill_notes *notes;
    double rest, trigger;
    double *frames, *values;
    double complex *bins[2];
    struct mill_clip_watch tops[2];
};

static size_t count_points(const struct mill_taps *taps)
{
    return taps->window / 2 < MILL_RESPONSE_POINTS_MAX ? taps->window / 2 : MILL_RESPONSE_POINTS_MAX;
}

/* Copies a channel less its level before the tap, and gives its impulse. The hammer rests after a tap, so its
 * noise there is left out. */
static double take_channel(const struct job *job, size_t channel)
{
    size_t window = job->taps->window;
    size_t width = job->selection->count;
    size_t quiet = window / 12;
    size_t last = channel == 0 ? 0 : window;
    double level = 0;
    double impulse = 0;
    for (size_t i = 0; i < quiet; i++)
        level += job->frames[i * width + channel] / (double)quiet;
    for (size_t i = 0; i < window && channel == 0; i++)
        last = fabs(job->frames[i * width] - level) > job->trigger / 4 ? i + window / 25 : last;
    for (size_t i = 0; i < window; i++) {
        job->values[i] = i >= quiet && i < last ? job->frames[i * width + channel] - level : 0;
        /* Weighted down towards the end, where drift would swamp it. */
        impulse +=
            job->values[i] * pow(cos(M_PI / 2 * fmin(1, fabs((double)i / (double)window - 0.1) * 8)), 2);
    }
    return impulse;
}

static void add_tap(struct job *job)
{
    size_t struck = 1;
    double most = 0;
    for (size_t channel = 0; channel < job->selection->count; channel++) {
        double impulse = fabs(take_channel(job, channel));
        if (isnan(impulse)) {
            mill_note(job->notes, MILL_NOTE_GAPS, "a tap has lost samples and is left out");
            return;
        }
        struck = channel > 0 && impulse > most ? channel : struck;
        most = channel > 0 ? fmax(most, impulse) : 0;
    }
    for (size_t side = 0; side < 2; side++) {
        size_t channel = side * struck;
        take_channel(job, channel);
        for (size_t i = 0; i < job->taps->window; i++)
            mill_clip_watch_add(&job->tops[side], fabs(job->frames[i * job->selection->count + channel]));
        mill_fft_forward(job->values, job->taps->window, job->bins[side]);
    }
    struct mill_tap_sums *sums = &job->taps->sums[struck - 1];
    mill_format(job->taps->response.axis[struck - 1].channel, MILL_CHANNEL_NAME_MAX, "%s",
                mill_selection_channel(job->selection, struck)->name);
    sums->taps++;
    for (size_t i = 0; i < count_points(job->taps); i++) {
        sums->hammer[i] += mill_power(job->bins[0][i]);
        sums->reading[i] += mill_power(job->bins[1][i]);
        sums->cross[i] += conj(job->bins[0][i]) * job->bins[1][i];
    }
}

/* A record of one tap may start just before it and end soon after, so the window is filled up with its first
 * and last frame. */
static enum mill_status read_window(struct job *job, uint64_t tap, struct mill_error *err)
{
    size_t window = job->taps->window;
    size_t width = job->selection->count;
    size_t missing = tap < window / 10 ? window / 10 - (size_t)tap : 0;
    uint64_t first = tap + missing - window / 10;
    size_t count =
        (size_t)fmin((double)(window - missing), (double)(job->selection->recording->frames - first));
    MILL_TRY(mill_selection_read(job->selection, first, count, job->frames + missing * width, err));
    for (size_t i = 0; i < window * width; i++) {
        if (i < missing * width || i >= (missing + count) * width)
            job->frames[i] = job->frames[missing * width + i % width];
    }
    return MILL_OK;
}

static enum mill_status find_taps(struct job *job, struct mill_error *err)
{
    uint64_t frames = job->selection->recording->frames;
    size_t window = job->taps->window;
    for (uint64_t first = 0; first < frames;) {
        size_t count = (size_t)fmin((double)window, (double)(frames - first));
        size_t at = 0;
        MILL_TRY(mill_selection_read(job->selection, first, count, job->frames, err));
        while (at < count && !(fabs(job->frames[at * job->selection->count] - job->rest) > job->trigger))
            at++;
        first += at;
        if (at == count)
            continue;
        MILL_TRY(read_window(job, first, err));
        add_tap(job);
        first += window * 9 / 10;
    }
    if (mill_clip_watch_is_clipped(&job->tops[0]) || mill_clip_watch_is_clipped(&job->tops[1]))
        mill_note(job->notes, MILL_NOTE_TAP_CLIPPED,
                  "a tap is clipped, which spoils the response; tap more lightly");
    return MILL_OK;
}

enum mill_status mill_taps_add(struct mill_taps *taps, const struct mill_selection *selection,
                               struct mill_notes *notes, struct mill_error *err)
{
    const struct mill_recording *recording = selection->recording;
    MILL_TRY(mill_recording_require_rate(recording, err));
    if (taps->window > 0 && fabs(recording->rate_hz / taps->rate_hz - 1) > 1e-4)
        return MILL_FAIL(err, MILL_EDATA, "%s: its rate is not that of the first file; record all taps alike",
                         recording->path);
    taps->rate_hz = recording->rate_hz;
    taps->window = 2 * (size_t)fmin(WINDOW_MAX / 2.0, fmax(64, round(WINDOW_S * recording->rate_hz / 2)));
    taps->response.simulated |= recording->simulated;

    struct mill_overview overview;
    MILL_TRY(mill_overview_scan(selection, (struct mill_span){ 0, recording->frames }, 1, &overview, err));
    struct mill_bin hammer = mill_overview_pool(&overview, 0, 0, (double)recording->frames);
    mill_overview_free(&overview);
    double peak = fmax(hammer.max - hammer.mean, hammer.mean - hammer.min);
    if (!(peak > 6 * sqrt(hammer.variance)))
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: no tap stands out of channel %s; name the hammer's with --hammer, and record "
                         "some rest after each tap",
                         recording->path, mill_selection_channel(selection, 0)->name);

    struct job job = { taps,
                       selection,
                       notes,
                       hammer.mean,
                       TRIGGER_SHARE * peak,
                       .frames = calloc((CHANNELS + 1) * taps->window, sizeof(double)),
                       .bins = { calloc(taps->window + 2, sizeof(double complex)) } };
    enum mill_status status = job.frames && job.bins[0] ? MILL_OK : MILL_FAIL_MEMORY(err);
    if (status == MILL_OK) {
        job.values = job.frames + CHANNELS * taps->window;
        job.bins[1] = job.bins[0] + taps->window / 2 + 1;
        status = find_taps(&job, err);
    }
    free(job.frames);
    free(job.bins[0]);
    return status;
}

/* Over a bin and its neighbours, so that one tap shows its noise too. */
static double coherence_at(const struct mill_tap_sums *sums, size_t bin, size_t points)
{
    size_t reach = sums->taps < TAPS_ADVISED ? 2 : 0;
    double complex cross = 0;
    double hammer = 0;
    double reading = 0;
    for (size_t i = bin > reach ? bin - reach : 0; i <= bin + reach && i < points; i++) {
        cross += sums->cross[i];
        hammer += sums->hammer[i];
        reading += sums->reading[i];
    }
    return hammer * reading > 0 ? fmin(1, mill_power(cross) / (hammer * reading)) : 0;
}

/* Gives the gain at rest, from the bins just above those that drift spoils. */
static double estimate(const struct mill_taps *taps, const struct mill_tap_sums *sums,
                       struct mill_axis_response *axis)
{
    double cross = 0;
    double hammer = 0;
    for (size_t i = 2; i <= 10; i++) {
        cross += creal(sums->cross[i]);
        hammer += sums->hammer[i];
    }
    axis->points = count_points(taps);
    axis->step_hz = taps->rate_hz / (double)taps->window;
    for (size_t i = 0; i < axis->points; i++) {
        bool is_known = i >= 2 && fabs(cross) * sums->hammer[i] > 0;
        axis->gain[i] = is_known ? sums->cross[i] / sums->hammer[i] * hammer / cross : 1;
        axis->coherence[i] = is_known ? coherence_at(sums, i, axis->points) : i < 2;
    }
    return cross / hammer;
}

/* The frequency up to which the taps are coherent and the gain is within an error, each as the mean of five
 * bins. */
static double good_up_to_hz(const struct mill_axis_response *axis, double gain_error)
{
    size_t bin = 2;
    for (; bin + 3 < axis->points; bin++) {
        double coherence = 0;
        double gain = 0;
        for (size_t i = bin - 2; i <= bin + 2; i++) {
            coherence += axis->coherence[i] / 5;
            gain += cabs(axis->gain[i]) / 5;
        }
        if (coherence < COHERENT || fabs(gain - 1) > gain_error)
            break;
    }
    return round(((double)bin - 0.5) * axis->step_hz);
}

static void review_axis(struct mill_axis_review *review, struct mill_taps *taps, size_t index,
                        struct mill_notes *notes)
{
    struct mill_axis_response *axis = &taps->response.axis[index];
    double static_gain = estimate(taps, &taps->sums[index], axis);
    double coherent_hz = good_up_to_hz(axis, INFINITY);
    size_t peak = 0;
    for (size_t i = 0; (double)i * axis->step_hz < coherent_hz; i++)
        peak = cabs(axis->gain[i]) > cabs(axis->gain[peak]) ? i : peak;
    bool resonates = cabs(axis->gain[peak]) > 2 && ((double)peak + 3) * axis->step_hz < coherent_hz;

    *review = (struct mill_axis_review){
        .taps = taps->sums[index].taps,
        .static_gain = static_gain,
        .peak_gain = cabs(axis->gain[peak]),
        .natural_frequency_hz = resonates ? (double)peak * axis->step_hz : NAN,
        .usable_bandwidth_hz = good_up_to_hz(axis, USABLE_ERROR),
        .coherent_to_hz = coherent_hz,
    };
    if (taps->sums[index].taps < TAPS_ADVISED)
        mill_note(notes, MILL_NOTE_FEW_TAPS,
                  "channel %s has under %d taps, so its coherence is rough; tap five times", axis->channel,
                  TAPS_ADVISED);
    if (!(fabs(fabs(static_gain) - 1) < USABLE_ERROR))
        mill_note(notes, MILL_NOTE_STATIC_GAIN_DIFFERS,
                  "at rest channel %s reads %.3g times the hammer, which is not compensated; check both "
                  "scales and the tap's direction",
                  axis->channel, static_gain);
    if (!resonates)
        mill_note(notes, MILL_NOTE_NO_RESONANCE,
                  "channel %s shows no resonance up to %.0f Hz, where the taps cease to be coherent; a "
                  "harder tip reaches higher",
                  axis->channel, coherent_hz);
}

size_t mill_taps_finish(struct mill_taps *taps, struct mill_axis_review review[MILL_RESPONSE_AXES],
                        struct mill_notes *notes)
{
    size_t tapped = 0;
    for (size_t i = 0; i < MILL_RESPONSE_AXES; i++) {
        review[i] = (struct mill_axis_review){ 0 };
        if (taps->sums[i].taps == 0)
            continue;
        review_axis(&review[i], taps, i, notes);
        tapped++;
    }
    return tapped;
}
