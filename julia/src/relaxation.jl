# Moment relaxations, in the call style of MomentTools.jl.

export mpo_optimizer, polar_ideal, polar_minimize, preordering

@enum TerminationStatus begin
    OPTIMAL = C.RR_TERMINATION_OPTIMAL
    INFEASIBLE = C.RR_TERMINATION_INFEASIBLE
    UNBOUNDED = C.RR_TERMINATION_UNBOUNDED
    INACCURATE = C.RR_TERMINATION_INACCURATE
end

"""
    RealRadical.Model

A solved relaxation, to be read with [`termination_status`](@ref), [`get_series`](@ref), [`get_minimizers`](@ref)
and [`get_measure`](@ref). `M.model` is `M`. Three fields say what the value rests on:

- `proved`: whether exact arithmetic alone shows that no solution is beyond the value, or that there is none;
- `bound`: no solution is beyond this, with every rounding error enclosed. It is infinite without such a proof;
- `warnings`: what the value must not be taken for. Each is also logged.
"""
struct Model
    status::TerminationStatus
    value::Float64
    order::Int
    series::Union{Nothing,Series}
    weights::Vector{Float64}
    points::Matrix{Float64}
    proved::Bool
    bound::Float64
    warnings::Vector{String}
end

Base.getproperty(M::Model, name::Symbol) = name === :model ? M : getfield(M, name)

"JuMP passes an optimizer as its type, and so may a user."
const OptimizerLike = Union{Optimizer,Type{Optimizer}}

configured(optimizer::OptimizerLike; options...)::Optimizer =
    optimizer isa Type ? Optimizer(; options...) : Optimizer(optimizer; options...)

const DEFAULT_OPTIMIZER = Ref(Optimizer())

"What [`mpo_optimizer`](@ref) last set."
default_optimizer()::Optimizer = DEFAULT_OPTIMIZER[]

"Attributes by which other solvers are told to print or not. The library never prints."
const PRINTING = ("quiet", "silent", "verbose", "printlevel")

"""
    mpo_optimizer(optimizer, attributes...)

Sets the [`Optimizer`](@ref) of every later relaxation that is given none. An attribute is a pair such as
`"time_limit" => 60`. Those that only silence a solver, such as `"QUIET" => true`, are accepted and change nothing.
"""
function mpo_optimizer(optimizer::OptimizerLike, attributes::Pair...)::Optimizer
    options = [Symbol(name) => value for (name, value) in attributes if !(lowercase(string(name)) in PRINTING)]
    DEFAULT_OPTIMIZER[] = configured(optimizer; options...)
end

const SENSES = (inf = 1, min = 1, sup = -1, max = -1)

"1 for a sense that minimises, and -1 for one that maximises."
sign_of(sense::Union{Symbol,AbstractString})::Int = choose(SENSES, Symbol(lowercase(string(sense))), "sense")

function solve(sign::Int, f, problem::Problem, order::Integer, optimizer::OptimizerLike; options...)
    X = problem.variables
    optimizer = configured(optimizer; options...)
    objective = to_list(X, (f === nothing ? sign : sign > 0 ? f : -f,))
    arguments = objective, 0, to_handle(problem), natural(order, "order")
    solution, = compute((Handle{C.rr_solution},), C.rr_minimize, optimizer, arguments...)
    M = Model(X, solution, sign, order)
    reported(M), M
end

"The value of a model, once its warnings are logged."
function reported(M::Model)::Float64
    foreach(warning -> @warn(warning), M.warnings)
    M.value
end

function Model(X::Vector, solution::Handle{C.rr_solution}, sign::Int, order::Integer)
    termination, value = outputs((UInt32, Float64), C.rr_solution_summary, solution)
    weights, points = outputs((Numbers, Numbers), C.rr_solution_measure, solution)
    moments = SeriesHandle()
    σ = C.rr_solution_series(solution, moments) == C.RR_OK ? Series(X, moments) : nothing
    proved, bound = outputs((Bool, Float64), C.rr_solution_proof, solution)
    warnings = String[]
    while (warning = output(String, C.rr_solution_warning, solution, length(warnings))) !== nothing
        push!(warnings, warning)
    end
    status, weights, points = TerminationStatus(termination), vec(from_matrix(weights)), from_matrix(points)
    Model(status, sign * value, order, σ, weights, points, proved, sign * bound, warnings)
end

