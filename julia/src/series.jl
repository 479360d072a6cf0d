# Moment series: making them, and reading them.

"A linear map on polynomials. It has the methods `apply(σ, p)` and `convolve(p, σ)`."
abstract type Functional end

"""
    RealRadical.Series

A linear functional σ on polynomials, known by finitely many moments. `σ[m]` is one moment, and iteration gives
pairs `monomial => moment`. A moment that was not given is unknown, not zero: whatever needs it throws an error
that names the order required.
"""
struct Series <: Functional
    variables::Vector
    exponents::Matrix{UInt32}
    values::Vector{Float64}
    "Whether the moments are right to rounding. Otherwise they may carry a solver's error."
    sharp::Bool
    "The centre, the scale and the further digits of the moments, which only the library reads."
    detail::Vector{Float64}
    "Whether the series is the dual of a polynomial, so that a sum may go on past its degree."
    finite::Bool
end

Series(X::Vector, exponents::Matrix, values::Vector, sharp::Bool) = Series(X, exponents, values, sharp, Float64[], false)

"""
    RealRadical.ComplexSeries

A series with complex moments. `real(σ)` and `imag(σ)` are each a [`Series`](@ref).
"""
struct ComplexSeries <: Functional
    re::Series
    im::Series
end

const AnySeries = Union{Series,ComplexSeries}

Base.real(σ::Series)::Series = σ
Base.imag(σ::Series)::Series = 0 * σ
Base.real(σ::ComplexSeries)::Series = σ.re
Base.imag(σ::ComplexSeries)::Series = σ.im
Base.:(==)(σ::ComplexSeries, τ::ComplexSeries) = σ.re == τ.re && σ.im == τ.im
Base.hash(σ::ComplexSeries, h::UInt) = hash(σ.re, hash(σ.im, h))

"A map of real series, applied to each part."
partwise(f::Function, σ::Series) = f(σ)
partwise(f::Function, σ::ComplexSeries) = joined(f(σ.re), f(σ.im))
joined(re::Series, im::Series) = ComplexSeries(re, im)
joined(re, im) = complex.(re, im)

const SeriesHandle = Handle{C.rr_series}

function Series(X::Vector, handle::SeriesHandle, finite::Bool = false)
    count, _, sharp = outputs((Csize_t, Csize_t, Bool), C.rr_series_size, handle)
    detail = vec(from_matrix(output(Numbers, C.rr_series_detail, handle)))
    σ = Series(X, Matrix{UInt32}(undef, length(X), count), Vector{Float64}(undef, count), sharp, detail, finite)
    check(C.rr_series_get(handle, count, length(X), σ.exponents, σ.values))
    σ
end

function to_handle(σ::Series)
    size(σ.exponents) == (length(σ.variables), length(σ)) || throw(DimensionMismatch("the series was resized"))
    plain = output(SeriesHandle, C.rr_series_new, length(σ), length(σ.variables), σ.exponents, σ.values, σ.sharp)
    isempty(σ.detail) ? plain : output(SeriesHandle, C.rr_series_with_detail, plain, length(σ.detail), σ.detail)
end

degrees(σ::Series)::Vector{Int} = vec(sum(σ.exponents, dims = 1))
top_degree(σ::AnySeries)::Int = maximum([0; degrees(real(σ))])

"The exponents of a list of monomials, in columns."
function monomial_exponents(X::Vector, L::AbstractVector)::Matrix{UInt32}
    all = Matrix{UInt32}(undef, length(X), length(L))
    for (i, m) in enumerate(L)
        exponents, coefficients = terms_in(X, m)
        coefficients == [1] || throw(ArgumentError("$m is not a monomial"))
        all[:, i] = exponents
    end
    all
end

"The exponents of all monomials up to a degree, in columns, in the paper's order."
function graded_exponents(X::Vector, degree::Integer)::Matrix{UInt32}
    list = empty_list(X)
    check(C.rr_polynomials_push_monomials(list, natural(degree, "degree")))
    all = [vec(read_terms(list, i, length(X))[1]) for i in 0:list_length(list)-1]
    reduce(hcat, sort!(all, by = α -> (sum(α), -Int.(α))))
