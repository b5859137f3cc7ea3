/* Wisdom survives each way in and out. This runs without FFTW, and WITH_FFTW. */
#include "passed_on.h"

#include <string.h>
#include <unistd.h>

#if LFFT_BITS == 32
#define WISDOM_NAME "fftwf_wisdom"
#else
#define WISDOM_NAME "fftw_wisdom"
#endif

static char path[] = "wisdom-XXXXXX";
static char *wisdom; /* of one plan */

static int make_wisdom(void **state) {
    (void)state;
#ifdef WITH_FFTW
    real data[8];
    API(destroy_plan)(plan_passed_on(2, 1, data, data + 4));
    wisdom = API(export_wisdom_to_string)();
#else
    wisdom = strdup("(fftw-3.3.10 " WISDOM_NAME " #x0\n  (a plan 0 #x1)\n)\n");
#endif
    return close(mkstemp(path));
}

static int clear_up(void **state) {
    (void)state;
    free(wisdom);
    API(cleanup)();
    return remove(path);
}

static int forget(void **state) {
    (void)state;
    LEGACY(forget_wisdom)();
    FILE *file = fopen(path, "w");
    fputs(wisdom, file);
    return fclose(file);
}

static bool is_known(void) {
    char *text = API(export_wisdom_to_string)();
    const bool known = strcmp(text, wisdom) == 0;
    free(text);
    return known;
}

static bool is_on_file(void) {
    char text[4096] = {0};
    FILE *file = fopen(path, "r");
    const size_t size = fread(text, 1, sizeof text - 1, file);
    fclose(file);
    return size > 0 && strcmp(text, wisdom) == 0;
}

/* As GNU Radio does around each plan. */
static void a_file_that_is_read_and_rewritten_stays_whole(void **state) {
    (void)state;
    FILE *file = fopen(path, "r");
    assert_int_equal(API(import_wisdom_from_file)(file), 1);
    fclose(file);
    API(destroy_plan)(API(plan_dft_1d)(64, NULL, NULL, FFTW_FORWARD, FFTW_MEASURE));
    file = fopen(path, "w");
    API(export_wisdom_to_file)(file);
    fclose(file);
    assert_true(is_on_file());
}

static void so_does_one_that_is_named(void **state) {
    (void)state;
    assert_int_equal(API(import_wisdom_from_filename)(path), 1);
    assert_int_equal(truncate(path, 5), 0);
    assert_int_equal(API(export_wisdom_to_filename)(path), 1);
    assert_true(is_on_file());
    assert_int_equal(API(import_wisdom_from_filename)("no such folder/wisdom"), 0);
    assert_int_equal(API(export_wisdom_to_filename)("no such folder/wisdom"), 0);
}

static void write_char(char *c, void *file) {
    fputc(*c, file);
}

static void read_char(int *c, void *file) {
    *c = fgetc(file);
}

static void fortran_moves_it_a_character_at_a_time(void **state) {
    (void)state;
    int imported = 0;
    FILE *file = fopen(path, "r");
    LEGACY(import_wisdom)(&imported, read_char, file);
    assert_int_equal(imported, 1);
    LEGACY(import_wisdom)(&imported, read_char, file);
    assert_int_equal(imported, 0);
    fclose(file);
    file = fopen(path, "w");
    LEGACY(export_wisdom)(write_char, file);
    fclose(file);
    assert_true(is_on_file());
}

static void bad_text_is_refused_and_costs_nothing(void **state) {
    (void)state;
    assert_false(is_known());
    assert_int_equal(API(import_wisdom_from_string)(wisdom), 1);
    const char *const texts[] = {"", " \n", "wisdom", "(cut (short)"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_int_equal(API(import_wisdom_from_string)(texts[i]), 0);
        assert_true(is_known());
    }
}

static void no_wisdom_can_be_imported_too(void **state) {
    (void)state;
    char *nothing = API(export_wisdom_to_string)();
    assert_int_equal(API(import_wisdom_from_string)(wisdom), 1);
    assert_int_equal(API(import_wisdom_from_string)(nothing), 1);
    assert_true(is_known());
    free(nothing);
    API(cleanup)();
    assert_false(is_known());
}

static void the_systems_wisdom_is_fftws_business(void **state) {
    (void)state;
    int imported = -1;
    LEGACY(import_system_wisdom)(&imported);
#ifdef WITH_FFTW
    assert_in_range(imported, 0, access("/etc/fftw", F_OK) == 0);
#else
    assert_int_equal(imported, 1);
#endif
}

