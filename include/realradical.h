// realradical: real radicals of polynomial ideals. SPDX-License-Identifier: MIT OR Apache-2.0
//
// - A call that can fail returns an rr_status. It writes its outputs, and changes its handles, only on RR_OK.
// - A pointer must not be NULL unless it is called optional or its array is empty. `options` is always
//   optional, and NULL means the defaults.
// - Inputs are only borrowed for the call. No handle refers to another, so they may be freed in any order.
// - Text is UTF-8 and ends in a NUL. Indices start at 0.
// - "Threads: any" means that any number of threads may make the call at once, even on the same handles.
//   "Threads: one per `h`" means that no other call may be using the handle `h`.

#ifndef REALRADICAL_H
#define REALRADICAL_H

// Generated from src/ffi by `make header`.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RR_VERSION "0.1.0"
#define RR_ABI_VERSION 1

// The built-in Schur-complement solver.
#define RR_SOLVER_NATIVE 0

// Clarabel, which suits small programs only.
#define RR_SOLVER_CLARABEL 1

// Floating point proposes, and exact arithmetic decides.
#define RR_METHOD_EXACT 0

// Algorithm 3 as the paper prints it, in floating point. Its result is not proved.
#define RR_METHOD_PAPER 1

// All real polynomials that vanish on the solutions.
#define RR_OVER_REALS 0

// All rational polynomials that vanish on the solutions, and the components over the rationals.
#define RR_OVER_RATIONALS 1

// f = 0
#define RR_RELATION_ZERO 0

// f >= 0
#define RR_RELATION_NONNEGATIVE 1

// f > 0
#define RR_RELATION_POSITIVE 2

// f != 0
#define RR_RELATION_NONZERO 3

// The report that the command prints, in which long lists are cut short.
#define RR_FORMAT_TEXT 0

// The command's JSON, with the certificate if there is one.
#define RR_FORMAT_JSON 1

// A ring and an ideal of Singular.
#define RR_FORMAT_SINGULAR 2

// A ring and an ideal of Macaulay2.
#define RR_FORMAT_MACAULAY2 3

// A vector of DynamicPolynomials.
#define RR_FORMAT_JULIA 4

// A formula for LaTeX's math mode.
#define RR_FORMAT_LATEX 5

// The isolated points, a row for each, under the names of the variables.
#define RR_FORMAT_CSV 6

// The report with nothing cut short.
#define RR_FORMAT_FULL_TEXT 7

// The value is the relaxation's, and so a lower bound on the minimum. `rr_solution_proof` says how far that is proved.
#define RR_TERMINATION_OPTIMAL 0

// It is proved that no real point meets the constraints.
#define RR_TERMINATION_INFEASIBLE 1

// It is proved that the relaxation has no lower bound.
#define RR_TERMINATION_UNBOUNDED 2

// None of these could be shown. The value and the series are the best that were met.
#define RR_TERMINATION_INACCURATE 3

// The real solutions are dense in the component.
#define RR_REALITY_REAL 0

// The real solutions on the component, if there are any, lie in a smaller variety.
#define RR_REALITY_NOT_REAL 1

// Neither could be shown.
#define RR_REALITY_UNDECIDED 2

// How a call went. Mathematical outcomes, such as an infeasible program, are not failures.
enum rr_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The call succeeded.
  RR_OK = 0,
  // A required pointer was NULL.
  RR_NULL_POINTER = 1,
  // An argument makes no sense: a NaN, an index out of range, mismatched variables, too low an order.
  RR_INVALID = 2,
  // Text cannot be read. `rr_last_error_position` tells where.
  RR_SYNTAX = 3,
  // The time limit passed.
  RR_TIME_LIMIT = 4,
  // The callback asked to stop.
  RR_CANCELLED = 5,
  // The work would pass a limit on size or memory.
  RR_TOO_LARGE = 6,
  // A numerical or randomised step did not reach an answer that it could stand by.
  RR_INCONCLUSIVE = 7,
  // A bug in the library. The handles are still valid.
  RR_INTERNAL = 8,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum rr_status rr_status;
#else
typedef int32_t rr_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The numbers of real solutions of a problem, over the space of its parameters.
typedef struct rr_classification rr_classification;

// The real solutions of a problem, as formulas in its parameters.
typedef struct rr_formulas rr_formulas;

// A real matrix, stored by columns. Points are columns, so the coordinates of each are adjacent.
typedef struct rr_matrix rr_matrix;

// Settings of a computation.
typedef struct rr_options rr_options;

// A list of polynomials with exact rational coefficients, in named variables. Lists that meet in a call
// must have the same variables.
typedef struct rr_polynomials rr_polynomials;

// Polynomial equations and inequalities.
typedef struct rr_problem rr_problem;

// Several truncated measures, with constraints on their supports and linear constraints on their moments. A
// linear form c + m0(p0) + m1(p1) + ... is the list c, p0, p1, ..., which may stop early.
typedef struct rr_program rr_program;

// A snapshot of a running computation. It lasts until the callback returns.
typedef struct rr_progress rr_progress;

// The ideal of the real solutions of a problem, and its irreducible components.
typedef struct rr_radical rr_radical;

// A linear functional s on polynomials, known by finitely many moments. A call that needs a moment that it
// lacks fails with `RR_INVALID`. A list that meets it in a call must have as many variables.
typedef struct rr_series rr_series;

// A solved moment relaxation.
typedef struct rr_solution rr_solution;

// The complex solutions of a problem's equations, in parts: by dimension, or by irreducible component.
typedef struct rr_variety rr_variety;

// Whether a problem has a solution, or whether a claim holds on all of them.
typedef struct rr_verdict rr_verdict;

