# Generalized moment problems: measures, linear forms in their moments, and the solve.

export MOM, SOS, moments, mmt, constraint_nneg, constraint_zero, constraint_unitmass

"""
    RealRadical.Moments

The unknown moments of one measure of a [`MOM.Model`](@ref). `dot(μ, p)` is a linear form in them, and `p * μ` is the
measure with the density `p`.
"""
struct Moments <: Functional
    "Tells the measures of different models apart."
    owner::Base.RefValue{Nothing}
    number::Int
    variables::Vector
    degree::Int
    density::Any
end

"""
    RealRadical.LinearForm

A constant plus multiples of values `dot(μ, p)`. Forms add, and scale by numbers, exactly.
"""
struct LinearForm
    constant::Exact
    terms::Vector{Tuple{Exact,Moments,Any}}
end

LinearForm(form::LinearForm) = form
LinearForm(c::Real) = LinearForm(exact(c), [])

apply(μ::Moments, p)::LinearForm = LinearForm(0, [(1, μ, checked(μ, p))])
convolve(p, μ::Moments)::Moments = Moments(μ.owner, μ.number, μ.variables, μ.degree, checked(μ, p))

"Another name for `dot(μ, p)`."
mmt(μ::Moments, p)::LinearForm = apply(μ, p)

"A polynomial times a measure's density, if the measure has all the moments for it."
function checked(μ::Moments, p)
    p = μ.density === nothing ? p : μ.density * p
    degree = maximum([0; vec(sum(terms_in(μ.variables, p)[1], dims = 1))])
    degree <= μ.degree || throw(ArgumentError("$p has degree $degree, and its measure has moments to degree $(μ.degree)"))
    p
end

Base.:+(a::LinearForm, b::LinearForm) = LinearForm(a.constant + b.constant, [a.terms; b.terms])
Base.:+(a::LinearForm, c::Real) = a + LinearForm(c)
Base.:+(c::Real, a::LinearForm) = a + c
Base.:*(c::Real, a::LinearForm) = LinearForm(exact(c) * a.constant, [(exact(c) * d, μ, p) for (d, μ, p) in a.terms])
Base.:*(a::LinearForm, c::Real) = c * a
Base.:/(a::LinearForm, c::Real) = inv(exact(c)) * a
Base.:-(a::LinearForm) = -1 * a
Base.:-(a::LinearForm, b::Union{LinearForm,Real}) = a + -LinearForm(b)
Base.:-(c::Real, a::LinearForm) = -a + c
Base.zero(::Union{LinearForm,Type{LinearForm}}) = LinearForm(0)
Base.broadcastable(a::LinearForm) = Ref(a)

"What [`MOM.Model`](@ref) makes."
mutable struct MomentModel
    owner::Base.RefValue{Nothing}
    optimizer::Optimizer
    measures::Vector{Moments}
    "A measure's number, a polynomial, and the library's code for their product's relation to zero."
    supports::Vector{Tuple{Int,Any,UInt32}}
    constraints::Vector{Tuple{LinearForm,UInt32}}
    "1 to minimise the objective, and -1 to maximise it."
    sign::Int
    objective::LinearForm
    "One for each measure. Any change empties it."
    solutions::Vector{Model}
end

function MomentModel(optimizer::OptimizerLike = default_optimizer(); options...)
    MomentModel(Ref(nothing), configured(optimizer; options...), [], [], [], 1, LinearForm(0), [])
end

function own(M::MomentModel, μ::Moments)::Int
    μ.owner === M.owner || throw(ArgumentError("the measure belongs to another model"))
    μ.number
end

own(M::MomentModel, form::LinearForm)::LinearForm = (foreach(term -> own(M, term[2]), form.terms); form)

function extend!(M::MomentModel, list::Vector, entry)::Nothing
    push!(list, entry)
    empty!(M.solutions)
    nothing
end

"""
    μ = moments(M, X, degree, kinds...)

Adds to a [`MOM.Model`](@ref) the moments up to a degree of a measure in the variables `X`. The kind `:PSD` makes it
positive, and `:PRB` also gives it mass 1. Without a kind it is signed.
"""
function moments(M::MomentModel, X::VariableList, degree::Integer, kinds::Symbol...)::Moments
    unit_mass = any([choose((PSD = false, PRB = true), kind, "kind of measure") for kind in kinds])
    μ = Moments(M.owner, length(M.measures) + 1, variable_vector(X), natural(degree, "degree"), nothing)
    extend!(M, M.measures, μ)
    isempty(kinds) || constraint_nneg(M, μ)
    unit_mass && constraint_unitmass(M, μ)
    μ
end

"Requires `g * μ` to be positive: the measure lies where `g` ≥ 0."
constraint_nneg(M::MomentModel, μ::Moments, g = 1)::Nothing =
    extend!(M, M.supports, (own(M, μ), checked(μ, g), C.RR_RELATION_NONNEGATIVE))

"Requires `h * μ` to be zero: the measure lies where `h` = 0."
constraint_zero(M::MomentModel, μ::Moments, h)::Nothing =
    extend!(M, M.supports, (own(M, μ), checked(μ, h), C.RR_RELATION_ZERO))

"Requires the mass of `μ` to be 1."
constraint_unitmass(M::MomentModel, μ::Moments)::Nothing = constrain!(M, apply(μ, 1), :(==), 1)

"Requires a comparison of two forms or numbers."
function constrain!(M::MomentModel, left::Union{LinearForm,Real}, comparison::Symbol, right::Union{LinearForm,Real})::Nothing
    difference = own(M, LinearForm(left) - right)
    relation = comparison === :(==) ? C.RR_RELATION_ZERO : C.RR_RELATION_NONNEGATIVE
    extend!(M, M.constraints, (comparison === :(<=) ? -difference : difference, relation))
