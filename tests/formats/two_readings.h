/* Reads a text recording the quick way and cell by cell, which must never differ. */
#ifndef MILL_TESTS_FORMATS_TWO_READINGS_H
#define MILL_TESTS_FORMATS_TWO_READINGS_H

#include <stdbool.h>

/* In its values, its times, its warnings or its refusal. */
bool readings_differ(const char *path);

#endif