"""
    v, M = optimize(sense, f, equations, inequalities, X, d, optimizer; options...)
    v, M = optimize([(p, tag), ...], X, d, optimizer; options...)

[`minimize`](@ref) if `sense` is `:inf` or `:min`, and [`maximize`](@ref) if it is `:sup` or `:max`.

In the second form a tag is one of these as a string, which marks the objective, or a constraint: `"=0"`, `">=0"`,
`"<=0"`, or an interval `[lo, hi]`. Without an objective the series is generic.
"""
function optimize(
    sense::Symbol, f, equations::AbstractVector, inequalities::AbstractVector, X::VariableList, d::Integer,
    optimizer::OptimizerLike = default_optimizer(); options...,
)::Tuple{Float64,Model}
    solve(sign_of(sense), f, Problem(equations, inequalities, X), d, optimizer; options...)
end

function optimize(
    tagged::AbstractVector, X::VariableList, d::Integer, optimizer::OptimizerLike = default_optimizer(); options...,
)::Tuple{Float64,Model}
    optimize(untagged(tagged)..., X, d, optimizer; options...)
end

"The sense, the objective, the equations and the inequalities of a list of pairs `(p, tag)`."
function untagged(tagged::AbstractVector)::Tuple{Symbol,Any,Vector,Vector}
    objectives, equations, inequalities = [], [], []
    for (p, tag) in tagged
        if tag isa AbstractVector && length(tag) == 2
            tag[1] == -Inf || push!(inequalities, p - exact(tag[1]))
            tag[2] == Inf || push!(inequalities, exact(tag[2]) - p)
        elseif tag == "=0"
            push!(equations, p)
        elseif tag in (">=0", "<=0")
            push!(inequalities, tag == ">=0" ? p : -p)
        else
            haskey(SENSES, Symbol(tag)) || throw(ArgumentError("$(repr(tag)) is neither a sense nor a constraint"))
            push!(objectives, (Symbol(tag), p))
        end
    end
    length(objectives) <= 1 || throw(ArgumentError("there are $(length(objectives)) objectives"))
    (get(objectives, 1, (:inf, 1))..., equations, inequalities)
end

"""
    v, M = minimize(f, equations, inequalities, X, d, optimizer; options...)

A lower bound on `f` where the `equations` are 0 and the `inequalities` are ≥ 0, and the solved [`Model`](@ref), by
the moment relaxation of order `d`: mass 1, and moments to degree 2d. The [`Optimizer`](@ref) may be left out.
`M.proved`, `M.bound` and `M.warnings` say what the value rests on.

With a constant `f` the series is generic, and its [`annihilator`](@ref) vanishes on the real solutions. An
infeasible relaxation has the value `Inf`, and does not throw. A degree above 2d does.

With `sparse = true` the relaxation has a small block for each group of variables that occur together, so that a chain
of a thousand variables is within reach. The series then has only the moments within those groups.
"""
function minimize(
    f, equations::AbstractVector, inequalities::AbstractVector, X::VariableList, d::Integer,
    optimizer::OptimizerLike = default_optimizer(); options...,
)::Tuple{Float64,Model}
    optimize(:inf, f, equations, inequalities, X, d, optimizer; options...)
end

"""
    v, M = maximize(f, equations, inequalities, X, d, optimizer; options...)

An upper bound on `f`, as [`minimize`](@ref) gives a lower one.
"""
function maximize(
    f, equations::AbstractVector, inequalities::AbstractVector, X::VariableList, d::Integer,
    optimizer::OptimizerLike = default_optimizer(); options...,
)::Tuple{Float64,Model}
    optimize(:sup, f, equations, inequalities, X, d, optimizer; options...)
end

"""
    polar_ideal(f, equations, inequalities, X; options...)

The `equations`, and further ones that hold at every local minimizer of `f`, even where the set is singular.
"""
function polar_ideal(f, equations::AbstractVector, inequalities::AbstractVector, X::VariableList; options...)::Vector
    problem = Problem(equations, inequalities, X)
    arguments = to_list(problem.variables, (f,)), 0, to_handle(problem)
    from_list(problem.variables, only(compute((List,), C.rr_polar_ideal, Optimizer(; options...), arguments...)), true)
end

"""
    v, M = polar_minimize(f, equations, inequalities, X, d, optimizer; options...)

[`minimize`](@ref) on the zeros of the [`polar_ideal`](@ref). On a singular set it is exact where the plain relaxation
only converges. It assumes that `f` attains its minimum: otherwise the value is that of a critical point, or `Inf`.
So `M.proved` is false, `M.bound` is `-Inf`, and the assumption is among `M.warnings`.
"""
function polar_minimize(
    f, equations::AbstractVector, inequalities::AbstractVector, X::VariableList, d::Integer,
    optimizer::OptimizerLike = default_optimizer(); options...,
)::Tuple{Float64,Model}
    optimizer = configured(optimizer; options...)
    v, M = minimize(f, polar_ideal(f, equations, inequalities, X; optimizer.settings...), inequalities, X, d, optimizer)
    assumption = "this is the least value at a critical point: it is a lower bound only if the minimum is attained, " *
                 "as it is on a bounded set"
    @warn assumption
    v, Model(M.status, v, M.order, M.series, M.weights, M.points, false, -Inf, [M.warnings; assumption])