// Hears of each step, and ticks about twenty times a second between steps. It returns `false` to cancel.
// It runs only on the thread that made the call, and must not throw or jump out.
typedef bool (*rr_callback)(void *data, const rr_progress *progress);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library's ABI. A program should compare it with `RR_ABI_VERSION`.
//
// Ownership: none. Threads: any.
uint32_t rr_abi_version(void);

// The release of the library, in the form of `RR_VERSION`.
//
// Ownership: the text is static. Threads: any.
const char *rr_version(void);

// The message of this thread's last failed call, or "" if there was none.
//
// Ownership: the library keeps the text until this thread's next failure. Threads: any.
const char *rr_last_error(void);

// The place of this thread's last failure in its text, counted from 1, if it was `RR_SYNTAX`; otherwise
// zeros. Each output is optional.
//
// Ownership: none. Threads: any.
void rr_last_error_position(size_t *line, size_t *column);

// Frees a string that a function gave as `char *`. NULL is ignored.
//
// Ownership: takes `string`. Threads: one per `string`.
void rr_string_free(char *string);

// Makes the default options.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_options_new(rr_options **out);

// Frees options. NULL is ignored.
//
// Ownership: takes `options`. Threads: one per `options`.
void rr_options_free(rr_options *options);

// Stops each computation after a finite number of seconds. By default there is no limit.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_time_limit(rr_options *options, double seconds);

// Refuses any step whose estimated memory passes this many bytes. The default is 4 GiB.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_memory_limit(rr_options *options, size_t bytes);

// Seeds every random choice. The default is 0.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_seed(rr_options *options, uint64_t seed);

// Uses this many threads; 0, the default, is one for each core. Answers do not depend on it.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_threads(rr_options *options, size_t threads);

// Selects the semidefinite solver by an `RR_SOLVER_` constant. The default is `RR_SOLVER_NATIVE`.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_solver(rr_options *options, uint32_t solver);

// Asks `rr_real_radical` for a certificate. The default is not to.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_certificate(rr_options *options, bool wanted);

// Gives irrational numbers to this many significant digits, from 1 to 10,000. The default is 17.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_digits(rr_options *options, size_t digits);

// Asks `rr_real_radical` only for the components, without waiting for any Groebner basis. A component may then have
// no equations, but an `rr_radical_parametrisation`.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_brief(rr_options *options,
                               bool brief);

// Whether `rr_real_radical` intersects the components into a basis, as by default. That can take longer than
// finding them.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_basis(rr_options *options, bool wanted);

// Selects the field of the answer by an `RR_OVER_` constant. The default is `RR_OVER_REALS`.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_over(rr_options *options, uint32_t over);

// Also gives each irrational component by exact equations over a number field. The default is not to.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_exact(rr_options *options, bool wanted);

// Selects the method of `rr_real_radical` by an `RR_METHOD_` constant. The default is `RR_METHOD_EXACT`.
// With `RR_METHOD_PAPER`, `rr_witness_sets` and `rr_components` leave out the exact decomposition too.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_method(rr_options *options, uint32_t method);

// The order at which `RR_METHOD_PAPER` starts. By default it is the least that holds the constraints.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_order(rr_options *options, size_t order);

// The annihilator's threshold in `RR_METHOD_PAPER`, a positive number. By default it follows from the solver's
// accuracy.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_threshold(rr_options *options,
                                   double threshold);

// Lets `rr_minimize` use correlative and term sparsity. The default is not to.
//
// Ownership: none. Threads: one per `options`.
rr_status rr_options_set_sparse(rr_options *options, bool wanted);

// Sets the progress callback. `data` is optional, and is handed back to it.
//
// Ownership: the caller keeps `data` alive while the options are in use. Threads: one per `options`.
rr_status rr_options_set_callback(rr_options *options, rr_callback callback, void *data);

// The name of the phase, and a sentence on the step just taken, which is NULL on a routine tick. Each
// output is optional.
//
// Ownership: the texts last until the callback returns. Threads: any.
rr_status rr_progress_text(const rr_progress *progress, const char **phase, const char **message);

// The relaxation's order and largest block, the precision in bits, and the paths tracked and to track. A
// count that does not apply to the phase is 0. Each output is optional.
//
// Ownership: none. Threads: any.
rr_status rr_progress_counts(const rr_progress *progress,
                             size_t *order,
                             size_t *matrix_size,
                             size_t *precision,
                             size_t *paths_done,
                             size_t *paths);

// The pieces of the real set that the search has finished and that are still open, and the real components found so
// far. Each output is optional.
//
// Ownership: none. Threads: any.
rr_status rr_progress_search(const rr_progress *progress,
                             size_t *pieces_done,
                             size_t *pieces_pending,
                             size_t *components);

// Frees a matrix. NULL is ignored.
//
// Ownership: takes `matrix`. Threads: one per `matrix`.
void rr_matrix_free(rr_matrix *matrix);

// The size of a matrix and its `rows` * `columns` values. Each output is optional.
//
// Ownership: `*values` belongs to the matrix. Threads: any.
rr_status rr_matrix_view(const rr_matrix *matrix, size_t *rows, size_t *columns, const double **values);

// The value at `index` with every digit that is known, as `n` or `n/d`.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_matrix_entry(const rr_matrix *matrix, size_t index, char **out);

// Makes an empty list. `names` has `variables` entries, largest variable first. It is optional, and NULL
// means x1, x2 and so on.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_polynomials_new(size_t variables, const char *const *names, rr_polynomials **out);

