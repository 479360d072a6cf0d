# Generated from include/realradical.h by `make header`. The header documents each function.
module C

using ..Library: address

const RR_VERSION = "0.1.0"
const RR_ABI_VERSION = 1
const RR_SOLVER_NATIVE = 0
const RR_SOLVER_CLARABEL = 1
const RR_METHOD_EXACT = 0
const RR_METHOD_PAPER = 1
const RR_OVER_REALS = 0
const RR_OVER_RATIONALS = 1
const RR_RELATION_ZERO = 0
const RR_RELATION_NONNEGATIVE = 1
const RR_RELATION_POSITIVE = 2
const RR_RELATION_NONZERO = 3
const RR_FORMAT_TEXT = 0
const RR_FORMAT_JSON = 1
const RR_FORMAT_SINGULAR = 2
const RR_FORMAT_MACAULAY2 = 3
const RR_FORMAT_JULIA = 4
const RR_FORMAT_LATEX = 5
const RR_FORMAT_CSV = 6
const RR_FORMAT_FULL_TEXT = 7
const RR_TERMINATION_OPTIMAL = 0
const RR_TERMINATION_INFEASIBLE = 1
const RR_TERMINATION_UNBOUNDED = 2
const RR_TERMINATION_INACCURATE = 3
const RR_REALITY_REAL = 0
const RR_REALITY_NOT_REAL = 1
const RR_REALITY_UNDECIDED = 2
const RR_OK = 0
const RR_NULL_POINTER = 1
const RR_INVALID = 2
const RR_SYNTAX = 3
const RR_TIME_LIMIT = 4
const RR_CANCELLED = 5
const RR_TOO_LARGE = 6
const RR_INCONCLUSIVE = 7
const RR_INTERNAL = 8

struct rr_classification end
struct rr_formulas end
struct rr_matrix end
struct rr_options end
struct rr_polynomials end
struct rr_problem end
struct rr_program end
struct rr_progress end
struct rr_radical end
struct rr_series end
struct rr_solution end
struct rr_variety end
struct rr_verdict end

rr_abi_version() =
    ccall(address(:rr_abi_version), UInt32, ())
rr_version() =
    ccall(address(:rr_version), Cstring, ())
rr_last_error() =
    ccall(address(:rr_last_error), Cstring, ())
rr_last_error_position(line, column) =
    ccall(address(:rr_last_error_position), Cvoid, (Ptr{Csize_t}, Ptr{Csize_t}), line, column)
rr_string_free(string) =
    ccall(address(:rr_string_free), Cvoid, (Cstring,), string)
rr_options_new(out) =
    ccall(address(:rr_options_new), Int32, (Ptr{Ptr{rr_options}},), out)
rr_options_free(options) =
    ccall(address(:rr_options_free), Cvoid, (Ptr{rr_options},), options)
rr_options_set_time_limit(options, seconds) =
    ccall(address(:rr_options_set_time_limit), Int32, (Ptr{rr_options}, Float64), options, seconds)
rr_options_set_memory_limit(options, bytes) =
    ccall(address(:rr_options_set_memory_limit), Int32, (Ptr{rr_options}, Csize_t), options, bytes)
rr_options_set_seed(options, seed) =
    ccall(address(:rr_options_set_seed), Int32, (Ptr{rr_options}, UInt64), options, seed)
rr_options_set_threads(options, threads) =
    ccall(address(:rr_options_set_threads), Int32, (Ptr{rr_options}, Csize_t), options, threads)
rr_options_set_solver(options, solver) =
    ccall(address(:rr_options_set_solver), Int32, (Ptr{rr_options}, UInt32), options, solver)
rr_options_set_certificate(options, wanted) =
    ccall(address(:rr_options_set_certificate), Int32, (Ptr{rr_options}, Bool), options, wanted)
rr_options_set_digits(options, digits) =
    ccall(address(:rr_options_set_digits), Int32, (Ptr{rr_options}, Csize_t), options, digits)
rr_options_set_brief(options, brief) =
    ccall(address(:rr_options_set_brief), Int32, (Ptr{rr_options}, Bool), options, brief)
rr_options_set_basis(options, wanted) =
    ccall(address(:rr_options_set_basis), Int32, (Ptr{rr_options}, Bool), options, wanted)
