#include "formats/result.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "formats/text.h"

json_t *mill_json_number(double value)
{
    /* Adding zero turns -0 into 0. */
    return isfinite(value) ? json_real(value + 0.0) : json_null();
}

json_t *mill_json_numbers(const double *values, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, mill_json_number(values[i]));
    return array;
}

json_t *mill_json_text(const char *text)
{
    if (!text)
        return json_null();
    struct mill_text utf8 = { 0 };
    mill_text_add_utf8(&utf8, text);
    json_t *value = json_string(mill_text_string(&utf8));
    mill_text_free(&utf8);
    return value;
}

void mill_put(json_t *object, const char *key, json_t *value)
{
    json_object_set_new(object, key, value ? value : json_null());
}

void mill_put_number(json_t *object, const char *key, double value)
{
    mill_put(object, key, mill_json_number(value));
}

void mill_put_count(json_t *object, const char *key, uint64_t value)
{
    mill_put(object, key, json_integer((json_int_t)value));
}

void mill_put_flag(json_t *object, const char *key, bool value)
{
    mill_put(object, key, json_boolean(value));
}

void mill_put_text(json_t *object, const char *key, const char *text)
{
    mill_put(object, key, mill_json_text(text));
}

void mill_put_xyz(json_t *object, const char *key, const double values[3])
{
    mill_put(object, key, mill_json_numbers(values, 3));
}

void mill_append_number(json_t *object, const char *key, double value)
{
    json_t *array = json_object_get(object, key);
    json_array_append_new(array ? array : mill_put_array(object, key), mill_json_number(value));
}

json_t *mill_put_object(json_t *object, const char *key)
{
    mill_put(object, key, json_object());
    return json_object_get(object, key);
}

json_t *mill_put_array(json_t *object, const char *key)
{
    mill_put(object, key, json_array());
    return json_object_get(object, key);
}

json_t *mill_append_object(json_t *array)
{
    json_array_append_new(array, json_object());
    return json_array_get(array, json_array_size(array) - 1);
}

json_t *mill_get(const json_t *object, const char *path)
{
    while (object) {
        if (json_is_array(object))
            return strlen(path) == 1 && *path >= 'x' ? json_array_get(object, (size_t)(*path - 'x')) : NULL;
        /* A user's own column may have a dot in its name. */
        json_t *whole = json_object_get(object, path);
        const char *dot = strchr(path, '.');
        if (whole || !dot)
            return whole;
        object = json_object_getn(object, path, (size_t)(dot - path));
        path = dot + 1;
    }
    return NULL;
}

double mill_get_number(const json_t *object, const char *path)
{
    const json_t *value = mill_get(object, path);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

double mill_number_in(const json_t *array, size_t index)
{
    const json_t *value = json_array_get(array, index);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *mill_get_text(const json_t *object, const char *path)
{
    const char *text = json_string_value(mill_get(object, path));
    return text ? text : "";
}

void mill_warn(json_t *warnings, const char *format, ...)
{
    if (!warnings)
        return;
    char sentence[MILL_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);

    json_t *warning = mill_json_text(sentence);
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        if (json_equal(json_array_get(warnings, i), warning)) {
            json_decref(warning);
            return;
        }
    }
    json_array_append_new(warnings, warning);
}

void mill_warn_all(json_t *warnings, const char *place, const json_t *others)
{
    for (size_t i = 0; i < json_array_size(others); i++)
        mill_warn(warnings, "%s%s%s", place, *place ? ": " : "",
                  json_string_value(json_array_get(others, i)));
}