// Frees a list. NULL is ignored.
//
// Ownership: takes `list`. Threads: one per `list`.
void rr_polynomials_free(rr_polynomials *list);

// Appends a polynomial given as text, such as `(x - 1/3)^2 + 0.1*y`.
//
// Ownership: none. Threads: one per `list`.
rr_status rr_polynomials_push_text(rr_polynomials *list, const char *text);

// Appends a sum of terms. `exponents` has `terms` * `variables` entries, term by term, and `coefficients`
// has `terms`. Each is read as the shortest decimal that rounds to it, so 0.1 is 1/10.
//
// Ownership: none. Threads: one per `list`.
rr_status rr_polynomials_push_doubles(rr_polynomials *list,
                                      size_t terms,
                                      size_t variables,
                                      const uint32_t *exponents,
                                      const double *coefficients);

// Appends a sum of terms. `exponents` has `terms` * `variables` entries, term by term, and `coefficients`
// has `terms` numbers of any size, such as `-22/7` or `1.5e-40`.
//
// Ownership: none. Threads: one per `list`.
rr_status rr_polynomials_push_exact(rr_polynomials *list,
                                    size_t terms,
                                    size_t variables,
                                    const uint32_t *exponents,
                                    const char *const *coefficients);

// Appends every monomial up to a degree, in increasing graded reverse lexicographic order.
//
// Ownership: none. Threads: one per `list`.
rr_status rr_polynomials_push_monomials(rr_polynomials *list, size_t degree);

// The numbers of polynomials and of variables. Each output is optional.
//
// Ownership: none. Threads: any.
rr_status rr_polynomials_size(const rr_polynomials *list, size_t *count, size_t *variables);

// The name of a variable.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_polynomials_name(const rr_polynomials *list, size_t variable, char **out);

// A polynomial as text: exact if `digits` is 0, and otherwise with decimals of that many digits.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_polynomials_format(const rr_polynomials *list, size_t index, size_t digits, char **out);

// The number of terms of a polynomial.
//
// Ownership: none. Threads: any.
rr_status rr_polynomials_terms(const rr_polynomials *list, size_t index, size_t *out);

// Copies out a polynomial, largest term first. `terms` and `variables` must be its own. `exponents` has
// room for `terms` * `variables` entries, and `coefficients` for `terms`, each the nearest double.
//
// Ownership: none. Threads: any.
rr_status rr_polynomials_get(const rr_polynomials *list,
                             size_t index,
                             size_t terms,
                             size_t variables,
                             uint32_t *exponents,
                             double *coefficients);

// The exact coefficient of a term, as `n` or `n/d`. Terms are in the order of `rr_polynomials_get`.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_polynomials_coefficient(const rr_polynomials *list, size_t index, size_t term, char **out);

// Makes a problem from its equations, in their variables. The list may be empty.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_problem_new(const rr_polynomials *equations, rr_problem **out);

// Reads a problem in any form that the command takes. `text` has `length` bytes and needs no NUL, so it
// may be the contents of a file in UTF-16.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_problem_parse(const void *text, size_t length, const rr_options *options, rr_problem **out);

// The problem without the contradictions that rounding has put into its equations. One that follows from others to
// the digits of the long decimals is left out, or need hold only to those digits. No solution is lost, and the
// warnings of the new problem and of its results say what was changed.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_problem_reconcile(const rr_problem *problem,
                               const rr_options *options,
                               rr_problem **out);

// The problem with the constraints of a further text, which may use its variables and the names of its `let` lines.
// Other variables of the text come last.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_problem_and(const rr_problem *problem,
                         const char *text,
                         const rr_options *options,
                         rr_problem **out);

// The projection of the solutions onto `count` variables, in this order; or with `eliminate`, onto all the others.
// The name of an angle stands for its cosine and its sine.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_problem_project(const rr_problem *problem,
                             const char *const *names,
                             size_t count,
                             bool eliminate,
                             rr_problem **out);

// Whether the problem is a list of polynomial constraints that all hold. One with `or`, with a function such as `abs`
// of an unknown, or with eliminated variables is not. Only `rr_real_radical`, its samples and `rr_decide` take those.
//
// Ownership: none. Threads: any.
rr_status rr_problem_is_conjunction(const rr_problem *problem,
                                    bool *out);

// Frees a problem. NULL is ignored.
//
// Ownership: takes `problem`. Threads: one per `problem`.
void rr_problem_free(rr_problem *problem);

// Adds a constraint for each polynomial of a list. `relation` is an `RR_RELATION_` constant.
//
// Ownership: none. Threads: one per `problem`.
rr_status rr_problem_constrain(rr_problem *problem, const rr_polynomials *list, uint32_t relation);

// The polynomials that must be zero, nonnegative and nonzero, in input order. One that must be positive is
// in the last two lists. Each output is optional. Where the text had irrational roots, each is a further
// variable of these lists, which their last constraints pin to its value. It fails unless
// `rr_problem_is_conjunction`, since the lists would be only a part of the problem.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_problem_constraints(const rr_problem *problem,
                                 rr_polynomials **equations,
                                 rr_polynomials **inequalities,
                                 rr_polynomials **nonzero);

// An empty list in the problem's variables, which are those of its answers.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_problem_variables(const rr_problem *problem, rr_polynomials **out);

// A warning that the text may have meant something else than was read, or NULL past the last one.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_problem_warning(const rr_problem *problem, size_t index, char **out);

// Algorithm 3: the ideal of the real solutions of a problem. A limit or a cancellation is not a failure:
// it gives a result that is not complete, with the components found so far and a basis that is known to vanish
// on the solutions.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_real_radical(const rr_problem *problem,
                          const rr_options *options,
                          rr_radical **out);