rr_options_set_over(options, over) =
    ccall(address(:rr_options_set_over), Int32, (Ptr{rr_options}, UInt32), options, over)
rr_options_set_exact(options, wanted) =
    ccall(address(:rr_options_set_exact), Int32, (Ptr{rr_options}, Bool), options, wanted)
rr_options_set_method(options, method) =
    ccall(address(:rr_options_set_method), Int32, (Ptr{rr_options}, UInt32), options, method)
rr_options_set_order(options, order) =
    ccall(address(:rr_options_set_order), Int32, (Ptr{rr_options}, Csize_t), options, order)
rr_options_set_threshold(options, threshold) =
    ccall(address(:rr_options_set_threshold), Int32, (Ptr{rr_options}, Float64), options, threshold)
rr_options_set_sparse(options, wanted) =
    ccall(address(:rr_options_set_sparse), Int32, (Ptr{rr_options}, Bool), options, wanted)
rr_options_set_callback(options, callback, data) =
    ccall(address(:rr_options_set_callback), Int32, (Ptr{rr_options}, Ptr{Cvoid}, Ptr{Cvoid}), options, callback, data)
rr_progress_text(progress, phase, message) =
    ccall(address(:rr_progress_text), Int32, (Ptr{rr_progress}, Ptr{Cstring}, Ptr{Cstring}), progress, phase, message)
rr_progress_counts(progress, order, matrix_size, precision, paths_done, paths) =
    ccall(address(:rr_progress_counts), Int32, (Ptr{rr_progress}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Csize_t}), progress, order, matrix_size, precision, paths_done, paths)
rr_progress_search(progress, pieces_done, pieces_pending, components) =
    ccall(address(:rr_progress_search), Int32, (Ptr{rr_progress}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Csize_t}), progress, pieces_done, pieces_pending, components)
rr_matrix_free(matrix) =
    ccall(address(:rr_matrix_free), Cvoid, (Ptr{rr_matrix},), matrix)
rr_matrix_view(matrix, rows, columns, values) =
    ccall(address(:rr_matrix_view), Int32, (Ptr{rr_matrix}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Ptr{Float64}}), matrix, rows, columns, values)
rr_matrix_entry(matrix, index, out) =
    ccall(address(:rr_matrix_entry), Int32, (Ptr{rr_matrix}, Csize_t, Ptr{Cstring}), matrix, index, out)
rr_polynomials_new(variables, names, out) =
    ccall(address(:rr_polynomials_new), Int32, (Csize_t, Ptr{Cstring}, Ptr{Ptr{rr_polynomials}}), variables, names, out)
rr_polynomials_free(list) =
    ccall(address(:rr_polynomials_free), Cvoid, (Ptr{rr_polynomials},), list)
rr_polynomials_push_text(list, text) =
    ccall(address(:rr_polynomials_push_text), Int32, (Ptr{rr_polynomials}, Cstring), list, text)
rr_polynomials_push_doubles(list, terms, variables, exponents, coefficients) =
    ccall(address(:rr_polynomials_push_doubles), Int32, (Ptr{rr_polynomials}, Csize_t, Csize_t, Ptr{UInt32}, Ptr{Float64}), list, terms, variables, exponents, coefficients)
rr_polynomials_push_exact(list, terms, variables, exponents, coefficients) =
    ccall(address(:rr_polynomials_push_exact), Int32, (Ptr{rr_polynomials}, Csize_t, Csize_t, Ptr{UInt32}, Ptr{Cstring}), list, terms, variables, exponents, coefficients)
rr_polynomials_push_monomials(list, degree) =
    ccall(address(:rr_polynomials_push_monomials), Int32, (Ptr{rr_polynomials}, Csize_t), list, degree)
rr_polynomials_size(list, count, variables) =
    ccall(address(:rr_polynomials_size), Int32, (Ptr{rr_polynomials}, Ptr{Csize_t}, Ptr{Csize_t}), list, count, variables)
rr_polynomials_name(list, variable, out) =
    ccall(address(:rr_polynomials_name), Int32, (Ptr{rr_polynomials}, Csize_t, Ptr{Cstring}), list, variable, out)
rr_polynomials_format(list, index, digits, out) =
    ccall(address(:rr_polynomials_format), Int32, (Ptr{rr_polynomials}, Csize_t, Csize_t, Ptr{Cstring}), list, index, digits, out)
