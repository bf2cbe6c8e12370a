/* A failed allocation may stop a command, but may never change what it says. The reference is the same
 * command with enough memory. */
#include "tests/suites.h"

/* Enough to cover the reading of the sheet. */
enum { ALLOCATIONS_TRIED = 260 };

/* A ranking makes too many allocations to try them all, so a seeded sample is tried. */
enum { ALLOCATIONS_OF_A_RANKING = 2000, RANKINGS_TRIED = 150 };

START_TEST(no_failed_allocation_changes_a_coefficient)
{
    write_file("tests.csv", "id,material,feed,ap,mean_fx,mean_fy\nFr\xE4se,St\xE4hl,400,3,-71.7,96.9\n"
                            "b,St\xE4hl,800,3,-110.3,157.8\nc,St\xE4hl,1200,2,-99,146\n");
    const char *words = "calibrate cutting tests.csv --diameter 12 --flutes 3 --helix 30 --rpm 4500 --ae 12 "
                        "--ap 1 --jobs 1 --cross-validate no --json";
    const char *expected = run("%s", words).out;
    ASSERT_HOLDS(expected, "Fräse");
    preload_own("scarce.so");
    int refusals = 0;
    for (int number = 1; number <= ALLOCATIONS_TRIED; number++) {
        setenv("FAIL_AT", text_of("%d", number), 1);
        struct outcome outcome = run("%s", words);
        refusals += outcome.status == 1;
        if (outcome.status == 0 || outcome.status == 3)
            ck_assert_msg(strcmp(outcome.out, expected) == 0, "allocation %d changes the result", number);
    }
    ck_assert_int_gt(refusals, ALLOCATIONS_TRIED / 2);
}
END_TEST

START_TEST(no_failed_allocation_changes_a_ranking)
{
    write_file("tests.csv",
               "id,feed,mean_fx,mean_fy,power,ra\na,400,-71.7,96.9,760,0.4\nb,800,-110.3,157.8,930,\n"
               "c,1200,-149.4,218.2,1110,0.9\n");
    const char *words =
        "rank tests.csv --diameter 12 --flutes 3 --helix 30 --rpm 4500 --ae 12 --ap 3 --idle 470 "
        "--lambda-c 0.08 --jobs 1 --json";
    const char *expected = run("%s", words).out;
    ASSERT_HOLDS(expected, "measured, but predicted");
    preload_own("scarce.so");
    int refusals = 0;
    for (int trial = 0; trial < RANKINGS_TRIED; trial++) {
        int number = (int)random_between(1, ALLOCATIONS_OF_A_RANKING);
        setenv("FAIL_AT", text_of("%d", number), 1);
        struct outcome outcome = run("%s", words);
        refusals += outcome.status == 1;
        if (outcome.status == 0 || outcome.status == 3)
            ck_assert_msg(strcmp(outcome.out, expected) == 0, "allocation %d changes the result", number);
    }
    ck_assert_int_gt(refusals, RANKINGS_TRIED / 10);
}
END_TEST

void add_scarce_memory_tests(Suite *suite)
{
    /* The sanitizers bring an allocator of their own. */
#ifdef MILL_SANITIZED
    const bool can_run = false;
#else
    const bool can_run = true;
#endif
    if (can_run)
        ADD_TESTS(new_case(suite, "scarce memory"), no_failed_allocation_changes_a_coefficient,
                  no_failed_allocation_changes_a_ranking);
}
