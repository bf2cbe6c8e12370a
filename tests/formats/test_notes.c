#include "formats/json/result.h"
#include "formats/views/csv_view.h"
#include "formats/views/text_view.h"
#include "tests/suites.h"

START_TEST(every_code_has_a_name_of_its_own_and_a_meaning)
{
    for (enum mill_note_code code = 0; code < MILL_NOTE_CODE_COUNT; code++) {
        const struct mill_note_kind *kind = &mill_note_kinds[code];
        ck_assert_msg(kind->name && kind->meaning, "code %d has no row", (int)code);
        ck_assert_uint_eq(strspn(kind->name, "abcdefghijklmnopqrstuvwxyz-"), strlen(kind->name));
        ck_assert_int_eq(mill_note_code_find(kind->name), code);
        ck_assert(mill_ends_with(kind->meaning, "."));
    }
}
END_TEST

START_TEST(a_message_is_kept_once_and_a_copy_keeps_its_code)
{
    struct mill_notes own = { 0 };
    struct mill_notes all = { 0 };
    mill_note(NULL, MILL_NOTE_GAPS, "nobody listens");
    mill_note(&own, MILL_NOTE_GAPS, "%d are lost", 3);
    mill_note(&own, MILL_NOTE_GAPS, "3 are lost");
    mill_note(&own, MILL_NOTE_GAPS, "4 \xB5m are lost");
    mill_notes_add_all(&all, "cut 1", &own);
    mill_notes_add_all(&all, "cut 1", &own);
    ck_assert_uint_eq(all.count, 2);
    ck_assert_str_eq(all.note[0].message, "cut 1: 3 are lost");
    ck_assert_str_eq(all.note[1].message, "cut 1: 4 µm are lost");
    ck_assert(mill_notes_have(&all, MILL_NOTE_GAPS));
    ck_assert(!mill_notes_have(&all, MILL_NOTE_NO_AIR));
    mill_notes_free(&own);
    mill_notes_free(&all);
}
END_TEST

START_TEST(untrusted_notes_come_first_and_warnings_leave_out_info)
{
    struct mill_notes notes = { 0 };
    for (enum mill_note_code code = 0; code < MILL_NOTE_CODE_COUNT; code++)
        mill_note(&notes, code, "%s", mill_note_kinds[code].name);
    json_t *result = kept(json_object());
    mill_put_notes(result, &notes);
    ck_assert(!mill_notes_are_trusted(&notes));
    mill_notes_free(&notes);

    mill_notes_from_json(&notes, result);
    ck_assert_uint_eq(notes.count, MILL_NOTE_CODE_COUNT);
    ck_assert_str_eq(text_at(result, "notes.0.severity"), "untrusted");
    const json_t *warnings = value_at(result, "warnings");
    size_t warning_count = 0;
    size_t last_rank = 0;
    for (size_t i = 0; i < notes.count; i++) {
        const struct mill_note_kind *kind = &mill_note_kinds[notes.note[i].code];
        ck_assert_str_eq(notes.note[i].message, kind->name);
        size_t rank = notes.note[i].code;
        if (kind->severity != MILL_UNTRUSTED)
            rank += MILL_NOTE_CODE_COUNT;
        ck_assert_uint_ge(rank, last_rank);
        last_rank = rank;
        if (kind->severity != MILL_INFO)
            ck_assert_pstr_eq(json_string_value(json_array_get(warnings, warning_count++)), kind->name);
    }
    ck_assert_uint_eq(json_array_size(warnings), warning_count);
    mill_notes_free(&notes);
}
END_TEST

START_TEST(a_lost_note_ends_the_trust_in_every_copy)
{
    const struct mill_notes lossy = { .failed = true };
    struct mill_notes copy = { 0 };
    ck_assert(mill_notes_are_trusted(&copy));
    mill_notes_add_all(&copy, "", &lossy);
    ck_assert(!mill_notes_are_trusted(&copy));
    mill_notes_free(&copy);

    json_t *result = kept(json_object());
    mill_put_notes(result, &lossy);
    mill_notes_from_json(&copy, result);
    ck_assert(!mill_notes_are_trusted(&copy));
    mill_notes_free(&copy);
}
END_TEST

START_TEST(warnings_of_older_and_newer_releases_are_read_as_uncoded)
{
    const json_t *older = kept(json_pack("{s:[s,i]}", "warnings", "old", 7));
    const json_t *newer =
        kept(json_pack("{s:[{s:s, s:s}]}", "notes", "code", "not-yet-known", "message", "new"));
    struct mill_notes notes = { 0 };
    mill_notes_from_json(&notes, older);
    mill_notes_from_json(&notes, newer);
    mill_notes_from_json(&notes, NULL);
    ck_assert_uint_eq(notes.count, 2);
    ck_assert_str_eq(notes.note[0].message, "old");
    ck_assert_int_eq(notes.note[0].code, MILL_NOTE_UNCODED);
    ck_assert_int_eq(notes.note[1].code, MILL_NOTE_UNCODED);
    mill_notes_free(&notes);
}
END_TEST

START_TEST(views_leave_out_notes_but_not_a_users_column_of_that_name)
{
    json_t *rows = kept(json_pack("[{s:s}, {s:s, s:{s:s}}, {s:s}]", "id", "a", "id", "b", "extra", "notes",
                                  "worn", "id", "c"));
    struct mill_notes notes = { 0 };
    mill_put_notes(json_array_get(rows, 0), &notes);
    mill_put_notes(json_array_get(rows, 1), &notes);
    mill_note(&notes, MILL_NOTE_GAPS, "it has gaps");
    mill_put_notes(json_array_get(rows, 2), &notes);
    mill_notes_free(&notes);

    struct mill_text text = { 0 };
    mill_csv_add_rows(&text, rows);
    ck_assert_str_eq(mill_text_string(&text), "id,warnings,extra.notes\na,,\nb,,worn\nc,it has gaps,\n");
    mill_text_clear(&text);
    mill_text_view(&text, json_array_get(rows, 2));
    ck_assert_ptr_null(strstr(mill_text_string(&text), "gaps"));
    mill_text_free(&text);
}
END_TEST

void add_notes_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "notes");
    ADD_TESTS(tests, every_code_has_a_name_of_its_own_and_a_meaning,
              a_message_is_kept_once_and_a_copy_keeps_its_code,
              untrusted_notes_come_first_and_warnings_leave_out_info,
              a_lost_note_ends_the_trust_in_every_copy,
              warnings_of_older_and_newer_releases_are_read_as_uncoded,
              views_leave_out_notes_but_not_a_users_column_of_that_name);
}
