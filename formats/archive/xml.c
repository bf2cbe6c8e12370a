#include "formats/archive/xml.h"

#include <expat.h>
#include <string.h>

struct reader {
    XML_Parser parser;
    const char *member;
    struct mill_xml_handler handler;
    struct mill_text text;
    size_t depth;
    size_t silent_bytes; /* that came since the parser last reported anything */
    enum mill_status status;
    struct mill_error *err;
};

static const char *without_prefix(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *mill_xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2) {
        if (strcmp(without_prefix(*attributes), name) == 0)
            return attributes[1];
    }
    return "";
}

static void refuse(struct reader *reader, const char *fault)
{
    if (reader->status == MILL_OK)
        reader->status = MILL_FAIL(reader->err, MILL_EDATA, "line %lu of its part %.100s %s; save it again",
                                   XML_GetCurrentLineNumber(reader->parser), reader->member, fault);
    XML_StopParser(reader->parser, XML_FALSE);
}

static void finish_tag(struct reader *reader)
{
    mill_text_clear(&reader->text);
    reader->silent_bytes = 0;
    if (reader->status != MILL_OK)
        XML_StopParser(reader->parser, XML_FALSE);
}

static void on_open(void *context, const char *name, const char **attributes)
{
    struct reader *reader = context;
    if (++reader->depth > MILL_XML_DEPTH_MAX)
        refuse(reader, "is nested over 64 deep");
    if (reader->status == MILL_OK && reader->handler.open)
        reader->status =
            reader->handler.open(reader->handler.context, without_prefix(name), attributes, reader->err);
    finish_tag(reader);
}

static void on_close(void *context, const char *name)
{
    struct reader *reader = context;
    reader->depth--;
    if (reader->status == MILL_OK && reader->handler.close)
        reader->status = reader->handler.close(reader->handler.context, without_prefix(name),
                                               mill_text_string(&reader->text), reader->err);
    finish_tag(reader);
}

static void on_text(void *context, const char *text, int length)
{
    struct reader *reader = context;
    mill_text_add_bytes(&reader->text, text, (size_t)length);
}

/* No format that is read has entities, and they can expand without end. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    (void)name;
    (void)system;
    (void)public;
    if (has_subset)
        refuse(context, "defines entities");
}

static enum mill_status parse(void *context, const char *bytes, size_t size, struct mill_error *err)
{
    struct reader *reader = context;
    reader->silent_bytes += size;
    if (reader->silent_bytes > MILL_XML_TEXT_MAX)
        refuse(reader, "has over 1 MiB between two tags");
    else if (XML_Parse(reader->parser, bytes, (int)size, size == 0) == XML_STATUS_ERROR)
        refuse(reader, "is no valid XML");
    return reader->text.failed ? MILL_FAIL_MEMORY(err) : reader->status;
}

enum mill_status mill_xml_read(struct zip *archive, const char *member, struct mill_xml_handler handler,
                               struct mill_error *err)
{
    struct reader reader = {
        .parser = XML_ParserCreate(NULL), .member = member, .handler = handler, .err = err
    };
    if (!reader.parser)
        return MILL_FAIL_MEMORY(err);
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_open, on_close);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader.parser, on_doctype);
    enum mill_status status = mill_zip_stream(archive, member, parse, &reader, err);
    XML_ParserFree(reader.parser);
    mill_text_free(&reader.text);
    return status;
}
