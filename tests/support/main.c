/* Runs a program's tests: test_NAME [portable|avx2|avx512]. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_USAGE = 2, EXIT_SKIPPED = 77 };

static fugax_isa chosen_isa = FUGAX_ISA_AUTO;

fugax_isa test_isa(void) {
    return chosen_isa;
}

int main(int argc, char **argv) {
    if (argc > 1) {
        while (fugax_isa_name(chosen_isa) && strcmp(fugax_isa_name(chosen_isa), argv[1]) != 0) {
            chosen_isa++;
        }
        if (!fugax_isa_name(chosen_isa)) {
            fprintf(stderr, "usage: %s [portable|avx2|avx512]\n", argv[0]);
            return EXIT_USAGE;
        }
        if (!fugax_isa_supported(chosen_isa)) {
            printf("skipped: this machine cannot run %s\n", argv[1]);
            return EXIT_SKIPPED;
        }
    }

    TCase *tests = tcase_create(fugax_isa_name(chosen_isa));
    /* Check's four seconds of wall time fail a test that is paused, emulated or on a busy machine.
     * Meson's far longer limit still ends a hang. */
    tcase_set_timeout(tests, 0);
    add_tests(tests);
    Suite *suite = suite_create(argv[0]);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