rr_polynomials_terms(list, index, out) =
    ccall(address(:rr_polynomials_terms), Int32, (Ptr{rr_polynomials}, Csize_t, Ptr{Csize_t}), list, index, out)
rr_polynomials_get(list, index, terms, variables, exponents, coefficients) =
    ccall(address(:rr_polynomials_get), Int32, (Ptr{rr_polynomials}, Csize_t, Csize_t, Csize_t, Ptr{UInt32}, Ptr{Float64}), list, index, terms, variables, exponents, coefficients)
rr_polynomials_coefficient(list, index, term, out) =
    ccall(address(:rr_polynomials_coefficient), Int32, (Ptr{rr_polynomials}, Csize_t, Csize_t, Ptr{Cstring}), list, index, term, out)
rr_problem_new(equations, out) =
    ccall(address(:rr_problem_new), Int32, (Ptr{rr_polynomials}, Ptr{Ptr{rr_problem}}), equations, out)
rr_problem_parse(text, length, options, out) =
    ccall(address(:rr_problem_parse), Int32, (Ptr{Cvoid}, Csize_t, Ptr{rr_options}, Ptr{Ptr{rr_problem}}), text, length, options, out)
rr_problem_reconcile(problem, options, out) =
    ccall(address(:rr_problem_reconcile), Int32, (Ptr{rr_problem}, Ptr{rr_options}, Ptr{Ptr{rr_problem}}), problem, options, out)
rr_problem_and(problem, text, options, out) =
    ccall(address(:rr_problem_and), Int32, (Ptr{rr_problem}, Cstring, Ptr{rr_options}, Ptr{Ptr{rr_problem}}), problem, text, options, out)
rr_problem_project(problem, names, count, eliminate, out) =
    ccall(address(:rr_problem_project), Int32, (Ptr{rr_problem}, Ptr{Cstring}, Csize_t, Bool, Ptr{Ptr{rr_problem}}), problem, names, count, eliminate, out)
rr_problem_is_conjunction(problem, out) =
    ccall(address(:rr_problem_is_conjunction), Int32, (Ptr{rr_problem}, Ptr{Bool}), problem, out)
rr_problem_free(problem) =
    ccall(address(:rr_problem_free), Cvoid, (Ptr{rr_problem},), problem)
rr_problem_constrain(problem, list, relation) =
    ccall(address(:rr_problem_constrain), Int32, (Ptr{rr_problem}, Ptr{rr_polynomials}, UInt32), problem, list, relation)
rr_problem_constraints(problem, equations, inequalities, nonzero) =
    ccall(address(:rr_problem_constraints), Int32, (Ptr{rr_problem}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}), problem, equations, inequalities, nonzero)
rr_problem_variables(problem, out) =
    ccall(address(:rr_problem_variables), Int32, (Ptr{rr_problem}, Ptr{Ptr{rr_polynomials}}), problem, out)
rr_problem_warning(problem, index, out) =
    ccall(address(:rr_problem_warning), Int32, (Ptr{rr_problem}, Csize_t, Ptr{Cstring}), problem, index, out)
rr_real_radical(problem, options, out) =
    ccall(address(:rr_real_radical), Int32, (Ptr{rr_problem}, Ptr{rr_options}, Ptr{Ptr{rr_radical}}), problem, options, out)
rr_radical_from_json(json, out) =
    ccall(address(:rr_radical_from_json), Int32, (Cstring, Ptr{Ptr{rr_radical}}), json, out)
rr_radical_free(radical) =
    ccall(address(:rr_radical_free), Cvoid, (Ptr{rr_radical},), radical)
rr_radical_summary(radical, complete, reason, digits, components) =
    ccall(address(:rr_radical_summary), Int32, (Ptr{rr_radical}, Ptr{Bool}, Ptr{Cstring}, Ptr{Csize_t}, Ptr{Csize_t}), radical, complete, reason, digits, components)
rr_radical_cause(radical, out) =
    ccall(address(:rr_radical_cause), Int32, (Ptr{rr_radical}, Ptr{Int32}), radical, out)
rr_radical_details(radical, proved, over, has_basis, exact, partial, fields) =
    ccall(address(:rr_radical_details), Int32, (Ptr{rr_radical}, Ptr{Bool}, Ptr{UInt32}, Ptr{Bool}, Ptr{Bool}, Ptr{Csize_t}, Ptr{Csize_t}), radical, proved, over, has_basis, exact, partial, fields)
