# Algorithm 3, its results and their certificates.

"""
    RealRadical.Radical

The result of [`real_radical`](@ref).

| Field | |
|:--|:--|
| `status` | `:complete`, or `:undecided` if a limit was reached |
| `reason` | what stopped an undecided run and what to try, or `nothing` |
| `cause` | its kind, `:time_limit`, `:cancelled`, `:too_large` or `:inconclusive`, or `nothing` |
| `basis` | the reduced monic Gröbner basis; if undecided, only polynomials known to vanish; `nothing` if not asked for |
| `exact` | whether its coefficients are `Rational{BigInt}`; otherwise they are floats with `digits` digits |
| `components` | each irreducible [`Component`](@ref), by decreasing dimension; if undecided, those known to be maximal |
| `partial` | if undecided, the other parts that are proved real |
| `fields` | each [`NumberField`](@ref) of the components, with `exact = true` |
| `proved` | `false` with `method = :paper` |
| `certificate` | the steps of the proof as JSON, or `nothing` |
| `variables`, `problem`, `over` | what was asked |
"""
struct Radical
    status::Symbol
    reason::Union{Nothing,String}
    variables::Vector
    basis::Union{Nothing,Vector}
    exact::Bool
    digits::Int
    components::Vector{Component}
    certificate::Union{Nothing,String}
    problem::Problem
    "The whole result, from which the library reopens it."
    json::String
    partial::Vector{Component}
    fields::Vector{NumberField}
    proved::Bool
    over::Symbol
    cause::Union{Nothing,Symbol}
end

"The forms that give the ideal."
const FORMATS = (
    text = C.RR_FORMAT_TEXT, json = C.RR_FORMAT_JSON, singular = C.RR_FORMAT_SINGULAR,
    macaulay2 = C.RR_FORMAT_MACAULAY2, julia = C.RR_FORMAT_JULIA, latex = C.RR_FORMAT_LATEX,
)

"The forms that list every point."
const LISTINGS = (full = C.RR_FORMAT_FULL_TEXT, csv = C.RR_FORMAT_CSV)

function Radical(problem::Problem, handle::RadicalHandle)
    X = problem.variables
    complete, reason, digits, count = outputs((Bool, String, Csize_t, Csize_t), C.rr_radical_summary, handle)
    details = outputs((Bool, UInt32, Bool, Bool, Csize_t, Csize_t), C.rr_radical_details, handle)
    proved, over, has_basis, exact, partial_count, field_count = details
    basis = has_basis ? from_list(X, outputs((Bool, List), C.rr_radical_basis, handle)[2], exact, digits) : nothing
    fields = NumberField[NumberField(X, handle, index) for index in 0:field_count-1]
    Radical(
        complete ? :complete : :undecided, reason, X, basis, exact, digits,
        read_components(X, handle, false, count, digits, fields),
        output(String, C.rr_radical_certificate, handle), problem,
        output(String, C.rr_radical_format, handle, C.RR_FORMAT_JSON),
        read_components(X, handle, true, partial_count, digits, fields), fields, proved, findfirst(==(over), FIELDS),
        get(CODES, output(Int32, C.rr_radical_cause, handle), nothing),
    )
end

to_handle(result::Radical) = output(RadicalHandle, C.rr_radical_from_json, result.json)

components(result::Radical)::Vector{Component} = result.components

const INTERRUPTED = Ref{Union{Nothing,Radical}}(nothing)

"""
    real_radical(equations, inequalities = [], X; positive = [], nonzero = [], options...)
    real_radical(problem; options...)

Algorithm 3: the ideal of all real polynomials that vanish on the real solutions, and its irreducible components,
as a [`Radical`](@ref). The arguments are those of a [`Problem`](@ref), and the options those of an
[`Optimizer`](@ref).

A limit gives an undecided result. Ctrl-C throws, and leaves that result in [`RealRadical.interrupted`](@ref).
"""
function real_radical(problem::Problem; options...)::Radical
    input, handle = to_handle(problem), RadicalHandle()
    try
        with_options(settings -> check(C.rr_real_radical(input, settings, handle)), Optimizer(; options...))
    catch exception
        if exception isa InterruptException
            INTERRUPTED[] = handle.pointer == C_NULL ? nothing : Radical(problem, handle)
        end
        rethrow()
    end
    pass_on_warnings(C.rr_radical_warning, handle, problem.warnings)
    Radical(problem, handle)
end

"""
    RealRadical.interrupted()

The partial result of the last [`real_radical`](@ref) that Ctrl-C stopped, or `nothing`.
"""
interrupted()::Union{Nothing,Radical} = INTERRUPTED[]

"""
    samples(result, count; options...)

Up to `count` real solutions on each component, evenly spread: one matrix for each, with the points in columns.
"""
function samples(result::Radical, count::Integer; options...)::Vector{Matrix{Float64}}
    arguments = to_handle(result), to_handle(result.problem), natural(count, "count")
    found = compute((Numbers, Numbers), C.rr_radical_samples, Optimizer(; options...), arguments...)
    points, counts = from_matrix(found[1]), Int.(vec(from_matrix(found[2])))
    [points[:, last-count+1:last] for (count, last) in zip(counts, cumsum(counts))]
end

"""
    RealRadical.format(result, form)

A result as `:text`, as `:full` text with nothing cut short, or as `:json`; its isolated points as `:csv`; or its ideal
ready to paste into `:singular`, `:macaulay2`, `:julia` or `:latex`.
"""
format(result::Radical, form::Symbol)::String =
    output(String, C.rr_radical_format, to_handle(result), choose(merge(FORMATS, LISTINGS), form, "format"))

"""
    verify(result; options...)
    verify(problem, result_or_json; options...)

Whether a result's certificate proves, in exact arithmetic, that its basis vanishes on every real solution.
[`RealRadical.objection`](@ref) tells why not.
"""
verify(result::Radical; options...)::Bool = verify(result.problem, result; options...)
verify(problem::Problem, result::Union{Radical,AbstractString}; options...)::Bool =
    objection(problem, result; options...) === nothing

"""
    RealRadical.objection(problem, result_or_json; options...)

The reason why [`verify`](@ref) rejects a result, or `nothing` if it accepts it.
"""
function objection(problem::Problem, json::AbstractString; options...)::Union{Nothing,String}
    handle = to_handle(problem)
    with_options(Optimizer(; options...)) do settings
        status = C.rr_verify(handle, json, settings)
        status in (C.RR_INVALID, C.RR_SYNTAX) ? unsafe_string(C.rr_last_error()) : check(status)
    end
end

function objection(problem::Problem, result::Radical; options...)::Union{Nothing,String}
    unchanged = result.basis == Radical(result.problem, to_handle(result)).basis
    unchanged ? objection(problem, result.json; options...) : "the basis was changed after it was computed"
end

function Base.show(io::IO, result::Radical)
    complete = result.status == :complete
    if result.basis === nothing
        print(io, complete ? "Real radical with " : "Undecided, with ", counted(length(result.components), "component"))
    else
        print(io, complete ? "Real radical" : "Undecided, with the known polynomials")
        print(io, " (", isempty(result.basis) ? "0" : join(polynomial_string.(result.basis), ", "), ")")
    end
    result.proved || print(io, ", not proved")
end

function Base.show(io::IO, ::MIME"text/plain", result::Radical)
    report = format(result, get(io, :limit, false) ? :text : :full)
    print(io, replace(rstrip(report), "--all or --json" => "RealRadical.format(result, :full)"))
end
