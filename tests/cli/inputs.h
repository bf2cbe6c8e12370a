/* Small inputs that several commands read. */
#ifndef MILL_TESTS_CLI_INPUTS_H
#define MILL_TESTS_CLI_INPUTS_H

/* Writes tests.csv, loads.csv, wall.csv, idle.csv, meter.csv and taps.csv. */
void write_text_inputs(void);

#endif