end

function from_table(X::Vector, exponents::Matrix, values::AbstractVector, sharp::Bool)
    part(values) = Series(X, to_handle(Series(X, exponents, Float64[double(c) for c in values], sharp)))
    all(value -> value isa Real, values) ? part(values) : ComplexSeries(part(real.(values)), part(imag.(values)))
end

function tabulate(f::Function, L::AbstractVector, sharp::Bool)
    X = variables_of(L)
    exponents = monomial_exponents(X, L)
    from_table(X, exponents, [f(i, Vector{Int}(α)) for (i, α) in enumerate(eachcol(exponents))], sharp)
end

"""
    series([m => c, ...])
    series(f, L)
    series(weights, points, L)
    series(weights, points, X, degree)
    series(H, L1, L2)
    series(p, ζ, X, degree)

A [`Series`](@ref) from its moments; from a function of the exponents, on a list of monomials; of weighted
points, given in columns, on a list of monomials or up to a degree; from its [`hankel`](@ref) matrix; or from the
values p(ζ .^ α). No factorials enter. Complex numbers give a [`ComplexSeries`](@ref).
"""
function series(moments::Union{AbstractVector,AbstractDict})::AnySeries
    pairs = Pair[pair for pair in moments]
    tabulate((i, _) -> last(pairs[i]), first.(pairs), false)
end

series(moments::Pair...)::AnySeries = series(Pair[moments...])
series(f::Function, L::AbstractVector)::AnySeries = tabulate((_, α) -> f(α), L, false)

function series(weights::AbstractVector{<:Number}, points::AbstractMatrix{<:Number}, L::AbstractVector)::AnySeries
    X = variables_of(L)
    exponents = monomial_exponents(X, L)
    degree = Int(maximum([0; vec(sum(exponents, dims = 1))]))
    whole = length(L) == binomial(big(length(X) + degree), degree) && allunique(eachcol(exponents))
    f = moment(weights, points)
    whole ? series(weights, points, X, degree) : tabulate((_, α) -> f(α), L, true)
end

function series(
    weights::AbstractVector{<:Number}, points::AbstractMatrix{<:Number}, X::VariableList, degree::Integer,
)::AnySeries
    X = variable_vector(X)
    check_points(weights, points, length(X))
    arguments = length(weights), length(X), interleaved(weights), interleaved(points), natural(degree, "degree")
    re, im = outputs((SeriesHandle, SeriesHandle), C.rr_series_from_complex_points, arguments...)
    eltype(weights) <: Real && eltype(points) <: Real ? Series(X, re) : ComplexSeries(Series(X, re), Series(X, im))
end

function series(H::AbstractMatrix{<:Number}, L1::AbstractVector, L2::AbstractVector)::AnySeries
    size(H) == (length(L1), length(L2)) || throw(DimensionMismatch("the matrix has size $(size(H))"))
    moments = Dict()
    for (i, a) in enumerate(L1), (j, b) in enumerate(L2)
        get!(moments, a * b, H[i, j]) ≈ H[i, j] || throw(ArgumentError("the matrix has two values for $(a * b)"))
    end
    series(moments)
end

function series(p, ζ::AbstractVector{<:Number}, X::VariableList, degree::Integer)::AnySeries
    X = variable_vector(X)
    length(ζ) == length(X) || throw(DimensionMismatch("$(length(ζ)) bases for $(length(X)) variables"))
    exponents, coefficients = terms_in(X, p)
    series(map(double, coefficients), double.(ζ) .^ Int.(exponents), X, degree)
end

double(c::Real)::Float64 = Scalars.nearest_double(c)
double(c::Number)::ComplexF64 = complex(double(real(c)), double(imag(c)))

"Each number as its real and its imaginary part."
interleaved(numbers::AbstractArray)::Vector{Float64} = reinterpret(Float64, vec(ComplexF64[double(c) for c in numbers]))