// Reopens a result that was stored as JSON. It checks the form, not the mathematics.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_radical_from_json(const char *json, rr_radical **out);

// Frees a result. NULL is ignored.
//
// Ownership: takes `radical`. Threads: one per `radical`.
void rr_radical_free(rr_radical *radical);

// Whether the result is complete, the digits of its inexact numbers, and the number of its components.
// `*reason` tells what stopped a run that is not complete, and is otherwise NULL. Each output is optional.
//
// Ownership: the caller frees `*reason`. Threads: any.
rr_status rr_radical_summary(const rr_radical *radical,
                             bool *complete,
                             char **reason,
                             size_t *digits,
                             size_t *components);

// What stopped a run that is not complete: `RR_TIME_LIMIT`, `RR_CANCELLED`, `RR_TOO_LARGE` or `RR_INCONCLUSIVE`. It is
// `RR_OK` for a complete result, and for one that was stored without a cause.
//
// Ownership: none. Threads: any.
rr_status rr_radical_cause(const rr_radical *radical,
                           rr_status *out);

// Whether the result is proved, which that of `RR_METHOD_PAPER` is not; its field, as an `RR_OVER_` constant;
// whether it has a basis; whether that, or else each component, is exact; and the numbers of its partial
// components and of its number fields. Each output is optional.
//
// Ownership: none. Threads: any.
rr_status rr_radical_details(const rr_radical *radical,
                             bool *proved,
                             uint32_t *over,
                             bool *has_basis,
                             bool *exact,
                             size_t *partial,
                             size_t *fields);

// As `rr_problem_warning`, for the problem that was solved.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_radical_warning(const rr_radical *radical, size_t index, char **out);

// The reduced monic Groebner basis: 1 for the empty set, and empty for a set with interior. The optional output
// `exact` is false if its coefficients are rounded. It fails if no basis was asked for.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_radical_basis(const rr_radical *radical,
                           bool *exact,
                           rr_polynomials **out);

// Up to `count` real solutions on each component, evenly spread. `problem` is the one that was solved.
// `*points` has them in columns, component by component, and the one row of `*counts` tells how many each
// has. Each output is optional.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_radical_samples(const rr_radical *radical,
                             const rr_problem *problem,
                             size_t count,
                             const rr_options *options,
                             rr_matrix **points,
                             rr_matrix **counts);

// The steps of the certificate as a JSON list, or NULL if none was asked for or found.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_radical_certificate(const rr_radical *radical, char **out);

// The result as text, in the form that an `RR_FORMAT_` constant names.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_radical_format(const rr_radical *radical, uint32_t format, char **out);

// Checks the certificate in a result's JSON against a problem, in exact arithmetic. `RR_OK` proves that the
// basis vanishes on every real solution. `RR_INVALID` rejects the result, and `rr_last_error` tells why.
//
// Ownership: none. Threads: any.
rr_status rr_verify(const rr_problem *problem, const char *json, const rr_options *options);

// Looks for one real solution. `claim` is NULL, or a formula in the syntax of a problem; then the solution that is
// sought is a counterexample. A limit or a cancellation is not a failure: it gives a verdict with that cause.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_decide(const rr_problem *problem,
                    const char *claim,
                    const rr_options *options,
                    rr_verdict **out);

// Frees a verdict. NULL is ignored.
//
// Ownership: takes `verdict`. Threads: one per `verdict`.
void rr_verdict_free(rr_verdict *verdict);

// `*cause` is `RR_OK` if the question was decided, and otherwise as in `rr_radical_cause`, with a `*reason` that is
// not NULL. `*satisfiable` says that there is a solution or a counterexample, `*unsatisfiable` that there is none, so
// that a claim holds. Both are false in an undecided verdict. Each output is optional.
//
// Ownership: the caller frees `*reason`. Threads: any.
rr_status rr_verdict_summary(const rr_verdict *verdict,
                             bool *satisfiable,
                             bool *unsatisfiable,
                             rr_status *cause,
                             char **reason);

// An empty list in the verdict's variables; the solution, as a column that has no rows if there is none; whether that
// is exact; and otherwise its digits. `rr_matrix_entry` gives a coordinate in full. Each output is optional.
//
// Ownership: the caller frees `*variables` and `*point`. Threads: any.
rr_status rr_verdict_point(const rr_verdict *verdict,
                           rr_polynomials **variables,
                           rr_matrix **point,
                           bool *exact,
                           size_t *digits);

// A warning about the problem or the claim, or NULL past the last one.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_verdict_warning(const rr_verdict *verdict, size_t index, char **out);

// The verdict as the command prints it. `format` is `RR_FORMAT_TEXT` or `RR_FORMAT_JSON`.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_verdict_format(const rr_verdict *verdict, uint32_t format, char **out);

// An irreducible component: its dimension and degree, the basis of its prime ideal and whether that is
// exact, and a real smooth point that meets the inequalities, as one column. Each output is optional.
//
// Ownership: the caller frees `*equations` and `*point`. Threads: any.
rr_status rr_radical_component(const rr_radical *radical,
                               size_t index,
                               size_t *dimension,
                               size_t *degree,
                               rr_polynomials **equations,
                               bool *exact,
                               rr_matrix **point);

// As `rr_radical_component`, for a part of an undecided result that is proved real but may lie in a larger
// component. `rr_radical_details` counts them.
//
// Ownership: the caller frees `*equations` and `*point`. Threads: any.
rr_status rr_radical_partial(const rr_radical *radical,
                             size_t index,
                             size_t *dimension,
                             size_t *degree,
                             rr_polynomials **equations,
                             bool *exact,
                             rr_matrix **point);