rr_radical_warning(radical, index, out) =
    ccall(address(:rr_radical_warning), Int32, (Ptr{rr_radical}, Csize_t, Ptr{Cstring}), radical, index, out)
rr_radical_basis(radical, exact, out) =
    ccall(address(:rr_radical_basis), Int32, (Ptr{rr_radical}, Ptr{Bool}, Ptr{Ptr{rr_polynomials}}), radical, exact, out)
rr_radical_samples(radical, problem, count, options, points, counts) =
    ccall(address(:rr_radical_samples), Int32, (Ptr{rr_radical}, Ptr{rr_problem}, Csize_t, Ptr{rr_options}, Ptr{Ptr{rr_matrix}}, Ptr{Ptr{rr_matrix}}), radical, problem, count, options, points, counts)
rr_radical_certificate(radical, out) =
    ccall(address(:rr_radical_certificate), Int32, (Ptr{rr_radical}, Ptr{Cstring}), radical, out)
rr_radical_format(radical, format, out) =
    ccall(address(:rr_radical_format), Int32, (Ptr{rr_radical}, UInt32, Ptr{Cstring}), radical, format, out)
rr_verify(problem, json, options) =
    ccall(address(:rr_verify), Int32, (Ptr{rr_problem}, Cstring, Ptr{rr_options}), problem, json, options)
rr_decide(problem, claim, options, out) =
    ccall(address(:rr_decide), Int32, (Ptr{rr_problem}, Cstring, Ptr{rr_options}, Ptr{Ptr{rr_verdict}}), problem, claim, options, out)
rr_verdict_free(verdict) =
    ccall(address(:rr_verdict_free), Cvoid, (Ptr{rr_verdict},), verdict)
rr_verdict_summary(verdict, satisfiable, unsatisfiable, cause, reason) =
    ccall(address(:rr_verdict_summary), Int32, (Ptr{rr_verdict}, Ptr{Bool}, Ptr{Bool}, Ptr{Int32}, Ptr{Cstring}), verdict, satisfiable, unsatisfiable, cause, reason)
rr_verdict_point(verdict, variables, point, exact, digits) =
    ccall(address(:rr_verdict_point), Int32, (Ptr{rr_verdict}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_matrix}}, Ptr{Bool}, Ptr{Csize_t}), verdict, variables, point, exact, digits)
rr_verdict_warning(verdict, index, out) =
    ccall(address(:rr_verdict_warning), Int32, (Ptr{rr_verdict}, Csize_t, Ptr{Cstring}), verdict, index, out)
rr_verdict_format(verdict, format, out) =
    ccall(address(:rr_verdict_format), Int32, (Ptr{rr_verdict}, UInt32, Ptr{Cstring}), verdict, format, out)
rr_radical_component(radical, index, dimension, degree, equations, exact, point) =
    ccall(address(:rr_radical_component), Int32, (Ptr{rr_radical}, Csize_t, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Ptr{rr_polynomials}}, Ptr{Bool}, Ptr{Ptr{rr_matrix}}), radical, index, dimension, degree, equations, exact, point)
rr_radical_partial(radical, index, dimension, degree, equations, exact, point) =
    ccall(address(:rr_radical_partial), Int32, (Ptr{rr_radical}, Csize_t, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Ptr{rr_polynomials}}, Ptr{Bool}, Ptr{Ptr{rr_matrix}}), radical, index, dimension, degree, equations, exact, point)
rr_radical_root(radical, partial, index, field, interval) =
    ccall(address(:rr_radical_root), Int32, (Ptr{rr_radical}, Bool, Csize_t, Ptr{Csize_t}, Ptr{Ptr{rr_matrix}}), radical, partial, index, field, interval)
rr_radical_field(radical, index, minimal, equations) =
    ccall(address(:rr_radical_field), Int32, (Ptr{rr_radical}, Csize_t, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}), radical, index, minimal, equations)
rr_radical_parametrisation(radical, partial, index, has_equations, variables, numerators, denominators, relations) =
    ccall(address(:rr_radical_parametrisation), Int32, (Ptr{rr_radical}, Bool, Csize_t, Ptr{Bool}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}), radical, partial, index, has_equations, variables, numerators, denominators, relations)
