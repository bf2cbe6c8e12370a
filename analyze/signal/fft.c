#include "analyze/signal/fft.h"

#include <fftw3.h>
#include <limits.h>
#include <pthread.h>
#include <string.h>

static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t turn_plans_made = PTHREAD_ONCE_INIT;
static fftw_plan turn_forward;
static fftw_plan turn_back;

/* FFTW's vector code needs the alignment that it planned for, so transforms run on a copy in here. */
struct turn_work {
    _Alignas(64) double values[MILL_ANGLES];
    _Alignas(64) double complex harmonics[MILL_HARMONICS];
};

static void make_turn_plans(void)
{
    struct turn_work work;
    pthread_mutex_lock(&planner);
    turn_forward = fftw_plan_dft_r2c_1d(MILL_ANGLES, work.values, work.harmonics, FFTW_ESTIMATE);
    turn_back = fftw_plan_dft_c2r_1d(MILL_ANGLES, work.harmonics, work.values, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner);
}

void mill_fft_turn_forward(const double values[MILL_ANGLES], double complex harmonics[MILL_HARMONICS])
{
    struct turn_work work;
    pthread_once(&turn_plans_made, make_turn_plans);
    memcpy(work.values, values, sizeof work.values);
    fftw_execute_dft_r2c(turn_forward, work.values, work.harmonics);
    for (size_t k = 0; k < MILL_HARMONICS; k++)
        harmonics[k] = work.harmonics[k] * (1.0 / MILL_ANGLES);
}

void mill_fft_turn_back(const double complex harmonics[MILL_HARMONICS], double values[MILL_ANGLES])
{
    struct turn_work work;
    pthread_once(&turn_plans_made, make_turn_plans);
    memcpy(work.harmonics, harmonics, sizeof work.harmonics);
    fftw_execute_dft_c2r(turn_back, work.harmonics, work.values);
    memcpy(values, work.values, sizeof work.values);
}

/* The first plan of each power of two is kept, since FFTW shares its tables of sines with later ones, and
 * those cost more than a transform. */
void mill_fft_forward(double *values, size_t length, double complex *bins)
{
    static fftw_plan kept[CHAR_BIT * sizeof length];
    pthread_mutex_lock(&planner);
    fftw_plan plan = fftw_plan_dft_r2c_1d((int)length, values, bins, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner);
    fftw_execute(plan);
    pthread_mutex_lock(&planner);
    fftw_plan *place = &kept[__builtin_ctzll(length)];
    if ((length & (length - 1)) == 0 && !*place)
        *place = plan;
    else
        fftw_destroy_plan(plan);
    pthread_mutex_unlock(&planner);
}

enum mill_status mill_fft_add_power(double *values, size_t length, double *power, struct mill_error *err)
{
    double complex *bins = fftw_alloc_complex(length / 2 + 1);
    if (!bins)
        return MILL_FAIL_MEMORY(err);
    mill_fft_forward(values, length, bins);
    for (size_t i = 0; i <= length / 2; i++)
        power[i] += mill_power(bins[i]);
    fftw_free(bins);
    return MILL_OK;
}

struct blocks {
    size_t length;
    double *values;
    double complex *bins, *kernel;
    fftw_plan forward, back;
};

/* Overlap and save, in blocks that stay in the cache. */
static void correlate_blocks(const struct blocks *blocks, const double *values, size_t count, size_t reach,
                             double *out)
{
    size_t step = blocks->length - 2 * reach;
    for (size_t first = 0; first < count; first += step) {
        size_t before = first < reach ? reach - first : 0;
        size_t taken = count - (first + before - reach);
        taken = taken < blocks->length - before ? taken : blocks->length - before;
        memset(blocks->values, 0, blocks->length * sizeof *values);
        memcpy(blocks->values + before, values + first + before - reach, taken * sizeof *values);
        fftw_execute(blocks->forward);
        for (size_t k = 0; k <= blocks->length / 2; k++) {
            double complex bin = blocks->bins[k];
            double complex weight = blocks->kernel[k];
            /* Written out, since C's product checks for infinities. */
            blocks->bins[k] = creal(bin) * creal(weight) + cimag(bin) * cimag(weight) +
                              I * (cimag(bin) * creal(weight) - creal(bin) * cimag(weight));
        }
        fftw_execute(blocks->back);
        memcpy(out + first, blocks->values, (count - first < step ? count - first : step) * sizeof *out);
    }
}

enum mill_status mill_fft_correlate(const double *values, size_t count, const double *kernel, size_t reach,
                                    double *out, struct mill_error *err)
{
    struct blocks blocks = { .length = 1024 };
    while (blocks.length < 6 * reach && blocks.length < count + 2 * reach)
        blocks.length *= 2;
    blocks.values = fftw_alloc_real(blocks.length);
    blocks.bins = fftw_alloc_complex(blocks.length / 2 + 1);
    blocks.kernel = fftw_alloc_complex(blocks.length / 2 + 1);
    bool has_room = blocks.values && blocks.bins && blocks.kernel;
    if (has_room) {
        pthread_mutex_lock(&planner);
        blocks.forward = fftw_plan_dft_r2c_1d((int)blocks.length, blocks.values, blocks.bins, FFTW_ESTIMATE);
        blocks.back = fftw_plan_dft_c2r_1d((int)blocks.length, blocks.bins, blocks.values, FFTW_ESTIMATE);
        pthread_mutex_unlock(&planner);
        for (size_t i = 0; i < blocks.length; i++)
            blocks.values[i] = i <= 2 * reach ? kernel[i] / (double)blocks.length : 0;
        fftw_execute_dft_r2c(blocks.forward, blocks.values, blocks.kernel);
        correlate_blocks(&blocks, values, count, reach, out);
        pthread_mutex_lock(&planner);
        fftw_destroy_plan(blocks.forward);
        fftw_destroy_plan(blocks.back);
        pthread_mutex_unlock(&planner);
    }
    fftw_free(blocks.values);
    fftw_free(blocks.bins);
    fftw_free(blocks.kernel);
    return has_room ? MILL_OK : MILL_FAIL_MEMORY(err);
}
