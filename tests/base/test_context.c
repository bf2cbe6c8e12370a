/* What a program that embeds millscope may rely on. The reference is the same study, run plainly. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_log.h>
#include <locale.h>
#include <pthread.h>

#include "base/context.h"
#include "base/library_hooks.h"
#include "base/memo.h"
#include "base/os/clock.h"
#include "base/progress.h"
#include "base/publish.h"
#include "formats/json/json_view.h"
#include "recipes/report/report.h"
#include "tests/suites.h"

enum { SMALL_STACK_BYTES = 512 << 10 };

#define CUT "--diameter 12 --flutes 3 --helix 30 --rpm 4500 --ae 12 --ap 3 --fast --duration 1.5"

/* A waveform fit with runout and modes goes deeper into the stack than any other work. */
static void record_study(void)
{
    for (int i = 1; i <= 3; i++)
        run_json("record sim " CUT " --fz %g --runout 0.01 --ringing 900 --seed %d -o c%d.wav", 0.04 * i, i,
                 i);
    write_file("tests.csv", "id,role,runout,dynamometer,ra\nc1,calibrate,fit,fit,\nc2,calibrate,fit,fit,\n"
                            "c3,validate,fit,fit,0.45\n");
}

struct evaluation {
    struct mill_context *context;
    struct mill_text json;
    enum mill_status status;
    struct mill_error error;
};

static enum mill_status evaluate(void *argument, struct mill_error *err)
{
    struct evaluation *evaluation = argument;
    struct mill_conditions flags = { 0 };
    MILL_TRY(mill_conditions_set(&flags, MILL_KEY_CROSS_VALIDATE, "no", (struct mill_notation){ 0 }, err));
    struct mill_study study;
    enum mill_status status = mill_study_open(&study, "tests.csv", &flags, err);
    if (status == MILL_OK)
        status = mill_study_evaluate(&study, NAN, err);
    if (status == MILL_OK) {
        json_t *results = json_object();
        struct mill_judgement judgement = mill_judge_study(&study);
        status = mill_report_results(&study, &judgement, &flags, results, err);
        mill_json_add(&evaluation->json, results);
        mill_judgement_free(&judgement);
        json_decref(results);
    }
    mill_study_close(&study);
    return status;
}

static void *run_evaluation(void *argument)
{
    struct evaluation *evaluation = argument;
    evaluation->status = mill_context_run(evaluation->context, evaluate, evaluation, &evaluation->error);
    return NULL;
}

static struct evaluation new_evaluation(size_t jobs)
{
    struct evaluation evaluation = { .context = mill_context_new() };
    ck_assert_ptr_nonnull(evaluation.context);
    mill_context_set_jobs(evaluation.context, jobs);
    return evaluation;
}

static const char *finish(struct evaluation *evaluation)
{
    ck_assert_msg(evaluation->status == MILL_OK, "%s", evaluation->error.message);
    const char *json = text_of("%s", mill_text_string(&evaluation->json));
    mill_text_free(&evaluation->json);
    mill_context_free(evaluation->context);
    return json;
}

static const char *evaluate_here(size_t jobs)
{
    struct evaluation evaluation = new_evaluation(jobs);
    run_evaluation(&evaluation);
    return finish(&evaluation);
}

START_TEST(two_studies_run_at_once_on_small_stacks)
{
    record_study();
    const char *expected = evaluate_here(2);
    ASSERT_HOLDS(expected, "\"frequency_hz\"");
    struct evaluation evaluations[2] = { new_evaluation(1), new_evaluation(1) };
    pthread_t threads[2];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
#ifndef MILL_SANITIZED
    pthread_attr_setstacksize(&attributes, SMALL_STACK_BYTES);
#endif
    for (size_t i = 0; i < 2; i++)
        ck_assert_int_eq(pthread_create(&threads[i], &attributes, run_evaluation, &evaluations[i]), 0);
    for (size_t i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
        ck_assert(strcmp(finish(&evaluations[i]), expected) == 0);
    }
    pthread_attr_destroy(&attributes);
}
END_TEST

/* Turkish has a decimal comma, and an I whose small letter is not i. */
START_TEST(the_locale_of_the_host_changes_no_result)
{
    write_file("tests.csv",
               "ID,DIAMETER,FLUTES,HELIX,RPM,AE,AP,FEED_PER_TOOTH,ROLE,MEAN_FX,MEAN_FY,MAX_FORCE\n"
               "a,12,3,30,4500,12,3,0.03,CALIBRATE,-71.7,96.9,\nb,12,3,30,4500,12,3,0.06,,-110.3,157.8,\n"
               "c,12,3,30,4500,12,3,0.09,VALIDATE,-149,219,330.5\n");
    const char *expected = evaluate_here(2);
    ASSERT_HOLDS(expected, "The largest error is ");
    struct outcome made = finish_process(start_process("localedef -i tr_TR -f ISO-8859-9 ./tr_TR", -1));
    ck_assert_msg(made.status == 0, "%s", made.err);
    setenv("LOCPATH", ".", 1);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "tr_TR"));
    locale_t before = uselocale(LC_GLOBAL_LOCALE);
    ck_assert_str_eq(text_of("%.1f", 0.5), "0,5");
    ck_assert(strcmp(evaluate_here(2), expected) == 0);
    ck_assert_str_eq(text_of("%.1f", 0.5), "0,5");
    uselocale(before);
}
END_TEST

