# Problems with parameters: formulas for the solutions, and their number.

const ClassificationHandle = Handle{C.rr_classification}
const FormulasHandle = Handle{C.rr_formulas}

"Parameters are variables or their names."
const ParameterList = Union{AbstractVector,Tuple}

"The variables of a problem that are its parameters."
parameters_of(problem::Problem, parameters::ParameterList)::Vector =
    namesakes(String[string(p) for p in parameters], problem.variables)

"The arguments with which every call of this file starts. The library knows a variable by its own name for it."
function parametric(problem::Problem, parameters::Vector)
    handle = to_handle(problem)
    names = list_names(output(List, C.rr_problem_variables, handle))
    handle, String[names[findfirst(isequal(p), problem.variables)] for p in parameters], length(parameters)
end

exact_column(matrix::Numbers)::Vector{Exact} =
    [read_number(output(String, C.rr_matrix_entry, matrix, i - 1), true, 0) for i in eachindex(from_matrix(matrix))]

finite_or_nothing(count::Unsigned)::Union{Nothing,Int} = count == typemax(count) ? nothing : Int(count)

"A count of the library, which `outputs` would not keep if it stands for infinitely many."
function read_count(call::Function)::Union{Nothing,Int}
    count = Ref{Csize_t}()
    call(count)
    finite_or_nothing(count[])
end

"""
    RealRadical.Classification

The answer of [`classify`](@ref). `status` is `:complete`, or `:undecided` with a `reason`.

| Field | Meaning |
|---|---|
| `counts` | the numbers of real solutions that occur on open sets of the `parameters` |
| `boundary` | irreducible polynomials, off whose zeros the count is locally constant; `nothing` if they are not known |
| `regions` | `(sample, count)`, at least once for each connected part without those zeros |
| `intervals` | for one parameter, `(low, high, holds_low, holds_high, count)`; the count `nothing` is infinitely many |
| `dimension` | if positive, that of the solutions over some open set of parameters, and nothing is counted |
"""
struct Classification
    status::Symbol
    reason::Union{Nothing,String}
    parameters::Vector
    counts::Vector{Int}
    boundary::Union{Nothing,Vector}
    regions::Vector{NamedTuple}
    intervals::Vector{NamedTuple}
    dimension::Int
    problem::Problem
    only::Union{Nothing,Int}
    text::String
    json::String
    "NULL in another process."
    handle::ClassificationHandle
end

function read_interval(handle::ClassificationHandle, index::Int)::NamedTuple
    low, high, holds_low, holds_high = Ref{Float64}(), Ref{Float64}(), Ref{Bool}(), Ref{Bool}()
    count = read_count(out -> check(C.rr_classification_interval(handle, index, low, high, holds_low, holds_high, out)))
    (low = low[], high = high[], holds_low = holds_low[], holds_high = holds_high[], count = count)
end

"""
    classify(problem, parameters; count = nothing, options...)

How many real solutions a [`Problem`](@ref) has, for which values of some of its variables, as a
[`Classification`](@ref). With a `count`, only the regions and intervals that have it. A limit gives an undecided
result, with the counts seen so far.
"""
function classify(
    problem::Problem, parameters::ParameterList; count::Union{Nothing,Integer} = nothing, options...,
)::Classification
    U = parameters_of(problem, parameters)
    handle, = compute((ClassificationHandle,), C.rr_classify, Optimizer(; options...), parametric(problem, U)...)
    count === nothing || (handle = output(ClassificationHandle, C.rr_classification_only, handle, natural(count, "count")))
    complete, reason, dimension, region_count, interval_count =
        outputs((Bool, String, Csize_t, Csize_t, Csize_t), C.rr_classification_summary, handle)
    boundary, known = outputs((List, Bool), C.rr_classification_boundary, handle)
    regions = NamedTuple[]
    for index in 0:region_count-1
        sample, solutions = outputs((Numbers, Csize_t), C.rr_classification_region, handle, index)
        push!(regions, (sample = exact_column(sample), count = solutions))
    end
    text, json = [output(String, C.rr_classification_format, handle, form) for form in (C.RR_FORMAT_TEXT, C.RR_FORMAT_JSON)]
    Classification(
        complete ? :complete : :undecided, reason, U, sort(unique(Int[region.count for region in regions])),
        known ? from_list(U, boundary, true) : nothing, regions,
        NamedTuple[read_interval(handle, index) for index in 0:interval_count-1], dimension, problem, count, text, json, handle,
    )