rr_polynomials_evaluate_doubles(list, index, variables, point, out) =
    ccall(address(:rr_polynomials_evaluate_doubles), Int32, (Ptr{rr_polynomials}, Csize_t, Csize_t, Ptr{Float64}, Ptr{Float64}), list, index, variables, point, out)
rr_polynomials_evaluate_exact(list, index, variables, point, out) =
    ccall(address(:rr_polynomials_evaluate_exact), Int32, (Ptr{rr_polynomials}, Csize_t, Csize_t, Ptr{Cstring}, Ptr{Cstring}), list, index, variables, point, out)
rr_radical_reduce(radical, list, options, out) =
    ccall(address(:rr_radical_reduce), Int32, (Ptr{rr_radical}, Ptr{rr_polynomials}, Ptr{rr_options}, Ptr{Ptr{rr_polynomials}}), radical, list, options, out)
rr_radical_vanishes(radical, list, index, options, out) =
    ccall(address(:rr_radical_vanishes), Int32, (Ptr{rr_radical}, Ptr{rr_polynomials}, Csize_t, Ptr{rr_options}, Ptr{Bool}), radical, list, index, options, out)
rr_groebner_basis(generators, degree, options, complete, out) =
    ccall(address(:rr_groebner_basis), Int32, (Ptr{rr_polynomials}, Ptr{Csize_t}, Ptr{rr_options}, Ptr{Bool}, Ptr{Ptr{rr_polynomials}}), generators, degree, options, complete, out)
rr_normal_forms(list, generators, options, out) =
    ccall(address(:rr_normal_forms), Int32, (Ptr{rr_polynomials}, Ptr{rr_polynomials}, Ptr{rr_options}, Ptr{Ptr{rr_polynomials}}), list, generators, options, out)
rr_series_new(count, variables, exponents, values, sharp, out) =
    ccall(address(:rr_series_new), Int32, (Csize_t, Csize_t, Ptr{UInt32}, Ptr{Float64}, Bool, Ptr{Ptr{rr_series}}), count, variables, exponents, values, sharp, out)
rr_series_from_points(count, variables, weights, points, degree, out) =
    ccall(address(:rr_series_from_points), Int32, (Csize_t, Csize_t, Ptr{Float64}, Ptr{Float64}, Csize_t, Ptr{Ptr{rr_series}}), count, variables, weights, points, degree, out)
rr_series_from_polynomial(list, index, out) =
    ccall(address(:rr_series_from_polynomial), Int32, (Ptr{rr_polynomials}, Csize_t, Ptr{Ptr{rr_series}}), list, index, out)
rr_series_free(series) =
    ccall(address(:rr_series_free), Cvoid, (Ptr{rr_series},), series)
rr_series_size(series, count, variables, sharp) =
    ccall(address(:rr_series_size), Int32, (Ptr{rr_series}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Bool}), series, count, variables, sharp)
rr_series_get(series, count, variables, exponents, values) =
    ccall(address(:rr_series_get), Int32, (Ptr{rr_series}, Csize_t, Csize_t, Ptr{UInt32}, Ptr{Float64}), series, count, variables, exponents, values)
rr_series_detail(series, out) =
    ccall(address(:rr_series_detail), Int32, (Ptr{rr_series}, Ptr{Ptr{rr_matrix}}), series, out)
rr_series_with_detail(series, count, detail, out) =
    ccall(address(:rr_series_with_detail), Int32, (Ptr{rr_series}, Csize_t, Ptr{Float64}, Ptr{Ptr{rr_series}}), series, count, detail, out)
rr_series_apply(series, list, index, out) =
    ccall(address(:rr_series_apply), Int32, (Ptr{rr_series}, Ptr{rr_polynomials}, Csize_t, Ptr{Float64}), series, list, index, out)
rr_series_convolve(series, list, index, out) =
    ccall(address(:rr_series_convolve), Int32, (Ptr{rr_series}, Ptr{rr_polynomials}, Csize_t, Ptr{Ptr{rr_series}}), series, list, index, out)
rr_series_combine(a, series, b, other, out) =
    ccall(address(:rr_series_combine), Int32, (Float64, Ptr{rr_series}, Float64, Ptr{rr_series}, Ptr{Ptr{rr_series}}), a, series, b, other, out)
