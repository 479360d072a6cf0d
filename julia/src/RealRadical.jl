"""
Real radicals, moment relaxations and numerical irreducible decomposition, through `librealradical`.

[`real_radical`](@ref) does the whole job. [`minimize`](@ref), [`get_series`](@ref), [`annihilator`](@ref) and
[`decompose`](@ref) are its parts, under the names that MomentTools.jl gives them. Polynomials come from
DynamicPolynomials or from [`RealRadical.Polynomials`](@ref).
"""
module RealRadical

import LinearAlgebra: dot

export real_radical, decide, verify, samples, parse_problem, read_problem
export minimize, maximize, optimize, termination_status
export get_series, get_minimizers, get_optimizers, get_measure, write_sdpa, read_sdpa
export series, moment, dual, dot, hankel, annihilator, flat_degree, decompose
export witness_sets, components, is_real
export classify, count_at, formulas
export groebner_basis, normal_form
export @ring, monoms

include("Library.jl")
include("C.jl")
include("Scalars.jl")
include("Polynomials.jl")

using .Polynomials: @ring

include("handles.jl")
include("interrupts.jl")
include("options.jl")
include("conversion.jl")
include("monomials.jl")
include("problem.jl")
include("ideal.jl")
include("series.jl")
include("series_algebra.jl")
include("series_decomposition.jl")
include("relaxation.jl")
include("model.jl")
include("model_syntax.jl")
include("model_squares.jl")
include("variety.jl")
include("components.jl")
include("radical.jl")
include("membership.jl")
include("decide.jl")
include("parameters.jl")

# Results are plain values: a copy, such as a worker sends back, equals the original.
for T in [Series, Model, WitnessSet, Reality, NumberField, Root, Component, Radical, Verdict]
    @eval Base.:(==)(a::$T, b::$T) = all(i -> isequal(getfield(a, i), getfield(b, i)), 1:fieldcount($T))
    @eval Base.hash(a::$T, h::UInt) = foldl((h, i) -> hash(getfield(a, i), h), 1:fieldcount($T), init = h)
end

include("precompile.jl")
include("extension.jl")

function __init__()
    failure = Library.load(C.RR_ABI_VERSION)
    # A JLL is out of reach while the extension, or a package that uses this one, precompiles.
    failure === nothing || Library.is_precompiling() || error(failure)
    await_extension()
end

end