static enum mill_status cancel_then_write(void *argument, struct mill_error *err)
{
    (void)argument;
    struct mill_text text = { 0 };
    mill_context_cancel(mill_context_current());
    ck_assert_int_eq(mill_file_write("result.txt", &text, err), MILL_ECANCELLED);
    return MILL_OK;
}

START_TEST(a_cancelled_run_fails_and_publishes_nothing)
{
    record_study();
    struct evaluation evaluation = new_evaluation(2);
    ck_assert_int_eq(mill_context_run(evaluation.context, cancel_then_write, NULL, &fault), MILL_ECANCELLED);
    ck_assert_str_eq(finish_process(start_process("find . -name result.txt -o -name '*.part'", -1)).out, "");
    run_evaluation(&evaluation);
    ck_assert_int_eq(evaluation.status, MILL_ECANCELLED);
    ck_assert_uint_eq(evaluation.json.length, 0);
    mill_context_free(evaluation.context);
    ASSERT_HOLDS(evaluate_here(1), "verdict");
}
END_TEST

START_TEST(a_fit_stops_when_another_thread_cancels_it)
{
    record_study();
    struct evaluation evaluation = new_evaluation(1);
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, run_evaluation, &evaluation), 0);
    const char *work = NULL;
    for (int tries = 0; !work || strcmp(work, "Fitting") != 0; tries++) {
        ck_assert_int_lt(tries, 600000);
        mill_sleep_s(1e-4);
        work = mill_progress_of(evaluation.context).name;
    }
    mill_context_cancel(evaluation.context);
    pthread_join(thread, NULL);
    ck_assert_int_eq(evaluation.status, MILL_ECANCELLED);
    ck_assert_uint_eq(evaluation.json.length, 0);
    mill_context_free(evaluation.context);
}
END_TEST

static enum mill_status remember(void *was_known, struct mill_error *err)
{
    (void)err;
    const double input = 2;
    double value = 4;
    struct mill_memo_key key = { "square", &input, sizeof input };
    *(bool *)was_known = mill_memo_find(key, &value, sizeof value);
    mill_memo_keep(key, &value, sizeof value);
    ck_assert(!mill_memo_find((struct mill_memo_key){ "cube", &input, sizeof input }, &value, sizeof value));
    return MILL_OK;
}

START_TEST(a_memo_belongs_to_its_context)
{
    struct mill_context *first = mill_context_new();
    struct mill_context *second = mill_context_new();
    bool was_known = true;
    ASSERT_OK(mill_context_run(first, remember, &was_known, &fault));
    ck_assert(!was_known);
    ASSERT_OK(mill_context_run(first, remember, &was_known, &fault));
    ck_assert(was_known);
    ASSERT_OK(mill_context_run(second, remember, &was_known, &fault));
    ck_assert(!was_known);
    mill_context_free(first);
    mill_context_free(second);
}
END_TEST

static void *refuse_memory(size_t size)
{
    (void)size;
    return NULL;
}

static enum mill_status misuse_libraries(void *code, struct mill_error *err)
{
    (void)err;
    gsl_sf_result result;
    *(int *)code = gsl_sf_log_e(-1, &result);
    json_decref(json_object());
    return MILL_OK;
}

/* GSL's own handler would abort the process. */
START_TEST(a_run_guards_the_libraries_and_leaves_them_as_they_were)
{
    mill_library_hooks_remove(); /* of the run that holds all the tests */
    json_set_alloc_funcs(refuse_memory, free);
    struct mill_context *context = mill_context_new();
    int code = GSL_SUCCESS;
    ASSERT_FAILS(mill_context_run(context, misuse_libraries, &code, &fault), "out of memory");
    ck_assert_int_eq(code, GSL_EDOM);
    json_malloc_t allocate = NULL;
    json_get_alloc_funcs(&allocate, NULL);
    ck_assert(allocate == refuse_memory);
    ck_assert(gsl_set_error_handler(NULL) == NULL);
    json_set_alloc_funcs(malloc, free);
    mill_context_free(context);
    mill_library_hooks_install(mill_context_note_no_memory);
}
END_TEST

void add_context_tests(Suite *suite)
{
    ADD_TESTS(new_case(suite, "context"), two_studies_run_at_once_on_small_stacks,
              the_locale_of_the_host_changes_no_result, a_cancelled_run_fails_and_publishes_nothing,
              a_fit_stops_when_another_thread_cancels_it, a_memo_belongs_to_its_context,
              a_run_guards_the_libraries_and_leaves_them_as_they_were);
}
