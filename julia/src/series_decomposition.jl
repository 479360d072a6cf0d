# Algorithm 1, and the decomposition of a series into points.

export eps_rkf, cst_rkf, vdm_newton, sparse_decompose, sparse_pol

"""
    K, In, P, B = annihilator(σ, L, eps = nothing; options...)

Algorithm 1. For a positive series, `K` is a graded basis of the annihilator within the span of the monomials `L`,
and `In` its initial monomials. `P` are orthogonal polynomials that span the quotient, and `B` its monomial basis.
Each polynomial is monic.

`L` gives the monomial order, smallest first. A list by decreasing degree, as older DynamicPolynomials make, is
taken from its lowest degree up. A degree in place of `L` means all monomials up to it: 1, x, y, x², xy, y², ….

With `eps`, p annihilates when σ(p²) ≤ eps. Without it, the cut is chosen from the data. It throws if the moments have
too few digits to show the rank.
"""
function annihilator(σ::Series, L::AbstractVector, eps::Union{Nothing,Real} = nothing; options...)::NTuple{4,Vector}
    annihilate(σ, monomial_exponents(σ.variables, chosen_order(σ.variables, L)), eps, Optimizer(; options...))
end

function annihilator(σ::Series, degree::Integer, eps::Union{Nothing,Real} = nothing; options...)::NTuple{4,Vector}
    annihilate(σ, graded_exponents(σ.variables, degree), eps, Optimizer(; options...))
end

function annihilate(σ::Series, exponents::Matrix{UInt32}, eps::Union{Nothing,Real}, optimizer::Optimizer)
    X, degrees = σ.variables, vec(sum(exponents, dims = 1))
    list = empty_list(X)
    for i in (issorted(degrees, rev = true) ? sortperm(degrees) : eachindex(degrees))
        check(C.rr_polynomials_push_doubles(list, 1, length(X), exponents[:, i], [1.0]))
    end
    types = (List, List, List, List)
    K, In, P, B = compute(types, C.rr_series_annihilator, optimizer, to_handle(σ), list, optional(Float64, eps))
    from_list(X, K, false), monomials_from_list(X, In), from_list(X, P, false), monomials_from_list(X, B)
end

"""
    flat_degree(σ; options...)

The least d for which the moment matrices of degrees d - 1 and d have the same rank, or `nothing`.
"""
function flat_degree(σ::Series; options...)::Union{Nothing,Int}
    degree, = compute((Int64,), C.rr_series_flat_degree, Optimizer(; options...), to_handle(σ))
    degree < 0 ? nothing : degree
end

"The arguments that stand for a real or complex series."
part_handles(σ::Series) = to_handle(σ), C_NULL
part_handles(σ::ComplexSeries) = to_handle(σ.re), to_handle(σ.im)

"Weights and points from their parts. They are real if the series and all of them are."
function read_atoms(σ::AnySeries, weights::Numbers, points::Numbers)
    w, Ξ = map(parts -> complex.(parts[1:2:end, :], parts[2:2:end, :]), from_matrix.((weights, points)))
    σ isa Series && isreal(w) && isreal(Ξ) ? (vec(real(w)), real(Ξ)) : (vec(w), Ξ)
end

"A rank rule that needs no singular values."
struct ConstantRank <: Function
    rank::Integer
end

(rule::ConstantRank)(_)::Integer = rule.rank

"""
    weights, points = decompose(σ; options...)
    weights, points = decompose(σ, rule; options...)

The weighted points, in columns, of a series, by Prony's method. They are real where they can be, and else complex.
It throws unless they reproduce every moment, up to noise of a millionth. Only in a positive series that shows a solver's error
may those of the top degree be in excess.

For measured data, a `rule` such as [`eps_rkf`](@ref) or [`cst_rkf`](@ref) gives the rank from the singular values of the
Hankel matrix. That many points then fit the moments by least squares.
"""
function decompose(σ::AnySeries, rule::Union{Nothing,Function} = nothing; options...)::Tuple{Vector,Matrix}
    optimizer, handles, rank = Optimizer(; options...), part_handles(σ), nothing
    if rule isa ConstantRank
        rank = natural(rule.rank, "rank")
    elseif rule !== nothing
        values, = compute((Numbers,), C.rr_series_singular_values, optimizer, handles...)
        rank = natural(rule(vec(from_matrix(values))), "rank")
    end
    found = compute((Numbers, Numbers), C.rr_series_decompose_complex, optimizer, handles..., optional(Csize_t, rank))
    read_atoms(σ, found...)
end

"The rank rule that keeps the singular values above `eps` times the largest."
eps_rkf(eps::Real)::Function = values -> count(>(eps * first(values)), values)

