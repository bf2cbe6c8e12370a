/* Simulated hammer taps on a dynamometer with one mode in x and one in y. */
#ifndef MILL_TESTS_CALIBRATE_TAPS_H
#define MILL_TESTS_CALIBRATE_TAPS_H

#define TAPPED_DAMPING 0.05

/* Five taps on each of Fx and Fy, whose modes are at 1000 and 800 Hz, with a channel `hammer`. */
void write_taps(const char *path);

#endif