// The number that makes an irrational component exact, or with `partial` such a part: the index of its field,
// and an interval that holds just that root of the field's minimal polynomial. `rr_matrix_entry` gives its two
// ends exactly. Each output is optional. A component that is exact has no root, nor has any without
// `rr_options_set_exact`.
//
// Ownership: the caller frees `*interval`. Threads: any.
rr_status rr_radical_root(const rr_radical *radical,
                          bool partial,
                          size_t index,
                          size_t *field,
                          rr_matrix **interval);

// The exact equations that conjugate components share. `*minimal` holds one polynomial, whose variable is the
// field's generator. `*equations` are in the result's variables and then the generator. Each output is optional.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_radical_field(const rr_radical *radical,
                           size_t index,
                           rr_polynomials **minimal,
                           rr_polynomials **equations);

// The formulas of a component, or of a `partial` one. For each k, the variable `(*variables)[k]` equals
// `(*numerators)[k] / (*denominators)[k]`. The other variables are free, but for the `relations`. All four lists are
// empty if the component has no parametrisation. `has_equations` is false if it has nothing else, and then the
// equations of `rr_radical_component` say nothing. Each output is optional.
//
// Ownership: the caller frees the four lists. Threads: any.
rr_status rr_radical_parametrisation(const rr_radical *radical,
                                     bool partial,
                                     size_t index,
                                     bool *has_equations,
                                     rr_polynomials **variables,
                                     rr_polynomials **numerators,
                                     rr_polynomials **denominators,
                                     rr_polynomials **relations);

// The value of a polynomial at a point of `variables` coordinates. Each is read as the shortest decimal that
// rounds to it. The value is the nearest double to the exact one, so no cancellation spoils it.
//
// Ownership: none. Threads: any.
rr_status rr_polynomials_evaluate_doubles(const rr_polynomials *list,
                                          size_t index,
                                          size_t variables,
                                          const double *point,
                                          double *out);

// The exact value of a polynomial, as `n` or `n/d`, at a point of `variables` coordinates such as `-22/7` or
// `1.5e-40`.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_polynomials_evaluate_exact(const rr_polynomials *list,
                                        size_t index,
                                        size_t variables,
                                        const char *const *point,
                                        char **out);

// The remainder of each polynomial of a list by the basis. It is zero just if the polynomial vanishes on the
// real solutions. The result must be complete and proved, with an exact basis.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_radical_reduce(const rr_radical *radical,
                            const rr_polynomials *list,
                            const rr_options *options,
                            rr_polynomials **out);

// Whether a polynomial vanishes on every real solution, decided exactly. It gives `RR_INCONCLUSIVE` if the
// result does not settle that: an irrational one needs `rr_options_set_exact` or `RR_OVER_RATIONALS`.
//
// Ownership: none. Threads: any.
rr_status rr_radical_vanishes(const rr_radical *radical,
                              const rr_polynomials *list,
                              size_t index,
                              const rr_options *options,
                              bool *out);

// The reduced monic Groebner basis over the rationals, in the graded reverse lexicographic order, by
// increasing leading monomial. With the optional `degree`, only the S-polynomials up to that degree are
// reduced, and the optional output `complete` tells whether that was all of them.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_groebner_basis(const rr_polynomials *generators,
                            const size_t *degree,
                            const rr_options *options,
                            bool *complete,
                            rr_polynomials **out);

// The remainder of each polynomial of a list by the Groebner basis of `generators`. It is zero just on
// their ideal.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_normal_forms(const rr_polynomials *list,
                          const rr_polynomials *generators,
                          const rr_options *options,
                          rr_polynomials **out);

// Makes a series from its moments. `exponents` has `count` * `variables` entries, monomial by monomial, and
// `values` has `count`. `sharp` vouches that they are right to rounding, so that nothing larger is taken
// for a solver's error.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_new(size_t count,
                        size_t variables,
                        const uint32_t *exponents,
                        const double *values,
                        bool sharp,
                        rr_series **out);

// Makes the moments, up to a degree, of weighted points. `weights` has `count` entries, and `points` has
// `count` * `variables`, point by point.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_from_points(size_t count,
                                size_t variables,
                                const double *weights,
                                const double *points,
                                size_t degree,
                                rr_series **out);

// Makes the series whose moments, up to a polynomial's degree, are its coefficients.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_from_polynomial(const rr_polynomials *list, size_t index, rr_series **out);

// Frees a series. NULL is ignored.
//
// Ownership: takes `series`. Threads: one per `series`.
void rr_series_free(rr_series *series);

// The numbers of moments and of variables, and `sharp` as in `rr_series_new`. Each output is optional.
//
// Ownership: none. Threads: any.
rr_status rr_series_size(const rr_series *series, size_t *count, size_t *variables, bool *sharp);

// Copies out the moments, smallest monomial first. `count` and `variables` must be the series' own.
// `exponents` has room for `count` * `variables` entries, and `values` for `count`.
//
// Ownership: none. Threads: any.
rr_status rr_series_get(const rr_series *series,
                        size_t count,
                        size_t variables,
                        uint32_t *exponents,
                        double *values);

// What a series knows beyond the doubles of `rr_series_get`: its centre, its scale and its further digits, as one
// column, which may be empty. Store it with the moments, and give it to `rr_series_with_detail`.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_detail(const rr_series *series,
                           rr_matrix **out);

// A copy of a series with the `count` values that `rr_series_detail` gave. They are ignored if the moments have
// changed since.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_with_detail(const rr_series *series,
                                size_t count,
                                const double *detail,
                                rr_series **out);