rr_series_inverse_system(series, list, out) =
    ccall(address(:rr_series_inverse_system), Int32, (Ptr{rr_series}, Ptr{rr_polynomials}, Ptr{Ptr{rr_polynomials}}), series, list, out)
rr_series_truncate(series, degree, out) =
    ccall(address(:rr_series_truncate), Int32, (Ptr{rr_series}, Csize_t, Ptr{Ptr{rr_series}}), series, degree, out)
rr_series_hankel(series, rows, columns, out) =
    ccall(address(:rr_series_hankel), Int32, (Ptr{rr_series}, Ptr{rr_polynomials}, Ptr{rr_polynomials}, Ptr{Ptr{rr_matrix}}), series, rows, columns, out)
rr_series_annihilator(series, monomials, threshold, options, kernel, initials, orthogonal, basis) =
    ccall(address(:rr_series_annihilator), Int32, (Ptr{rr_series}, Ptr{rr_polynomials}, Ptr{Float64}, Ptr{rr_options}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}), series, monomials, threshold, options, kernel, initials, orthogonal, basis)
rr_series_flat_degree(series, options, out) =
    ccall(address(:rr_series_flat_degree), Int32, (Ptr{rr_series}, Ptr{rr_options}, Ptr{Int64}), series, options, out)
rr_series_decompose(series, options, weights, points) =
    ccall(address(:rr_series_decompose), Int32, (Ptr{rr_series}, Ptr{rr_options}, Ptr{Ptr{rr_matrix}}, Ptr{Ptr{rr_matrix}}), series, options, weights, points)
rr_series_from_complex_points(count, variables, weights, points, degree, real_part, imaginary_part) =
    ccall(address(:rr_series_from_complex_points), Int32, (Csize_t, Csize_t, Ptr{Float64}, Ptr{Float64}, Csize_t, Ptr{Ptr{rr_series}}, Ptr{Ptr{rr_series}}), count, variables, weights, points, degree, real_part, imaginary_part)
rr_series_decompose_complex(series, imaginary, rank, options, weights, points) =
    ccall(address(:rr_series_decompose_complex), Int32, (Ptr{rr_series}, Ptr{rr_series}, Ptr{Csize_t}, Ptr{rr_options}, Ptr{Ptr{rr_matrix}}, Ptr{Ptr{rr_matrix}}), series, imaginary, rank, options, weights, points)
rr_series_singular_values(series, imaginary, options, out) =
    ccall(address(:rr_series_singular_values), Int32, (Ptr{rr_series}, Ptr{rr_series}, Ptr{rr_options}, Ptr{Ptr{rr_matrix}}), series, imaginary, options, out)
rr_series_refine(series, imaginary, count, start_weights, start_points, steps, tolerance, options, weights, points) =
    ccall(address(:rr_series_refine), Int32, (Ptr{rr_series}, Ptr{rr_series}, Csize_t, Ptr{Float64}, Ptr{Float64}, Csize_t, Float64, Ptr{rr_options}, Ptr{Ptr{rr_matrix}}, Ptr{Ptr{rr_matrix}}), series, imaginary, count, start_weights, start_points, steps, tolerance, options, weights, points)
rr_minimize(list, index, problem, order, options, out) =
    ccall(address(:rr_minimize), Int32, (Ptr{rr_polynomials}, Csize_t, Ptr{rr_problem}, Csize_t, Ptr{rr_options}, Ptr{Ptr{rr_solution}}), list, index, problem, order, options, out)
rr_polar_ideal(list, index, problem, options, out) =
    ccall(address(:rr_polar_ideal), Int32, (Ptr{rr_polynomials}, Csize_t, Ptr{rr_problem}, Ptr{rr_options}, Ptr{Ptr{rr_polynomials}}), list, index, problem, options, out)
rr_solution_free(solution) =
    ccall(address(:rr_solution_free), Cvoid, (Ptr{rr_solution},), solution)
rr_solution_summary(solution, termination, value) =
    ccall(address(:rr_solution_summary), Int32, (Ptr{rr_solution}, Ptr{UInt32}, Ptr{Float64}), solution, termination, value)
rr_solution_proof(solution, proved, bound) =
    ccall(address(:rr_solution_proof), Int32, (Ptr{rr_solution}, Ptr{Bool}, Ptr{Float64}), solution, proved, bound)
