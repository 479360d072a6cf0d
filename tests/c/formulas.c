// Formulas, projections and claims.

#include "check.h"

static void a_projection_of_a_joined_problem(void) {
    rr_problem *curve = problem_of("x = t^2, y = t^3"), *joined, *image;
    const char *names[] = {"t"};
    rr_radical *radical;
    rr_polynomials *basis;
    bool is_conjunction;
    OK(rr_problem_and(curve, "abs(t) = 1 or t = 0", NULL, &joined));
    OK(rr_problem_is_conjunction(joined, &is_conjunction));
    CHECK(!is_conjunction);
    FAILS(RR_INVALID, rr_problem_constraints(joined, &basis, NULL, NULL));
    OK(rr_problem_project(joined, names, 1, true, &image));
    OK(rr_real_radical(image, NULL, &radical));
    OK(rr_radical_basis(radical, NULL, &basis));
    CHECK(prints_as(basis, 0, "y^2 - x, x*y - y, x^2 - x"));
    rr_radical_free(radical);
    rr_problem_free(image);
    rr_problem_free(joined);
    rr_problem_free(curve);
}

static void a_claim_and_its_counterexample(void) {
    rr_problem *problem = problem_of("x^2 = 4");
    rr_verdict *verdict;
    rr_matrix *point;
    bool satisfiable, unsatisfiable, exact;
    char *text;
    FAILS(RR_SYNTAX, rr_decide(problem, "x >", NULL, &verdict));
    OK(rr_decide(problem, "x > 0", NULL, &verdict));
    OK(rr_verdict_summary(verdict, &satisfiable, &unsatisfiable, NULL, NULL));
    OK(rr_verdict_point(verdict, NULL, &point, &exact, NULL));
    CHECK(satisfiable && !unsatisfiable && exact && is_near(point, 1, 1, (double[]){-2}));
    rr_verdict_free(verdict);

    OK(rr_decide(problem, "sqrt(x) < 2", NULL, &verdict));
    OK(rr_verdict_format(verdict, RR_FORMAT_TEXT, &text));
    CHECK(!strcmp(text, "The claim holds."));
    rr_string_free(text);
    OK(rr_verdict_warning(verdict, 0, &text));
    CHECK(text && strstr(text, "not judged"));
    rr_string_free(text);
    rr_verdict_free(verdict);
    rr_problem_free(problem);
}

int main(void) {
    a_projection_of_a_joined_problem();
    a_claim_and_its_counterexample();
    return 0;
}