function check_points(weights::AbstractVector, points::AbstractMatrix, variables::Int)
    needed = (variables, length(weights))
    size(points) == needed || throw(DimensionMismatch("the points have size $(size(points)), not $needed"))
end

"""
    moment(weights, points)
    moment(p, ζ)

The function α ↦ Σᵢ weights[i] ⋅ points[:, i]^α, or α ↦ p(ζ .^ α) with the variables in order of declaration.
"""
function moment(weights::AbstractVector{<:Number}, points::AbstractMatrix{<:Number})::Function
    function (α)
        check_points(weights, points, length(α))
        sum(weights .* vec(prod(float(points) .^ collect(α), dims = 1)))
    end
end

function moment(p, ζ::AbstractVector{<:Number})::Function
    exponents, coefficients = terms_in(variables_of((p,)), p)
    moment(map(double, coefficients), double.(ζ) .^ Int.(exponents))
end

apply(σ::Series, p)::Float64 = output(Float64, C.rr_series_apply, to_handle(σ), to_list(σ.variables, (p,)), 0)
apply(σ::ComplexSeries, p)::ComplexF64 = partwise(part -> apply(part, p), σ)

"""
    dot(σ, p), dot(p, σ), dot(σ, p, q)

The values σ(p) and σ(pq) of a series.
"""
dot(σ::Functional, p) = apply(σ, p)
dot(p::Polynomials.Operand, σ::Functional) = apply(σ, p)
dot(σ::Functional, p, q) = apply(σ, p * q)

"""
    truncate(σ, degree)

The moments of a series up to a degree.
"""
Base.truncate(σ::Series, degree::Integer)::Series =
    Series(σ.variables, output(SeriesHandle, C.rr_series_truncate, to_handle(σ), natural(degree, "degree")))

Base.truncate(σ::ComplexSeries, degree::Integer)::ComplexSeries = partwise(part -> truncate(part, degree), σ)

"""
    hankel(σ, L1, L2)

The matrix σ(L1[i] ⋅ L2[j]), for two lists of polynomials.
"""
function hankel(σ::Series, L1::AbstractVector, L2::AbstractVector)::Matrix{Float64}
    X, handle = σ.variables, to_handle(σ)
    if all(p -> flatten(p)[3] == [1], Iterators.flatten((L1, L2)))
        return from_matrix(output(Numbers, C.rr_series_hankel, handle, to_list(X, L1), to_list(X, L2)))
    end
    Float64[output(Float64, C.rr_series_apply, handle, to_list(X, (p * q,)), 0) for p in L1, q in L2]
end

hankel(σ::ComplexSeries, L1::AbstractVector, L2::AbstractVector)::Matrix{ComplexF64} =
    partwise(part -> hankel(part, L1, L2), σ)

Base.getindex(σ::AnySeries, monomial) = apply(σ, monomial)
Base.length(σ::AnySeries) = length(real(σ).values)
moment_values(σ::AnySeries) = partwise(part -> copy(part.values), σ)
Base.eltype(::Type{Series}) = Pair{Any,Float64}
Base.eltype(::Type{ComplexSeries}) = Pair{Any,ComplexF64}
Base.broadcastable(σ::Functional) = Ref(σ)

function Base.iterate(σ::AnySeries, i::Int = 1)
    i > length(σ) && return nothing
    build_monomial(real(σ).variables, real(σ).exponents[:, i]) => partwise(part -> part.values[i], σ), i + 1
end

function Base.show(io::IO, σ::AnySeries)
    print(io, σ isa Series ? "Series" : "Complex series", " in ", join(real(σ).variables, ", "))
    print(io, " with ", counted(length(σ), "moment"), " to degree ", top_degree(σ))
end

function Base.show(io::IO, ::MIME"text/plain", σ::AnySeries)
    show(io, σ)
    shown = get(io, :limit, false) ? 10 : length(σ)
    foreach(((m, value),) -> print(io, "\n  ", m, " => ", value), Iterators.take(σ, shown))
    shown < length(σ) && print(io, "\n  ⋮")
end
