#include "team.h"

#include <omp.h>

static int mark;
#pragma omp threadprivate(mark)

static int or_default(int threads) {
    return threads > 0 ? threads : omp_get_max_threads();
}

int mark_team(int threads) {
#pragma omp parallel num_threads(or_default(threads))
    mark = 1 + omp_get_thread_num();
    return count_marks(threads);
}

int count_marks(int threads) {
    int marks = 0;
#pragma omp parallel num_threads(or_default(threads)) reduction(+ : marks)
    marks += mark == 1 + omp_get_thread_num();
    return marks;
}

static int has_mark(bool sets) {
    mark = sets ? 1 + omp_get_thread_num() : mark;
    return mark == 1 + omp_get_thread_num();
}

static int with_clause(bool is_spread, bool sets) {
    int marks = 0;
    if (is_spread) {
#pragma omp parallel proc_bind(spread) reduction(+ : marks)
        marks += has_mark(sets);
        return marks;
    }
#if _OPENMP >= 202011
#pragma omp parallel proc_bind(primary) reduction(+ : marks)
#else
#pragma omp parallel proc_bind(master) reduction(+ : marks)
#endif
    marks += has_mark(sets);
    return marks;
}

int mark_team_with_clause(bool is_spread) {
    return with_clause(is_spread, true);
}

int count_marks_with_clause(bool is_spread) {
    return with_clause(is_spread, false);
}

void on_each_thread(int threads, void (*body)(void)) {
#pragma omp parallel num_threads(or_default(threads))
    body();
}
