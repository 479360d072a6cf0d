# Whether there is a solution, and whether a claim holds.

const VerdictHandle = Handle{C.rr_verdict}

"""
    RealRadical.Verdict

The result of [`decide`](@ref).

| Field | |
|:--|:--|
| `status`, `reason`, `cause` | as in a [`Radical`](@ref) |
| `satisfiable` | whether there is a solution, or with a claim a counterexample; `nothing` if undecided |
| `holds` | whether the claim holds; `nothing` without a claim, or if undecided |
| `point` | that solution, in `Rational{BigInt}` if it is exact and otherwise in floats; or `nothing` |
| `variables` | those of the problem, then those that only the claim has |
| `warnings` | such as that the claim is not defined at some solutions |
"""
struct Verdict
    status::Symbol
    reason::Union{Nothing,String}
    cause::Union{Nothing,Symbol}
    satisfiable::Union{Nothing,Bool}
    holds::Union{Nothing,Bool}
    point::Union{Nothing,Vector}
    variables::Vector
    warnings::Vector{String}
    text::String
end

"""
    decide(problem; claim = nothing, options...)
    decide(equations, inequalities = [], X; positive = [], nonzero = [], claim = nothing, options...)

Whether a [`Problem`](@ref) has a real solution, as a [`Verdict`](@ref). With a `claim` such as `"a/b + b/a >= 2"`,
whether that holds at every solution, with a counterexample if not. A limit gives an undecided verdict.
"""
function decide(problem::Problem; claim::Union{Nothing,AbstractString} = nothing, options...)::Verdict
    arguments = to_handle(problem), claim === nothing ? C_NULL : String(claim)
    handle = only(compute((VerdictHandle,), C.rr_decide, Optimizer(; options...), arguments...))
    found, refuted, cause, reason = outputs((Bool, Bool, Int32, String), C.rr_verdict_summary, handle)
    names, column, exact, digits = outputs((List, Numbers, Bool, Csize_t), C.rr_verdict_point, handle)
    X, decided = extended(problem.variables, list_names(names)), found || refuted
    coordinate(i) = read_number(output(String, C.rr_matrix_entry, column, i - 1), true, 0)
    point = !found ? nothing : exact ? map(coordinate, 1:length(X)) : from_column(column, digits)
    Verdict(
        decided ? :complete : :undecided, reason, get(CODES, cause, nothing), decided ? found : nothing,
        decided && claim !== nothing ? refuted : nothing, point, X,
        pass_on_warnings(C.rr_verdict_warning, handle, problem.warnings),
        output(String, C.rr_verdict_format, handle, C.RR_FORMAT_TEXT),
    )
end

function Base.show(io::IO, verdict::Verdict)
    words = verdict.holds === nothing ? ("no solution", "a solution") : ("the claim holds", "the claim is false")
    print(io, "Verdict: ", verdict.satisfiable === nothing ? "undecided" : words[verdict.satisfiable+1])
end

Base.show(io::IO, ::MIME"text/plain", verdict::Verdict) = print(io, verdict.text)