// The value s(p) on a polynomial of a list.
//
// Ownership: none. Threads: any.
rr_status rr_series_apply(const rr_series *series, const rr_polynomials *list, size_t index, double *out);

// The series q -> s(pq), for a polynomial p of a list, with every moment that those of s determine.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_convolve(const rr_series *series,
                             const rr_polynomials *list,
                             size_t index,
                             rr_series **out);

// The series a * `series` + b * `other`, with the moments that both have.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_combine(double a,
                            const rr_series *series,
                            double b,
                            const rr_series *other,
                            rr_series **out);

// The monomials whose convolution with a series is not zero, in the variables of a list. Those convolutions
// span the inverse system that it generates.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_inverse_system(const rr_series *series, const rr_polynomials *list, rr_polynomials **out);

// The moments up to a degree.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_truncate(const rr_series *series, size_t degree, rr_series **out);

// The Hankel matrix s(row * column), for two lists of monomials.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_hankel(const rr_series *series,
                           const rr_polynomials *rows,
                           const rr_polynomials *columns,
                           rr_matrix **out);

// Algorithm 1: the annihilator of a positive series in the span of `monomials`, which are listed smallest
// first. It gives a graded basis with its initial monomials, and orthogonal polynomials with the monomial
// basis of the quotient. With the optional `threshold`, p annihilates when s(p^2) is at most that; without
// it the cut is chosen from the data. It fails with `RR_INCONCLUSIVE` if the moments have too few digits to
// show the rank. Each output is optional.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_series_annihilator(const rr_series *series,
                                const rr_polynomials *monomials,
                                const double *threshold,
                                const rr_options *options,
                                rr_polynomials **kernel,
                                rr_polynomials **initials,
                                rr_polynomials **orthogonal,
                                rr_polynomials **basis);

// The flatness test: the least d for which the moment matrices of degrees d - 1 and d have the same rank,
// or -1 if there is none.
//
// Ownership: none. Threads: any.
rr_status rr_series_flat_degree(const rr_series *series, const rr_options *options, int64_t *out);

// The real points of a series, with weights of either sign: the weights as one row, and the points as columns.
// It fails with `RR_INCONCLUSIVE` unless they reproduce every moment. Only in a positive series that shows a
// solver's error may those of the top degree be in excess. Each output is optional.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_series_decompose(const rr_series *series,
                              const rr_options *options,
                              rr_matrix **weights,
                              rr_matrix **points);

// `rr_series_from_points` for complex numbers, each given as its real and its imaginary part: `weights` has
// 2 * `count` entries, and `points` 2 * `count` * `variables`. It gives the two parts of the series. Each output
// is optional.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_series_from_complex_points(size_t count,
                                        size_t variables,
                                        const double *weights,
                                        const double *points,
                                        size_t degree,
                                        rr_series **real_part,
                                        rr_series **imaginary_part);

// `rr_series_decompose` with complex weights and points, whose real and imaginary parts take alternate rows. The
// `imaginary` part of the series is optional. With the optional `rank`, that many points fit the moments by least
// squares. Each output is optional.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_series_decompose_complex(const rr_series *series,
                                      const rr_series *imaginary,
                                      const size_t *rank,
                                      const rr_options *options,
                                      rr_matrix **weights,
                                      rr_matrix **points);

// The singular values of the Hankel matrix of `rr_series_decompose_complex`, as one column, largest first.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_series_singular_values(const rr_series *series,
                                    const rr_series *imaginary,
                                    const rr_options *options,
                                    rr_matrix **out);

// Improves `count` weighted points, given as to `rr_series_from_complex_points`, by at most `steps` of Newton's
// method. A step shorter than `tolerance` is the last, and without one it fails with `RR_INCONCLUSIVE`. The
// outputs are those of `rr_series_decompose_complex`.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_series_refine(const rr_series *series,
                           const rr_series *imaginary,
                           size_t count,
                           const double *start_weights,
                           const double *start_points,
                           size_t steps,
                           double tolerance,
                           const rr_options *options,
                           rr_matrix **weights,
                           rr_matrix **points);

// Minimises a polynomial of a list on a problem, by the moment relaxation of an order. With a constant
// objective the series is generic. The bound is for the closed set in which > counts as >=, and != and poles are
// dropped. No point that those exclude is given.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_minimize(const rr_polynomials *list,
                      size_t index,
                      const rr_problem *problem,
                      size_t order,
                      const rr_options *options,
                      rr_solution **out);

// Equations that hold at every local minimizer of a polynomial of a list on a problem: the problem's own, and
// those of the polar variety. With them `rr_minimize` has the same minimum, if one is attained. Otherwise its
// value is that of a critical point, and no bound.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_polar_ideal(const rr_polynomials *list,
                         size_t index,
                         const rr_problem *problem,
                         const rr_options *options,
                         rr_polynomials **out);

// Frees a solution. NULL is ignored.
//
// Ownership: takes `solution`. Threads: one per `solution`.
void rr_solution_free(rr_solution *solution);

// How the relaxation ended, as an `RR_TERMINATION_` constant, and its value, which is infinite if it is
// infeasible or unbounded. Each output is optional.
//
// Ownership: none. Threads: any.
rr_status rr_solution_summary(const rr_solution *solution, uint32_t *termination, double *value);

// What the value rests on. `proved` says whether exact arithmetic alone shows that no solution is lower, or that there
// is none. No solution is below `bound`, with every rounding error enclosed; without such a proof it is minus infinity.
// Each output is optional.
//
// Ownership: none. Threads: any.
rr_status rr_solution_proof(const rr_solution *solution,
                            bool *proved,
                            double *bound);