end

"""
    preordering(inequalities)

The distinct products of one or more of the polynomials, each taken at most once.
"""
function preordering(inequalities::AbstractVector)::Vector
    products = Any[]
    for g in inequalities
        append!(products, Any[g, (p * g for p in products)...])
    end
    map(identity, unique(products))
end

"""
    termination_status(M)

`RealRadical.OPTIMAL`, `INFEASIBLE`, `UNBOUNDED`, or `INACCURATE` if none of those could be shown.
"""
termination_status(M::Model)::TerminationStatus = M.status

"""
    get_series(M)

A vector that holds the [`Series`](@ref) of a relaxation. It throws if the relaxation is infeasible or unbounded.
"""
get_series(M::Model)::Vector{Series} =
    M.series === nothing ? throw(ArgumentError("the relaxation is $(M.status), and has no series")) : [M.series]

"""
    weights, points = get_measure(M)
    weights, points = get_measure(M, t::Integer)
    weights, points = get_measure(M, eps::AbstractFloat)

The optimal points, in columns, and their weights. There are none if the relaxation is infeasible. It throws if the
series is not that of finitely many such points. With `t`, it is [`decompose`](@ref) on the moments to that degree.
With `eps`, it is `decompose` by the rule [`eps_rkf`](@ref) on those below the top degree. Neither checks the points.
"""
function get_measure(M::Model)::Tuple{Vector{Float64},Matrix{Float64}}
    (M.status == INFEASIBLE || !isempty(M.weights)) && return M.weights, M.points
    message = "the relaxation is $(M.status), but order $(M.order) shows no finite set of optimal points"
    throw(LibraryError(:inconclusive, message, 0, 0))
end

get_measure(M::Model, t::Integer)::Tuple{Vector{Float64},Matrix{Float64}} = decompose(truncate(get_series(M)[1], t))
get_measure(M::Model, eps::AbstractFloat)::Tuple{Vector,Matrix} = fitted_measure(only(get_series(M)), eps)

fitted_measure(σ::Series, eps::AbstractFloat) = decompose(truncate(σ, top_degree(σ) - 1), eps_rkf(eps))

"""
    get_minimizers(M), get_minimizers(M, t)

The points of [`get_measure`](@ref), in columns.
"""
get_minimizers(M::Model, t::Integer...)::Matrix{Float64} = get_measure(M, t...)[2]

"Another name for [`get_minimizers`](@ref)."
get_optimizers(M::Model, t::Integer...)::Matrix{Float64} = get_minimizers(M, t...)

"""
    write_sdpa(file, f, equations, inequalities, X, d; options...)

Writes the relaxation of [`minimize`](@ref) in SDPA's sparse format, for CSDP, SDPA, SDPARA or Mosek.
"""
function write_sdpa(
    file::Union{AbstractString,IO}, f, equations::AbstractVector, inequalities::AbstractVector, X::VariableList,
    d::Integer; options...,
)::Nothing
    problem = Problem(equations, inequalities, X)
    arguments = to_list(problem.variables, (f,)), 0, to_handle(problem), natural(d, "order")
    write(file, only(compute((String,), C.rr_sdpa_export, Optimizer(; options...), arguments...)))
    nothing
end

"""
    read_sdpa(file, equations, inequalities, X, d; options...)

The [`Series`](@ref) in a solver's solution of what [`write_sdpa`](@ref) wrote for the same constraints and order.
"""
function read_sdpa(
    file::Union{AbstractString,IO}, equations::AbstractVector, inequalities::AbstractVector, X::VariableList,
    d::Integer; options...,
)::Series
    problem = Problem(equations, inequalities, X)
    arguments = read(file, String), to_handle(problem), natural(d, "order")
    Series(problem.variables, only(compute((SeriesHandle,), C.rr_sdpa_import, Optimizer(; options...), arguments...)))
end

function Base.show(io::IO, M::Model)
    print(io, "Moment relaxation of order ", M.order, ": ", M.status)
    M.series === nothing || print(io, ", with value ", M.value)
    isempty(M.weights) || print(io, " at ", counted(length(M.weights), "point"))
    show_proof(io, M)
end

"Prints what the value of a model rests on."
function show_proof(io::IO, M::Model)::Nothing
    if M.proved
        print(io, " (proved)")
    elseif M.status == OPTIMAL
        print(io, isfinite(M.bound) ? " (enclosed bound $(M.bound))" : " (not proved)")
    end
    foreach(warning -> print(io, "\nWarning: ", warning), M.warnings)
end