static void the_text_for_no_wisdom_imports_anywhere(void **state) {
    (void)state;
    assert_int_equal(API(import_wisdom_from_string)(wisdom), 1);
    assert_int_equal(API(import_wisdom_from_string)("(lfft needs no wisdom)\n"), 1);
    assert_true(is_known());
}

static void the_other_precision_refuses_it(void **state) {
    (void)state;
    assert_int_equal(OTHER_API(import_wisdom_from_string)(wisdom), 0);
}

#ifndef WITH_FFTW
#define HEADER(version) "(fftw-" version " " WISDOM_NAME " #x1"

static void assert_export(const char *expected) {
    char *text = API(export_wisdom_to_string)();
    assert_string_equal(text, expected);
    free(text);
}

static void texts_of_one_build_merge_however_they_are_spaced(void **state) {
    (void)state;
    assert_true(API(import_wisdom_from_string)(HEADER("3.3.10") "\n  (a 1)\n  (b 2)\n)\n"));
    assert_true(API(import_wisdom_from_string)(HEADER("3.3.9") "\n  (old 1)\n)\n"));
    assert_true(API(import_wisdom_from_string)("\r\n" HEADER("3.3.10") " \r\n(b \t2)(c (3))())"));
    assert_true(API(import_wisdom_from_string)(HEADER("3.3.11") "\n)\n"));
    assert_export(HEADER("3.3.10") "\n  (a 1)\n  (b 2)\n  (c (3))\n  ()\n)\n");
}

static void of_unknown_builds_the_longest_is_written(void **state) {
    (void)state;
    assert_true(API(import_wisdom_from_string)(HEADER("3.3.8") "\n  (a 1)\n  (b 2)\n)\n"));
    assert_true(API(import_wisdom_from_string)(HEADER("3.3.9") "\n  (c 1)\n)\n"));
    assert_export(HEADER("3.3.8") "\n  (a 1)\n  (b 2)\n)\n");
}

static void a_file_gets_back_the_wisdom_of_its_own_build(void **state) {
    (void)state;
    assert_true(API(import_wisdom_from_filename)(path));
    assert_true(API(import_wisdom_from_string)(HEADER("3.3.9") "\n  (old 1)\n)\n"));
    FILE *file = fopen(path, "w");
    API(export_wisdom_to_file)(file);
    fclose(file);
    assert_true(is_on_file());
}

static void another_builds_wisdom_does_not_displace_the_machines(void **state) {
    (void)state;
    char own[256], *empty = API(export_wisdom_to_string)();
    const int header = (int)strcspn(empty, "\n");
    const bool has_fftw = strstr(empty, "#x") != NULL;
    (void)snprintf(own, sizeof own, "%.*s\n  (a 1)\n)\n", header, empty);
    free(empty);
    if (!has_fftw) {
        skip();
    }
    assert_true(API(import_wisdom_from_string)(own));
    assert_true(API(import_wisdom_from_string)(HEADER(
        "3.3.9") "\n  (so many more entries that the text is longer than any header 1)\n)\n"));
    assert_export(own);
}

static void no_wisdom_overwrites_no_file(void **state) {
    (void)state;
    assert_int_equal(API(export_wisdom_to_filename)(path), 1);
    assert_true(is_on_file());
    remove(path);
    assert_int_equal(API(export_wisdom_to_filename)(path), 1);
    assert_int_equal(API(import_wisdom_from_filename)(path), 1);
}
#endif

#define CASE(name) cmocka_unit_test_setup(name, forget)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_file_that_is_read_and_rewritten_stays_whole),
        CASE(so_does_one_that_is_named),
        CASE(fortran_moves_it_a_character_at_a_time),
        CASE(bad_text_is_refused_and_costs_nothing),
        CASE(no_wisdom_can_be_imported_too),
        CASE(the_text_for_no_wisdom_imports_anywhere),
        CASE(the_other_precision_refuses_it),
#ifndef WITH_FFTW
        CASE(texts_of_one_build_merge_however_they_are_spaced),
        CASE(of_unknown_builds_the_longest_is_written),
        CASE(a_file_gets_back_the_wisdom_of_its_own_build),
        CASE(another_builds_wisdom_does_not_displace_the_machines),
        CASE(no_wisdom_overwrites_no_file),
#endif
        CASE(the_systems_wisdom_is_fftws_business),
    };
    return cmocka_run_group_tests(tests, make_wisdom, clear_up);
}