// A sentence on what the value or the minimizers must not be taken for, or NULL past the last one.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_solution_warning(const rr_solution *solution, size_t index, char **out);

// The moments up to twice the order, with mass 1: all of them, or in a sparse relaxation those within its cliques.
// It fails with `RR_INVALID` if there are none, as when the relaxation is infeasible or unbounded.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_solution_series(const rr_solution *solution,
                             rr_series **out);

// The weights as one row and the minimizers as columns, if the series is that of finitely many feasible
// points at which the value is reached. Otherwise there are no columns. Each output is optional.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_solution_measure(const rr_solution *solution, rr_matrix **weights, rr_matrix **points);

// The relaxation that `rr_minimize` starts from, in SDPA's sparse format, for another solver.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_sdpa_export(const rr_polynomials *list,
                         size_t index,
                         const rr_problem *problem,
                         size_t order,
                         const rr_options *options,
                         char **out);

// The series of a solution of what `rr_sdpa_export` gave for the same problem and order. `text` is CSDP's
// solution file, SDPA's output, or the unknowns alone. A ray or an infeasible point is `RR_INVALID`.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_sdpa_import(const char *text,
                         const rr_problem *problem,
                         size_t order,
                         const rr_options *options,
                         rr_series **out);

// Makes a program without measures, in the variables of a list.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_program_new(const rr_polynomials *list, rr_program **out);

// Frees a program. NULL is ignored.
//
// Ownership: takes `program`. Threads: one per `program`.
void rr_program_free(rr_program *program);

// Adds the moments up to a degree of a signed measure, on the `count` variables with these numbers. Measures are
// numbered from 0 as they are added.
//
// Ownership: none. Threads: one per `program`.
rr_status rr_program_add_measure(rr_program *program,
                                 size_t count,
                                 const size_t *variables,
                                 size_t degree);

// Requires the product of a measure with a polynomial of a list to be `RR_RELATION_ZERO` or
// `RR_RELATION_NONNEGATIVE`. The polynomial 1 makes the measure positive.
//
// Ownership: none. Threads: one per `program`.
rr_status rr_program_constrain_measure(rr_program *program,
                                       size_t measure,
                                       const rr_polynomials *list,
                                       size_t index,
                                       uint32_t relation);

// Requires a linear form to be `RR_RELATION_ZERO` or `RR_RELATION_NONNEGATIVE`.
//
// Ownership: none. Threads: one per `program`.
rr_status rr_program_constrain(rr_program *program, const rr_polynomials *form, uint32_t relation);

// Minimises a linear form. `solutions` has room for one for each of the `count` measures. They share the status
// and the value, and each has its measure's series and points, in that measure's variables.
//
// Ownership: the caller frees each solution. Threads: any.
rr_status rr_program_minimize(const rr_program *program,
                              const rr_polynomials *objective,
                              size_t count,
                              const rr_options *options,
                              rr_solution **solutions);

// Writes a polynomial of a list as the sum of weight * square^2 * g, plus a multiplier times each equation of a
// problem, by the relaxation of an order. `weights` are positive constants. `factors` is one row, with 0 where g is
// 1, and j where it is the j-th inequality. Unless `exact`, the polynomial was first raised by 1e-10 of its size.
// It fails with `RR_INCONCLUSIVE` if there seems to be no such sum. Each output is optional.
//
// Ownership: the caller frees each output. Threads: any.
rr_status rr_sos_decompose(const rr_polynomials *list,
                           size_t index,
                           const rr_problem *problem,
                           size_t order,
                           const rr_options *options,
                           rr_polynomials **weights,
                           rr_polynomials **squares,
                           rr_matrix **factors,
                           rr_polynomials **multipliers,
                           bool *exact);

// Splits the complex solutions of the equations by decreasing dimension. Inequalities are ignored. It
// fails with `RR_INCONCLUSIVE` rather than lose a path.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_witness_sets(const rr_problem *problem, const rr_options *options, rr_variety **out);

// Splits the complex solutions of the equations into irreducible components, by decreasing dimension.
// Inequalities bear only on `rr_variety_is_real`. It fails with `RR_INCONCLUSIVE` rather than lose a path.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_components(const rr_problem *problem, const rr_options *options, rr_variety **out);

// Frees a variety. NULL is ignored.
//
// Ownership: takes `variety`. Threads: one per `variety`.
void rr_variety_free(rr_variety *variety);

// The number of parts.
//
// Ownership: none. Threads: any.
rr_status rr_variety_size(const rr_variety *variety, size_t *out);

// The witness set of a part. `*points` has a column for each point, as many as the degree. `*slice` has a
// column a1, ..., an, b for each hyperplane a1 x1 + ... + an xn + b = 0. Both are complex: each number takes
// two rows, real part first. Each output is optional.
//
// Ownership: the caller frees `*points` and `*slice`. Threads: any.
rr_status rr_variety_witness(const rr_variety *variety,
                             size_t index,
                             size_t *dimension,
                             rr_matrix **points,
                             rr_matrix **slice);

// The reduced Groebner basis of a part from `rr_components`, as its real and imaginary parts, which are
// exact or else rounded to `*digits` digits. Each output is optional.
//
// Ownership: the caller frees `*real` and `*imaginary`. Threads: any.
rr_status rr_variety_equations(const rr_variety *variety,
                               size_t index,
                               rr_polynomials **real,
                               rr_polynomials **imaginary,
                               bool *exact,
                               size_t *digits);

