/* Streams an XML member of an archive. Names come without their prefix. */
#ifndef MILL_FORMATS_ARCHIVE_XML_H
#define MILL_FORMATS_ARCHIVE_XML_H

#include "formats/archive/zip.h"

enum { MILL_XML_DEPTH_MAX = 64, MILL_XML_TEXT_MAX = 1 << 20 };

/* Either may be NULL. `text` is what stood since the last tag. */
struct mill_xml_handler {
    enum mill_status (*open)(void *context, const char *name, const char **attributes,
                             struct mill_error *err);
    enum mill_status (*close)(void *context, const char *name, const char *text, struct mill_error *err);
    void *context;
};

MILL_CHECKED enum mill_status mill_xml_read(struct zip *archive, const char *member,
                                            struct mill_xml_handler handler, struct mill_error *err);

/* "" if there is none. */
const char *mill_xml_attribute(const char **attributes, const char *name);

#endif
