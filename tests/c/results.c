// What a program does with a result: its options, exact forms, values and remainders, and models as text.

#include "check.h"

// It frees the options.
static rr_radical *solve(const char *text, rr_options *options) {
    rr_problem *problem = problem_of(text);
    rr_radical *radical;
    OK(rr_real_radical(problem, options, &radical));
    rr_problem_free(problem);
    rr_options_free(options);
    return radical;
}

static rr_options *defaults(void) {
    rr_options *options;
    OK(rr_options_new(&options));
    return options;
}

static bool vanishes(const rr_radical *radical, size_t variables, const char *text) {
    rr_polynomials *list = list_of(variables, text);
    bool answer;
    OK(rr_radical_vanishes(radical, list, 0, NULL, &answer));
    rr_polynomials_free(list);
    return answer;
}

static void without_a_basis(void) {
    rr_options *options = defaults();
    rr_polynomials *basis;
    bool proved, has_basis, exact;
    size_t components, partial;
    OK(rr_options_set_basis(options, false));
    rr_radical *radical = solve("x*y, x*z", options);
    OK(rr_radical_summary(radical, NULL, NULL, NULL, &components));
    OK(rr_radical_details(radical, &proved, NULL, &has_basis, &exact, &partial, NULL));
    CHECK(components == 2 && proved && !has_basis && exact && partial == 0);
    FAILS(RR_INVALID, rr_radical_basis(radical, NULL, &basis));
    CHECK(vanishes(radical, 3, "x*y") && !vanishes(radical, 3, "x"));
    rr_radical_free(radical);
}

static void the_parts_of_an_undecided_result(void) {
    rr_polynomials *list = list_of(2, "y"), *equations;
    rr_radical *radical;
    size_t partial;
    bool answer;
    OK(rr_radical_from_json(
        "{\"status\": \"undecided\", \"variables\": [\"x\", \"y\"], \"basis\": [\"y^2\"], \"exact\": true,"
        "\"components\": [], \"partial\": [{\"dimension\": 0, \"degree\": 1, \"equations\": [\"y\", \"x - 2\"],"
        "\"point\": [2, 0]}]}",
        &radical));
    OK(rr_radical_details(radical, NULL, NULL, NULL, NULL, &partial, NULL));
    OK(rr_radical_partial(radical, 0, NULL, NULL, &equations, NULL, NULL));
    CHECK(partial == 1 && prints_as(equations, 0, "y, x - 2"));
    FAILS(RR_INVALID, rr_radical_component(radical, 0, NULL, NULL, NULL, NULL, NULL));
    CHECK(vanishes(radical, 2, "x*y^2") && !vanishes(radical, 2, "x"));
    FAILS(RR_INCONCLUSIVE, rr_radical_vanishes(radical, list, 0, NULL, &answer));
    FAILS(RR_INCONCLUSIVE, rr_radical_reduce(radical, list, NULL, &equations));
    rr_radical_free(radical);
    rr_polynomials_free(list);
}

static void remainders_need_an_exact_basis(void) {
    rr_polynomials *list = list_of(2, "x^4 + y, x^3 - 2"), *found;
    rr_options *options = defaults();
    uint32_t over;
    bool answer;
    FAILS(RR_INVALID, rr_options_set_over(options, 99));
    OK(rr_options_set_over(options, RR_OVER_RATIONALS));
    rr_radical *rational = solve("(x^3 - 2)^2 + y^2", options), *rounded = solve("(x^3 - 2)^2 + y^2", NULL);
    OK(rr_radical_details(rational, NULL, &over, NULL, NULL, NULL, NULL));
    OK(rr_radical_reduce(rational, list, NULL, &found));
    CHECK(over == RR_OVER_RATIONALS && prints_as(found, 0, "2*x, 0"));
    FAILS(RR_INVALID, rr_radical_reduce(rounded, list, NULL, &found));
    FAILS(RR_INCONCLUSIVE, rr_radical_vanishes(rounded, list, 1, NULL, &answer));
    FAILS(RR_INVALID, rr_radical_root(rounded, false, 0, NULL, NULL));
    rr_radical_free(rational);
    rr_radical_free(rounded);
    rr_polynomials_free(list);
}

static void exact_equations_over_a_field(void) {
    rr_options *options = defaults();
    rr_polynomials *minimal, *equations;
    rr_matrix *interval;
    size_t fields, field, variables;
    const double *ends;
    double low, high;
    OK(rr_options_set_exact(options, true));
    rr_radical *radical = solve("x^3 = 2*y^3", options);
    OK(rr_radical_details(radical, NULL, NULL, NULL, NULL, NULL, &fields));
    OK(rr_radical_root(radical, false, 0, &field, &interval));
    OK(rr_radical_field(radical, field, &minimal, &equations));
    OK(rr_matrix_view(interval, NULL, NULL, &ends));
    OK(rr_polynomials_evaluate_doubles(minimal, 0, 1, &ends[0], &low));
    OK(rr_polynomials_evaluate_doubles(minimal, 0, 1, &ends[1], &high));
    OK(rr_polynomials_size(equations, NULL, &variables));
    CHECK(fields == 1 && low * high < 0 && variables == 3);
    CHECK(vanishes(radical, 2, "x^3 - 2*y^3") && !vanishes(radical, 2, "x - 1.2599210498948732*y"));
    rr_polynomials_free(minimal);
    rr_polynomials_free(equations);
    rr_matrix_free(interval);
    rr_radical_free(radical);
}

