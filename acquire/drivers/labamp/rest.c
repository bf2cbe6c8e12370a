#include "acquire/drivers/labamp/rest.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

enum { REPLY_BYTES_MAX = 1 << 20, URL_MAX = 512 };

static size_t add_to_body(char *bytes, size_t size, size_t count, void *context)
{
    struct mill_text *body = context;
    mill_text_add_bytes(body, bytes, size * count);
    return body->failed || body->length > REPLY_BYTES_MAX ? 0 : size * count;
}

enum mill_status mill_rest_open(struct mill_rest *rest, const char *host, double timeout_s,
                                struct mill_error *err)
{
    size_t length = strlen(host) - mill_ends_with(host, "/");
    if (strcspn(host, "/@?# ") < length)
        return MILL_FAIL(err, MILL_EUSAGE, "this is no host; write labamp://HOST or labamp://HOST:PORT");
    mill_format(rest->host, sizeof rest->host, "%.*s", (int)length, host);
    rest->curl = curl_easy_init();
    rest->headers = curl_slist_append(NULL, "Content-Type: application/json");
    if (!rest->curl || !rest->headers || !curl_slist_append(rest->headers, "Expect:"))
        return MILL_FAIL_MEMORY(err);
    curl_easy_setopt(rest->curl, CURLOPT_HTTPHEADER, rest->headers);
    curl_easy_setopt(rest->curl, CURLOPT_WRITEFUNCTION, add_to_body);
    curl_easy_setopt(rest->curl, CURLOPT_WRITEDATA, &rest->body);
    curl_easy_setopt(rest->curl, CURLOPT_NOSIGNAL, 1L);
    /* The stream goes straight to the device, so an office's proxy is of no use. */
    curl_easy_setopt(rest->curl, CURLOPT_PROXY, "");
    mill_rest_set_timeout(rest, timeout_s);
    return MILL_OK;
}

void mill_rest_set_timeout(struct mill_rest *rest, double timeout_s)
{
    curl_easy_setopt(rest->curl, CURLOPT_TIMEOUT_MS, lround(1000 * timeout_s));
}

void mill_rest_close(struct mill_rest *rest)
{
    curl_easy_cleanup(rest->curl);
    curl_slist_free_all(rest->headers);
    mill_text_free(&rest->body);
    json_decref(rest->reply);
    *rest = (struct mill_rest){ 0 };
}

static enum mill_status perform(struct mill_rest *rest, const char *path, struct mill_error *err)
{
    char url[URL_MAX];
    mill_format(url, sizeof url, "http://%s%s", rest->host, path);
    curl_easy_setopt(rest->curl, CURLOPT_URL, url);
    mill_text_clear(&rest->body);
    json_decref(rest->reply);
    rest->reply = NULL;
    CURLcode code = curl_easy_perform(rest->curl);
    if (code != CURLE_OK)
        return MILL_FAIL(err, MILL_EIO,
                         "no answer to %s (%s); check the address, the cable and that the amplifier is on",
                         path, curl_easy_strerror(code));
    long http_status = 0;
    curl_easy_getinfo(rest->curl, CURLINFO_RESPONSE_CODE, &http_status);
    rest->reply = json_loadb(mill_text_string(&rest->body), rest->body.length, 0, NULL);
    if (!json_is_object(rest->reply))
        return MILL_FAIL(err, MILL_EDATA,
                         "the reply to %s is not JSON (HTTP status %ld); check that this is a LabAmp", path,
                         http_status);
    /* The manuals show some good replies with no result. */
    if (http_status >= 300 || fabs(mill_get_number(rest->reply, "result")) > 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "it refused %s: %.300s; check the settings, and that no other program is using it",
                         path, mill_text_string(&rest->body));
    return MILL_OK;
}

enum mill_status mill_rest_get(struct mill_rest *rest, const char *path, struct mill_error *err)
{
    curl_easy_setopt(rest->curl, CURLOPT_HTTPGET, 1L);
    return perform(rest, path, err);
}

enum mill_status mill_rest_post(struct mill_rest *rest, const char *path, json_t *request,
                                struct mill_error *err)
{
    char text[4096] = { 0 };
    if (request)
        json_dumpb(request, text, sizeof text - 1, JSON_COMPACT);
    json_decref(request);
    curl_easy_setopt(rest->curl, CURLOPT_COPYPOSTFIELDS, text);
    return perform(rest, path, err);
}

const char *mill_rest_parameter(struct mill_rest *rest, const char *name)
{
    struct mill_error ignored;
    if (mill_rest_post(rest, "/api/param/get", json_pack("{s:[s]}", "params", name), &ignored) != MILL_OK)
        return "";
    const json_t *list = mill_get(rest->reply, mill_get(rest->reply, "params") ? "params" : "data.params");
    return mill_get_text(json_array_get(list, 0), "value");
}

enum mill_status mill_rest_set(struct mill_rest *rest, const char *name, double value,
                               struct mill_notes *notes, struct mill_error *err)
{
    char text[MILL_NUMBER_TEXT_MAX];
    mill_number_exact(value, false, text);
    enum mill_status status = mill_rest_post(
        rest, "/api/param/set", json_pack("{s:[{s:s, s:s}]}", "params", "name", name, "value", text), err);
    if (status != MILL_OK) {
        mill_error_prefix(err, "setting %s to %s", name, text);
        return status;
    }
    const json_t *altered = mill_get(rest->reply, "however");
    for (size_t i = 0; i < json_array_size(altered); i++) {
        const json_t *entry = json_array_get(altered, i);
        mill_note(notes, MILL_NOTE_DEVICE_SETTING_DIFFERS, "the LabAmp stored %s = %s when asked for %s = %s",
                  mill_get_text(entry, "name"), mill_get_text(entry, "value"), name, text);
    }
    return MILL_OK;
}
