// A host whose address space is capped, as by `ulimit -v`. OpenBLAS alone would wait forever for its buffer.

#define _GNU_SOURCE
#include <sys/resource.h>
#include <unistd.h>

#include "work.h"

// Caps the address space at this much more than is in use.
static void leave_room(rlim_t megabytes) {
    struct rlimit limit;
    unsigned long pages;
    FILE *status = fopen("/proc/self/statm", "r");
    CHECK(status && fscanf(status, "%lu", &pages) == 1 && !fclose(status) && !getrlimit(RLIMIT_AS, &limit));
    limit.rlim_cur = pages * (rlim_t)sysconf(_SC_PAGESIZE) + (megabytes << 20);
    CHECK(!setrlimit(RLIMIT_AS, &limit));
}

static void clarabel_says_what_it_lacks(void) {
    rr_polynomials *objective = list_of(1, "x");
    rr_problem *problem = problem_of("x^2 <= 1");
    rr_options *options;
    rr_solution *solution;
    OK(rr_options_new(&options));
    OK(rr_options_set_solver(options, RR_SOLVER_CLARABEL));
    FAILS(RR_TOO_LARGE, rr_minimize(objective, 0, problem, 2, options, &solution));
    CHECK(strstr(rr_last_error(), "address space"));
    rr_options_free(options);
    rr_problem_free(problem);
    rr_polynomials_free(objective);
}

int main(void) {
    // A hang ends in this signal.
    alarm(120);
    leave_room(100);
    minimize(RR_SOLVER_NATIVE, 3);
    clarabel_says_what_it_lacks();
    // There is room for one buffer, which the threads must share.
    leave_room(300);
    minimize(RR_SOLVER_NATIVE, 4);
    minimize(RR_SOLVER_CLARABEL, 2);
    return 0;
}
