#include "tests/calibrate/taps.h"

#include "tests/support/support.h"

#define RATE_HZ 25000.0
#define TAP_S 0.00024

enum { FRAMES_PER_TAP = 5000, TAPS = 10, STEPS = 40 };

/* A half sine, a quarter of the way into the tap's time. */
static double blow_n(double time_s, double peak_n)
{
    double phase = (time_s - FRAMES_PER_TAP / RATE_HZ / 4) / TAP_S;
    return phase > 0 && phase < 1 ? peak_n * sin(M_PI * phase) : 0;
}

/* By leapfrog steps of the equation of motion, which shares nothing with the code under test. */
static void write_tap(FILE *file, int tap)
{
    const double step_s = 1 / RATE_HZ / STEPS;
    double omega = 2 * M_PI * (tap % 2 == 0 ? 1000 : 800);
    double peak_n = random_between(300, 500);
    double reading_n = 0;
    double speed = 0;
    for (int frame = 0; frame < FRAMES_PER_TAP; frame++) {
        double values[] = { blow_n(frame / RATE_HZ, peak_n), 0, 0, 0 };
        values[1 + tap % 2] = reading_n;
        fprintf(file, "%.5f", (tap * FRAMES_PER_TAP + frame) / RATE_HZ);
        for (size_t i = 0; i < MILL_COUNT(values); i++)
            fprintf(file, ",%.3f", values[i] + 2 + 0.05 * random_normal());
        fputc('\n', file);
        for (int step = 0; step < STEPS; step++) {
            double force_n = blow_n((frame * STEPS + step) * step_s, peak_n);
            speed += step_s * omega * (omega * (force_n - reading_n) - 2 * TAPPED_DAMPING * speed);
            reading_n += step_s * speed;
        }
    }
}

void write_taps(const char *path)
{
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    fputs("Time [s] (simulated),hammer [N],Fx [N],Fy [N],Fz [N]\n", file);
    for (int tap = 0; tap < TAPS; tap++)
        write_tap(file, tap);
    fclose(file);
}