end

function set_objective!(M::MomentModel, sense::Union{Symbol,AbstractString}, form::Union{LinearForm,Real})::Nothing
    M.sign, M.objective = sign_of(sense), own(M, LinearForm(form))
    empty!(M.solutions)
    nothing
end

"The library's list for a form in the variables `X`, which the package's own variables `Y` stand for."
function form_list(M::MomentModel, X::Vector, Y::Vector{Variable}, form::LinearForm)::List
    parts = [Pair{Monomial,Exact}[] for _ in M.measures]
    for (c, μ, p) in form.terms
        exponents, coefficients = terms_in(X, p)
        append!(parts[μ.number], [Monomial(Y, α) => c * exact(d) for (α, d) in zip(eachcol(exponents), coefficients)])
    end
    to_list(Y, Any[form.constant; Polynomial{Exact}.(parts)])
end

free(pointer::Ptr{C.rr_program}) = C.rr_program_free(pointer)

function to_handle(M::MomentModel, X::Vector, Y::Vector{Variable})
    program = output(Handle{C.rr_program}, C.rr_program_new, empty_list(Y))
    for μ in M.measures
        numbers = Csize_t[findfirst(==(x), X) - 1 for x in μ.variables]
        check(C.rr_program_add_measure(program, length(numbers), numbers, μ.degree))
    end
    for (number, p, relation) in M.supports
        list = to_list(Y, (build_polynomial(Y, terms_in(X, p)[1], Exact[exact(c) for c in terms_in(X, p)[2]]),))
        check(C.rr_program_constrain_measure(program, number - 1, list, 0, relation))
    end
    for (form, relation) in M.constraints
        check(C.rr_program_constrain(program, form_list(M, X, Y, form), relation))
    end
    program
end

"""
    v, M = optimize(M; options...)

Solves a [`MOM.Model`](@ref) or an [`SOS.Model`](@ref). Read it with [`termination_status`](@ref), [`get_series`](@ref)
and [`get_measure`](@ref). `M.proved`, `M.bound` and `M.warnings` are as for a [`Model`](@ref).
"""
function optimize(M::MomentModel; options...)::Tuple{Float64,MomentModel}
    isempty(M.measures) && throw(ArgumentError("the model has no measure: add one with `moments`"))
    X = variable_vector(unique(x for μ in M.measures for x in μ.variables))
    Y = Variable[Variable(Symbol(:x, i), i) for i in eachindex(X)]
    program, objective = to_handle(M, X, Y), form_list(M, X, Y, M.sign * M.objective)
    handles, pointers = [Handle{C.rr_solution}() for _ in M.measures], fill(Ptr{C.rr_solution}(0), length(M.measures))
    with_options(Optimizer(M.optimizer; options...)) do settings
        check(C.rr_program_minimize(program, objective, length(pointers), settings, pointers))
        foreach((handle, pointer) -> handle.pointer = pointer, handles, pointers)
    end
    M.solutions = [Model(μ.variables, handle, M.sign, μ.degree ÷ 2) for (μ, handle) in zip(M.measures, handles)]
    reported(first(M.solutions)), M
end

solutions(M::MomentModel)::Vector{Model} =
    isempty(M.solutions) ? throw(ArgumentError("the model is not solved since its last change: call `optimize`")) : M.solutions

Base.getproperty(M::MomentModel, name::Symbol) =
    name in (:proved, :bound, :warnings) ? getfield(first(solutions(M)), name) : getfield(M, name)

termination_status(M::MomentModel)::TerminationStatus = first(solutions(M)).status

"""
    get_series(M::MomentModel)

The [`Series`](@ref) of a model's one measure, or a vector of them if it has several.
"""
function get_series(M::MomentModel)::Union{Series,Vector{Series}}
    all = [only(get_series(solution)) for solution in solutions(M)]
    length(all) == 1 ? only(all) : all
end

"""
    weights, points = get_measure(M::MomentModel, μ)

The points of a measure of a solved model, if they are finitely many and meet every constraint at the optimal value. `μ`
may be left out if there is only one.
"""
get_measure(M::MomentModel, μ::Moments)::Tuple{Vector{Float64},Matrix{Float64}} = get_measure(solutions(M)[own(M, μ)])

function get_measure(M::MomentModel)::Tuple{Vector{Float64},Matrix{Float64}}
    length(M.measures) == 1 || throw(ArgumentError("the model has $(length(M.measures)) measures: say which"))
    get_measure(M, only(M.measures))
end

get_measure(M::MomentModel, eps::AbstractFloat)::Tuple{Vector,Matrix} = fitted_measure(only_series(get_series(M)), eps)

get_minimizers(M::MomentModel, μ::Moments...)::Matrix{Float64} = get_measure(M, μ...)[2]
get_optimizers(M::MomentModel, μ::Moments...)::Matrix{Float64} = get_minimizers(M, μ...)

function Base.show(io::IO, M::MomentModel)
    print(io, "Moment program with ", counted(length(M.measures), "measure"), " and ", counted(length(M.constraints), "linear constraint"))
    isempty(M.solutions) || print(io, ": ", termination_status(M), ", with value ", first(M.solutions).value)
    isempty(M.solutions) || show_proof(io, first(M.solutions))
end

Base.show(io::IO, μ::Moments) = print(io, "Moments in ", join(μ.variables, ", "), " to degree ", μ.degree)

function Base.show(io::IO, form::LinearForm)
    number(c) = isinteger(c) ? numerator(c) : c
    join(io, [number(form.constant); ["$(number(c))*μ$(μ.number)($p)" for (c, μ, p) in form.terms]], " + ")
end