// Algorithm 2, on a part from `rr_components`. `*verdict` is an `RR_REALITY_` constant. If the component is
// real, `*point` has one column, a smooth real point that meets the inequalities, and `*reason` is NULL;
// otherwise it has none, and `*reason` tells why. Each output is optional.
//
// Ownership: the caller frees `*point` and `*reason`. Threads: any.
rr_status rr_variety_is_real(const rr_variety *variety,
                             size_t index,
                             const rr_options *options,
                             uint32_t *verdict,
                             rr_matrix **point,
                             char **reason);

// Finds how many real solutions a problem has, for which values of the `count` variables named in `parameters`. A limit
// or a cancellation is not a failure: it gives a result that is not complete, with some regions and their exact counts.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_classify(const rr_problem *problem,
                      const char *const *parameters,
                      size_t count,
                      const rr_options *options,
                      rr_classification **out);

// Frees a classification. NULL is ignored.
//
// Ownership: takes `classification`. Threads: one per `classification`.
void rr_classification_free(rr_classification *classification);

// Whether the result is complete, and the numbers of its regions and intervals. `*reason` tells what stopped a run that is
// not complete, and is otherwise NULL. If `*dimension` is positive, the solutions have that dimension over an open set
// of parameters, and nothing is counted. Only a complete result for one parameter has intervals. Each output is optional.
//
// Ownership: the caller frees `*reason`. Threads: any.
rr_status rr_classification_summary(const rr_classification *classification,
                                    bool *complete,
                                    char **reason,
                                    size_t *dimension,
                                    size_t *regions,
                                    size_t *intervals);

// Irreducible polynomials in the parameters, off whose zeros the count is locally constant. If `*known` is false there
// are none to give, and the empty list says nothing. Each output is optional.
//
// Ownership: the caller frees `*boundary`. Threads: any.
rr_status rr_classification_boundary(const rr_classification *classification,
                                     rr_polynomials **boundary,
                                     bool *known);

// A region's sample, as one column whose exact entries `rr_matrix_entry` gives, and its count. Each output is optional.
//
// Ownership: the caller frees `*sample`. Threads: any.
rr_status rr_classification_region(const rr_classification *classification,
                                   size_t index,
                                   rr_matrix **sample,
                                   size_t *count);

// An interval of the one parameter: its ends, which may be infinite, whether it holds each, and its count, which is
// `SIZE_MAX` for infinitely many. The JSON has the exact ends. Each output is optional.
//
// Ownership: none. Threads: any.
rr_status rr_classification_interval(const rr_classification *classification,
                                     size_t index,
                                     double *low,
                                     double *high,
                                     bool *holds_low,
                                     bool *holds_high,
                                     size_t *count);

// The result with only the regions and intervals that have this count.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_classification_only(const rr_classification *classification,
                                 size_t count,
                                 rr_classification **out);

// The result as `RR_FORMAT_TEXT`, `RR_FORMAT_FULL_TEXT` or `RR_FORMAT_JSON`.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_classification_format(const rr_classification *classification, uint32_t format, char **out);

// A picture in SVG: for one parameter the bifurcation diagram of an `unknown`, or of the first if that is NULL; for two,
// a map coloured by count.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_classification_svg(const rr_classification *classification,
                                const char *unknown,
                                const rr_options *options,
                                char **out);

// The exact number of real solutions where `count` parameters have some `values`, such as "-3/2" or "0.1". It is
// `SIZE_MAX` for infinitely many.
//
// Ownership: none. Threads: any.
rr_status rr_count_at(const rr_problem *problem,
                      const char *const *parameters,
                      size_t count,
                      const char *const *values,
                      const rr_options *options,
                      size_t *out);

// Seeks values of `count` parameters with so many `solutions`, and stops at the first. `*out` has them as one column, or
// has no column if no open set of parameters has that many.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_find_count(const rr_problem *problem,
                        const char *const *parameters,
                        size_t count,
                        size_t solutions,
                        const rr_options *options,
                        rr_matrix **out);

// Solves a problem for its other variables, in terms of the `count` that are named in `parameters`. A limit or a
// cancellation is not a failure: it gives a result that is not complete, with the branches found so far.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_solve_formulas(const rr_problem *problem,
                            const char *const *parameters,
                            size_t count,
                            const rr_options *options,
                            rr_formulas **out);

// Frees formulas. NULL is ignored.
//
// Ownership: takes `formulas`. Threads: one per `formulas`.
void rr_formulas_free(rr_formulas *formulas);

// Whether the result is complete, and the number of its branches. `*reason` tells what stopped a run that is not
// complete, and is otherwise NULL. Each output is optional.
//
// Ownership: the caller frees `*reason`. Threads: any.
rr_status rr_formulas_summary(const rr_formulas *formulas,
                              bool *complete,
                              char **reason,
                              size_t *branches);

// A branch: its degree, and for each unknown a numerator and a denominator. Their variables are the unknowns, the
// parameters, and last a generator. Above degree 1, `*minimal` has the generator's minimal polynomial, and otherwise it
// is empty. An unknown that is free equals itself. The formulas may fail where one of `*exceptions` is zero. Each output
// is optional.
//
// Ownership: the caller frees the four lists. Threads: any.
rr_status rr_formulas_branch(const rr_formulas *formulas,
                             size_t index,
                             size_t *degree,
                             rr_polynomials **numerators,
                             rr_polynomials **denominators,
                             rr_polynomials **minimal,
                             rr_polynomials **exceptions);

// The formulas as `RR_FORMAT_TEXT` or `RR_FORMAT_JSON`, in factors.
//
// Ownership: the caller frees `*out`. Threads: any.
rr_status rr_formulas_format(const rr_formulas *formulas, uint32_t format, char **out);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* REALRADICAL_H */