end

"""
    count_at(result, point; options...)
    count_at(problem, parameters, point; options...)

The exact number of real solutions at any values of the parameters, or `nothing` for infinitely many.
"""
function count_at(problem::Problem, parameters::ParameterList, point::ParameterList; options...)::Union{Nothing,Int}
    length(point) == length(parameters) || throw(ArgumentError("give one value for each parameter"))
    arguments = parametric(problem, parameters_of(problem, parameters))..., String[number_text(x) for x in point]
    read_count(out -> with_options(settings -> check(C.rr_count_at(arguments..., settings, out)), Optimizer(; options...)))
end

count_at(result::Classification, point::ParameterList; options...)::Union{Nothing,Int} =
    count_at(result.problem, result.parameters, point; options...)

"""
    RealRadical.find_count(problem, parameters, count; options...)

The first values of the parameters that are found to give so many solutions, or `nothing` if no open set does.
"""
function find_count(problem::Problem, parameters::ParameterList, count::Integer; options...)::Union{Nothing,Vector{Exact}}
    arguments = parametric(problem, parameters_of(problem, parameters))..., natural(count, "count")
    witness = exact_column(only(compute((Numbers,), C.rr_find_count, Optimizer(; options...), arguments...)))
    isempty(witness) ? nothing : witness
end

"""
    RealRadical.svg(result, unknown = nothing; options...)

The picture of a [`Classification`](@ref): for one parameter the bifurcation diagram of an unknown, by default the
first; for two, a map coloured by count.
"""
function svg(result::Classification, unknown = nothing; options...)::String
    if result.handle.pointer == C_NULL
        result = classify(result.problem, result.parameters; count = result.only, options...)
    end
    name = unknown === nothing ? C_NULL : only(parametric(result.problem, parameters_of(result.problem, [unknown]))[2])
    only(compute((String,), C.rr_classification_svg, Optimizer(; options...), result.handle, name))
end

"""
    RealRadical.Formulas

The answer of [`formulas`](@ref). `status` is `:complete`, or `:undecided` with a `reason`. Each of its `solutions` has
a `degree`, and a value `numerators[i] / denominators[i]` for each of the `unknowns`. Above degree 1 the values are also
in the `generator`, which is a root of `minimal`. They may fail where one of the `exceptions` is zero.
"""
struct Formulas
    status::Symbol
    reason::Union{Nothing,String}
    unknowns::Vector
    parameters::Vector
    generator::Any
    solutions::Vector{NamedTuple}
    text::String
    json::String
end

"""
    formulas(problem, parameters; options...)

The real solutions of a [`Problem`](@ref) in terms of some of its variables, as [`Formulas`](@ref).
"""
function formulas(problem::Problem, parameters::ParameterList; options...)::Formulas
    U = parameters_of(problem, parameters)
    X = filter(x -> !any(isequal(x), U), problem.variables)
    handle, = compute((FormulasHandle,), C.rr_solve_formulas, Optimizer(; options...), parametric(problem, U)...)
    complete, reason, count = outputs((Bool, String, Csize_t), C.rr_formulas_summary, handle)
    branches = [outputs((Csize_t, List, List, List, List), C.rr_formulas_branch, handle, index) for index in 0:count-1]
    generator = new_variable(X, isempty(branches) ? "t" : last(list_names(branches[1][2])))
    solutions = map(branches) do branch
        degree, lists = branch[1], branch[2:end]
        numerators, denominators, minimal, exceptions = [from_list([X; U; generator], list, true) for list in lists]
        (degree = degree, numerators = numerators, denominators = denominators,
            minimal = isempty(minimal) ? nothing : minimal[1], exceptions = exceptions)
    end
    text, json = [output(String, C.rr_formulas_format, handle, form) for form in (C.RR_FORMAT_TEXT, C.RR_FORMAT_JSON)]
    Formulas(complete ? :complete : :undecided, reason, X, U, generator, solutions, text, json)
end

Base.show(io::IO, result::Union{Classification,Formulas}) = print(io, first(split(result.text, '\n')))
Base.show(io::IO, ::MIME"text/plain", result::Union{Classification,Formulas}) = print(io, result.text)