rr_solution_warning(solution, index, out) =
    ccall(address(:rr_solution_warning), Int32, (Ptr{rr_solution}, Csize_t, Ptr{Cstring}), solution, index, out)
rr_solution_series(solution, out) =
    ccall(address(:rr_solution_series), Int32, (Ptr{rr_solution}, Ptr{Ptr{rr_series}}), solution, out)
rr_solution_measure(solution, weights, points) =
    ccall(address(:rr_solution_measure), Int32, (Ptr{rr_solution}, Ptr{Ptr{rr_matrix}}, Ptr{Ptr{rr_matrix}}), solution, weights, points)
rr_sdpa_export(list, index, problem, order, options, out) =
    ccall(address(:rr_sdpa_export), Int32, (Ptr{rr_polynomials}, Csize_t, Ptr{rr_problem}, Csize_t, Ptr{rr_options}, Ptr{Cstring}), list, index, problem, order, options, out)
rr_sdpa_import(text, problem, order, options, out) =
    ccall(address(:rr_sdpa_import), Int32, (Cstring, Ptr{rr_problem}, Csize_t, Ptr{rr_options}, Ptr{Ptr{rr_series}}), text, problem, order, options, out)
rr_program_new(list, out) =
    ccall(address(:rr_program_new), Int32, (Ptr{rr_polynomials}, Ptr{Ptr{rr_program}}), list, out)
rr_program_free(program) =
    ccall(address(:rr_program_free), Cvoid, (Ptr{rr_program},), program)
rr_program_add_measure(program, count, variables, degree) =
    ccall(address(:rr_program_add_measure), Int32, (Ptr{rr_program}, Csize_t, Ptr{Csize_t}, Csize_t), program, count, variables, degree)
rr_program_constrain_measure(program, measure, list, index, relation) =
    ccall(address(:rr_program_constrain_measure), Int32, (Ptr{rr_program}, Csize_t, Ptr{rr_polynomials}, Csize_t, UInt32), program, measure, list, index, relation)
rr_program_constrain(program, form, relation) =
    ccall(address(:rr_program_constrain), Int32, (Ptr{rr_program}, Ptr{rr_polynomials}, UInt32), program, form, relation)
rr_program_minimize(program, objective, count, options, solutions) =
    ccall(address(:rr_program_minimize), Int32, (Ptr{rr_program}, Ptr{rr_polynomials}, Csize_t, Ptr{rr_options}, Ptr{Ptr{rr_solution}}), program, objective, count, options, solutions)
rr_sos_decompose(list, index, problem, order, options, weights, squares, factors, multipliers, exact) =
    ccall(address(:rr_sos_decompose), Int32, (Ptr{rr_polynomials}, Csize_t, Ptr{rr_problem}, Csize_t, Ptr{rr_options}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_matrix}}, Ptr{Ptr{rr_polynomials}}, Ptr{Bool}), list, index, problem, order, options, weights, squares, factors, multipliers, exact)
rr_witness_sets(problem, options, out) =
    ccall(address(:rr_witness_sets), Int32, (Ptr{rr_problem}, Ptr{rr_options}, Ptr{Ptr{rr_variety}}), problem, options, out)
rr_components(problem, options, out) =
    ccall(address(:rr_components), Int32, (Ptr{rr_problem}, Ptr{rr_options}, Ptr{Ptr{rr_variety}}), problem, options, out)
rr_variety_free(variety) =
    ccall(address(:rr_variety_free), Cvoid, (Ptr{rr_variety},), variety)
rr_variety_size(variety, out) =
    ccall(address(:rr_variety_size), Int32, (Ptr{rr_variety}, Ptr{Csize_t}), variety, out)
rr_variety_witness(variety, index, dimension, points, slice) =
    ccall(address(:rr_variety_witness), Int32, (Ptr{rr_variety}, Csize_t, Ptr{Csize_t}, Ptr{Ptr{rr_matrix}}, Ptr{Ptr{rr_matrix}}), variety, index, dimension, points, slice)
rr_variety_equations(variety, index, real, imaginary, exact, digits) =
    ccall(address(:rr_variety_equations), Int32, (Ptr{rr_variety}, Csize_t, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}, Ptr{Bool}, Ptr{Csize_t}), variety, index, real, imaginary, exact, digits)
