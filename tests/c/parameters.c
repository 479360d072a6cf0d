// Formulas and counts for problems with parameters.

#include "check.h"

static const char *const NAMES[] = {"a", "b"};

static void two_parameters(void) {
    rr_problem *problem = problem_of("x^2 + a*x + b = 0");
    rr_classification *all, *two;
    rr_polynomials *boundary;
    rr_matrix *sample;
    size_t regions, count;
    bool complete;
    OK(rr_classify(problem, NAMES, 2, NULL, &all));
    OK(rr_classification_summary(all, &complete, NULL, NULL, &regions, NULL));
    CHECK(complete && regions == 2);
    OK(rr_classification_boundary(all, &boundary, NULL));
    CHECK(prints_as(boundary, 0, "a^2 - 4*b"));
    OK(rr_classification_only(all, 2, &two));
    OK(rr_classification_region(two, 0, &sample, &count));
    CHECK(count == 2 && is_near(sample, 2, 1, (double[]){0, -1}));
    FAILS(RR_INVALID, rr_classification_region(two, 1, NULL, NULL));
    OK(rr_count_at(problem, NAMES, 2, (const char *[]){"1", "1/4"}, NULL, &count));
    CHECK(count == 1);
    OK(rr_find_count(problem, NAMES, 2, 3, NULL, &sample));
    CHECK(is_near(sample, 2, 0, NULL));
    char *svg;
    OK(rr_classification_svg(all, NULL, NULL, &svg));
    CHECK(strstr(svg, "2 solutions"));
    rr_string_free(svg);
    rr_classification_free(two);
    rr_classification_free(all);
    rr_problem_free(problem);
}

static void one_parameter(void) {
    rr_problem *problem = problem_of("a*(a*x - 1) = 0");
    rr_classification *result;
    double low, high;
    size_t count;
    bool holds_low;
    FAILS(RR_INVALID, rr_classify(problem, NAMES, 2, NULL, &result));
    OK(rr_classify(problem, NAMES, 1, NULL, &result));
    OK(rr_classification_interval(result, 1, &low, &high, &holds_low, NULL, &count));
    CHECK(low == 0 && high == 0 && holds_low && count == SIZE_MAX);
    rr_classification_free(result);

    rr_formulas *formulas;
    rr_polynomials *denominators;
    char *json;
    OK(rr_solve_formulas(problem, NAMES, 1, NULL, &formulas));
    OK(rr_formulas_summary(formulas, NULL, NULL, &count));
    CHECK(count == 1);
    OK(rr_formulas_branch(formulas, 0, &count, NULL, &denominators, NULL, NULL));
    CHECK(count == 1 && prints_as(denominators, 0, "a"));
    OK(rr_formulas_format(formulas, RR_FORMAT_JSON, &json));
    CHECK(strstr(json, "\"x\":\"1/a\""));
    rr_string_free(json);
    rr_formulas_free(formulas);
    rr_problem_free(problem);
}

int main(void) {
    two_parameters();
    one_parameter();
    return 0;
}