"The rank rule that always gives `rank`."
cst_rkf(rank::Integer)::Function = ConstantRank(rank)

"""
`get_series` gives a vector even for one measure, where the successor of MomentTools gives the series. So a vector of one
series stands for it.
"""
only_series(σ::Vector{Series})::Series =
    length(σ) == 1 ? σ[1] : throw(ArgumentError("there are $(length(σ)) series: say which"))
only_series(σ::Series)::Series = σ

for f in [:annihilator, :flat_degree, :decompose, :hankel, :(Base.truncate)]
    @eval $f(σ::Vector{Series}, arguments...; options...) = $f(only_series(σ), arguments...; options...)
end

dot(σ::Vector{Series}, p::Polynomials.Operand) = apply(only_series(σ), p)
dot(p::Polynomials.Operand, σ::Vector{Series}) = apply(only_series(σ), p)
Base.getindex(σ::Vector{Series}, p::PolynomialLike) = apply(only_series(σ), p)

"""
    weights, points = vdm_newton(weights, points, σ, L; eps = 1e-10, maxit = 50, options...)

Improves a decomposition by Newton's method, until it fits the moments of the monomials `L` best. Without `L` it fits
them all. A step shorter than `eps`, beside the size of the points, is the last. If Prony's method leads to a better
fit than the start does, that is returned. It throws if neither converges in `maxit` steps.
"""
function vdm_newton(
    weights::AbstractVector{<:Number}, points::AbstractMatrix{<:Number}, σ::AnySeries,
    L::Union{Nothing,AbstractVector} = nothing; eps::Real = 1e-10, maxit::Integer = 50, options...,
)::Tuple{Vector,Matrix}
    X = real(σ).variables
    check_points(weights, points, length(X))
    if L !== nothing && Set(eachcol(monomial_exponents(X, L))) != Set(eachcol(real(σ).exponents))
        σ = from_table(X, monomial_exponents(X, L), vec(hankel(σ, L, [1])), real(σ).sharp)
    end
    arguments = length(weights), interleaved(weights), interleaved(points), natural(maxit, "number of steps"), eps
    found = compute((Numbers, Numbers), C.rr_series_refine, Optimizer(; options...), part_handles(σ)..., arguments...)
    read_atoms(σ, found...)
end

"The largest exponent that [`sparse_decompose`](@ref) looks for: the library's limit on a degree."
const MAX_EXPONENT = 10_000

"A coordinate is a power of its base if it is this close, relative to it. Points that pass `decompose` are closer."
const POWER_TOLERANCE = 1e-6

"""
    coefficients, exponents = sparse_decompose(f, ζ, X, degree; options...)

The terms of a polynomial from its values at ζ .^ α for |α| ≤ `degree`, with the exponents in columns. `f` is a polynomial,
or a function of a vector. It throws if the values do not determine the terms.
"""
function sparse_decompose(f, ζ::AbstractVector{<:Number}, X::VariableList, degree::Integer; options...)::Tuple{Vector,Matrix{Int}}
    X = variable_vector(X)
    length(ζ) == length(X) || throw(DimensionMismatch("$(length(ζ)) bases for $(length(X)) variables"))
    σ = if f isa Function
        exponents = graded_exponents(X, degree)
        from_table(X, exponents, [f(double.(ζ) .^ Int.(α)) for α in eachcol(exponents)], false)
    else
        series(f, ζ, X, degree)
    end
    coefficients, points = try
        decompose(σ; options...)
    catch failure
        failure isa LibraryError && failure.code == :inconclusive || rethrow()
        # Values that only just determine the terms must be vouched for. A point of noise is no power of its base.
        vouched(part) = Series(part.variables, part.exponents, part.values, true, part.detail, part.finite)
        decompose(partwise(vouched, σ); options...)
    end
    coefficients, exponent_of.(points, double.(ζ))
end

"The one natural number e with baseᵉ = value. At a root of unity it is the least."
function exponent_of(value::Number, base::Number)::Int
    near(a, b) = isapprox(a, b, rtol = POWER_TOLERANCE)
    near(base, 1) && throw(ArgumentError("the powers of $base cannot be told apart"))
    found = findfirst(e -> near(base^e, value), 0:MAX_EXPONENT)
    found === nothing && throw(LibraryError(:inconclusive, "$value is not a power of $base", 0, 0))
    found - 1
end

"The polynomial with these coefficients, and with the exponents of each term in a row."
function sparse_pol(coefficients::AbstractVector{<:Real}, exponents::AbstractMatrix{<:Integer}, X::VariableList)
    X = variable_vector(X)
    check_points(coefficients, exponents', length(X))
    build_polynomial(X, Matrix{UInt32}(exponents'), Vector(coefficients))
end