rr_variety_is_real(variety, index, options, verdict, point, reason) =
    ccall(address(:rr_variety_is_real), Int32, (Ptr{rr_variety}, Csize_t, Ptr{rr_options}, Ptr{UInt32}, Ptr{Ptr{rr_matrix}}, Ptr{Cstring}), variety, index, options, verdict, point, reason)
rr_classify(problem, parameters, count, options, out) =
    ccall(address(:rr_classify), Int32, (Ptr{rr_problem}, Ptr{Cstring}, Csize_t, Ptr{rr_options}, Ptr{Ptr{rr_classification}}), problem, parameters, count, options, out)
rr_classification_free(classification) =
    ccall(address(:rr_classification_free), Cvoid, (Ptr{rr_classification},), classification)
rr_classification_summary(classification, complete, reason, dimension, regions, intervals) =
    ccall(address(:rr_classification_summary), Int32, (Ptr{rr_classification}, Ptr{Bool}, Ptr{Cstring}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Csize_t}), classification, complete, reason, dimension, regions, intervals)
rr_classification_boundary(classification, boundary, known) =
    ccall(address(:rr_classification_boundary), Int32, (Ptr{rr_classification}, Ptr{Ptr{rr_polynomials}}, Ptr{Bool}), classification, boundary, known)
rr_classification_region(classification, index, sample, count) =
    ccall(address(:rr_classification_region), Int32, (Ptr{rr_classification}, Csize_t, Ptr{Ptr{rr_matrix}}, Ptr{Csize_t}), classification, index, sample, count)
rr_classification_interval(classification, index, low, high, holds_low, holds_high, count) =
    ccall(address(:rr_classification_interval), Int32, (Ptr{rr_classification}, Csize_t, Ptr{Float64}, Ptr{Float64}, Ptr{Bool}, Ptr{Bool}, Ptr{Csize_t}), classification, index, low, high, holds_low, holds_high, count)
rr_classification_only(classification, count, out) =
    ccall(address(:rr_classification_only), Int32, (Ptr{rr_classification}, Csize_t, Ptr{Ptr{rr_classification}}), classification, count, out)
rr_classification_format(classification, format, out) =
    ccall(address(:rr_classification_format), Int32, (Ptr{rr_classification}, UInt32, Ptr{Cstring}), classification, format, out)
rr_classification_svg(classification, unknown, options, out) =
    ccall(address(:rr_classification_svg), Int32, (Ptr{rr_classification}, Cstring, Ptr{rr_options}, Ptr{Cstring}), classification, unknown, options, out)
rr_count_at(problem, parameters, count, values, options, out) =
    ccall(address(:rr_count_at), Int32, (Ptr{rr_problem}, Ptr{Cstring}, Csize_t, Ptr{Cstring}, Ptr{rr_options}, Ptr{Csize_t}), problem, parameters, count, values, options, out)
rr_find_count(problem, parameters, count, solutions, options, out) =
    ccall(address(:rr_find_count), Int32, (Ptr{rr_problem}, Ptr{Cstring}, Csize_t, Csize_t, Ptr{rr_options}, Ptr{Ptr{rr_matrix}}), problem, parameters, count, solutions, options, out)
rr_solve_formulas(problem, parameters, count, options, out) =
    ccall(address(:rr_solve_formulas), Int32, (Ptr{rr_problem}, Ptr{Cstring}, Csize_t, Ptr{rr_options}, Ptr{Ptr{rr_formulas}}), problem, parameters, count, options, out)
rr_formulas_free(formulas) =
    ccall(address(:rr_formulas_free), Cvoid, (Ptr{rr_formulas},), formulas)
rr_formulas_summary(formulas, complete, reason, branches) =
    ccall(address(:rr_formulas_summary), Int32, (Ptr{rr_formulas}, Ptr{Bool}, Ptr{Cstring}, Ptr{Csize_t}), formulas, complete, reason, branches)
rr_formulas_branch(formulas, index, degree, numerators, denominators, minimal, exceptions) =
    ccall(address(:rr_formulas_branch), Int32, (Ptr{rr_formulas}, Csize_t, Ptr{Csize_t}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}, Ptr{Ptr{rr_polynomials}}), formulas, index, degree, numerators, denominators, minimal, exceptions)
rr_formulas_format(formulas, format, out) =
    ccall(address(:rr_formulas_format), Int32, (Ptr{rr_formulas}, UInt32, Ptr{Cstring}), formulas, format, out)

end
