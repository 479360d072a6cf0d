using LinearAlgebra, RealRadical, RealRadical.Polynomials, Serialization, Test
using RealRadical: LibraryError, Problem

const X = @polyvar x y z

"The checkout, or `nothing` where the package is installed alone."
const CHECKOUT = let root = dirname(RealRadical.Library.PACKAGE)
    isfile(joinpath(root, "include", "realradical.h")) ? root : nothing
end

"The exception that `f` throws, or `nothing`."
function thrown(f::Function)
    try
        f()
        nothing
    catch exception
        exception
    end
end

display_of(value) = sprint(show, MIME"text/plain"(), value)
distance(p, q) = maximum(abs, [0.0; coefficients(p - q)])

"A value as another process would receive it."
function transported(value)
    buffer = IOBuffer()
    serialize(buffer, value)
    deserialize(seekstart(buffer))
end

"Runs a Julia with some variables of the environment set or, as `nothing`, unset. Gives its success and output."
function run_julia(arguments::Cmd, environment::Pair...)
    log = tempname()
    command = pipeline(`$(Base.julia_cmd()) --startup-file=no $arguments`, stdout = log, stderr = log, append = true)
    withenv(() -> success(command), environment...), read(log, String)
end

const GROUPS = [
    "polynomials", "scalars", "radical", "results", "series", "relaxation", "model", "variety", "control",
    "formulas", "parameters", "extension", "checkout",
]

@testset "RealRadical" begin
    @testset "$group" for group in (isempty(ARGS) ? GROUPS : ARGS)
        (group != "checkout" || CHECKOUT !== nothing) && include("$group.jl")
    end
end
