/* What each format of recordings provides. */
#ifndef MILL_FORMATS_DATA_READER_H
#define MILL_FORMATS_DATA_READER_H

#include "formats/data/recording.h"

enum { MILL_HEAD_BYTES = 512 };

struct mill_reader {
    const char *name;
    bool (*recognizes)(const unsigned char *head, size_t size);
    /* Fills in a recording that has its path. What it has attached by a failure is released for it. */
    enum mill_status (*open)(struct mill_recording *recording, struct mill_notes *notes,
                             struct mill_error *err);
};

#endif
