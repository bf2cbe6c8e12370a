#include "formats/json/json_view.h"

#include "base/files.h"
#include "base/publish.h"

static int add_piece(const char *bytes, size_t length, void *out)
{
    mill_text_add_bytes(out, bytes, length);
    return 0;
}

void mill_json_add(struct mill_text *out, const json_t *result)
{
    /* Fifteen digits give back 0.1 as it was typed, and far exceed any measurement. */
    if (json_dump_callback(result, add_piece, out, JSON_INDENT(2) | JSON_REAL_PRECISION(15)) != 0)
        out->failed = true;
    mill_text_add(out, "\n");
}

enum mill_status mill_json_write(const char *path, const json_t *result, struct mill_error *err)
{
    struct mill_text text = { 0 };
    mill_json_add(&text, result);
    enum mill_status status = mill_file_write(path, &text, err);
    mill_text_free(&text);
    return status;
}