static void values_at_points(void) {
    rr_polynomials *list = list_of(2, "(x - 10^8)^2 + y/3, x^10000");
    double value;
    char *text;
    OK(rr_polynomials_evaluate_doubles(list, 0, 2, (double[]){100000000.5, 0.75}, &value));
    OK(rr_polynomials_evaluate_exact(list, 0, 2, (const char *[]){"1e8", "-2/7"}, &text));
    CHECK(value == 0.5 && !strcmp(text, "-2/21"));
    FAILS(RR_INVALID, rr_polynomials_evaluate_doubles(list, 0, 1, &value, &value));
    FAILS(RR_INVALID, rr_polynomials_evaluate_doubles(list, 0, 2, (double[]){0, NAN}, &value));
    FAILS(RR_TOO_LARGE, rr_polynomials_evaluate_exact(list, 1, 2, (const char *[]){"1e9000", "0"}, &text));
    rr_string_free(text);
    rr_polynomials_free(list);
}

static void points_as_a_table(void) {
    rr_radical *radical = solve("2x = 1, y = -3", NULL);
    char *table, *report;
    OK(rr_radical_format(radical, RR_FORMAT_CSV, &table));
    OK(rr_radical_format(radical, RR_FORMAT_FULL_TEXT, &report));
    CHECK(!strcmp(table, "x,y\n0.5,-3.0") && strstr(report, "1 real point") == report);
    rr_string_free(table);
    rr_string_free(report);
    rr_radical_free(radical);
}

static bool has_basis(const char *text, const char *expected) {
    rr_radical *radical = solve(text, NULL);
    rr_polynomials *basis;
    OK(rr_radical_basis(radical, NULL, &basis));
    rr_radical_free(radical);
    return prints_as(basis, 0, expected);
}

static void quotients_angles_and_roots(void) {
    rr_problem *problem = problem_of("x^2 = sqrt(2)");
    rr_polynomials *unknowns, *equations;
    size_t variables, symbols;
    CHECK(has_basis("(x^2 - x)/x = 0", "x - 1"));
    CHECK(has_basis("sin(2t) = 0, cos(t) > 0", "sin_t, cos_t - 1"));
    CHECK(has_basis("x*sqrt(2) = sqrt(8)", "x - 2"));
    OK(rr_problem_variables(problem, &unknowns));
    OK(rr_problem_constraints(problem, &equations, NULL, NULL));
    OK(rr_polynomials_size(unknowns, NULL, &variables));
    OK(rr_polynomials_size(equations, NULL, &symbols));
    CHECK(variables == 1 && symbols == 2);
    rr_polynomials_free(unknowns);
    rr_polynomials_free(equations);
    rr_problem_free(problem);
}

static void warnings(void) {
    const char *text = "e1 = x^2 - 5\ne2 = x - y";
    rr_problem *problem = problem_of(text);
    rr_radical *radical = solve(text, NULL);
    char *first, *second, *kept;
    OK(rr_problem_warning(problem, 0, &first));
    OK(rr_problem_warning(problem, 1, &second));
    OK(rr_radical_warning(radical, 0, &kept));
    CHECK(first && strstr(first, "labels") && !second && !strcmp(first, kept));
    rr_string_free(first);
    rr_string_free(kept);
    rr_radical_free(radical);
    rr_problem_free(problem);
}

static void rounded_data(void) {
    rr_problem *problem = problem_of("3*x + y = 3, x + 0.333333333333333*y = 1"), *reconciled;
    char *before, *after;
    OK(rr_problem_reconcile(problem, NULL, &reconciled));
    OK(rr_problem_warning(problem, 0, &before));
    OK(rr_problem_warning(reconciled, 0, &after));
    CHECK(before && strstr(before, "rounded data") && after && strstr(after, "without that equation"));
    rr_string_free(before);
    rr_string_free(after);
    rr_problem_free(reconciled);
    rr_problem_free(problem);
}

int main(void) {
    without_a_basis();
    the_parts_of_an_undecided_result();
    remainders_need_an_exact_basis();
    exact_equations_over_a_field();
    values_at_points();
    points_as_a_table();
    quotients_angles_and_roots();
    warnings();
    rounded_data();
    return 0;
}
