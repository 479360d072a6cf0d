# Systems of constraints.

const ProblemHandle = Handle{C.rr_problem}

"The text of a problem says more than its polynomials do: which are roots, and how sums were written."
struct Source
    "The text, or the function and the arguments that made it from another problem."
    origin::Union{String,Tuple}
    "The lists as they were read, to tell whether they were changed since."
    lists::Vector{Vector}
    "NULL in another process."
    handle::ProblemHandle
    "If not, the lists are empty, and only the handle has the constraints."
    is_conjunction::Bool
end

"""
    RealRadical.Problem(equations, inequalities = [], X; positive = [], nonzero = [])

The real points at which `equations` are 0, `inequalities` are ≥ 0, `positive` are > 0 and `nonzero` are ≠ 0.
The first of the variables `X` is the largest. Without `X` they are those that occur, in order of declaration.

Its fields are `variables`, `equations`, `inequalities` and `nonzero`; a positive polynomial is in the last two.
One that was read from text also has `warnings`, and `roots`: a symbol for each irrational root, which the last
constraints pin to its value. No answer has those.

A text with `or`, `abs` or the like, and a projection by [`RealRadical.keep`](@ref), are more than such lists. Their
lists are empty and cannot be changed, and only [`real_radical`](@ref) and [`decide`](@ref) take them.
"""
struct Problem
    variables::Vector
    equations::Vector
    inequalities::Vector
    nonzero::Vector
    roots::Vector
    warnings::Vector{String}
    source::Union{Nothing,Source}

    function Problem(source::Source, X::Vector, roots::Vector, warnings::Vector{String})
        new(X, map(copy, source.lists[2:end])..., roots, warnings, source)
    end

    Problem(other::Problem, lists::Vector{<:Vector}) = new(lists..., other.roots, other.warnings, other.source)

    function Problem(
        equations::AbstractVector, inequalities::AbstractVector = [], X::VariableList = nothing;
        positive::AbstractVector = [], nonzero::AbstractVector = [],
    )
        if X === nothing && !isempty(inequalities) && all(is_variable, inequalities)
            throw(ArgumentError("the second list holds only variables: give both the inequalities and X"))
        end
        # A typed vector would promote exact coefficients to floats.
        joined(lists...) = Any[p for list in lists for p in list]
        given = joined(equations), joined(inequalities, positive), joined(nonzero, positive)
        new(X === nothing ? variables_of(joined(given...)) : variable_vector(X), given..., [], String[], nothing)
    end
end

"What a problem says, however it was given."
lists(problem::Problem) = Vector[problem.variables, problem.equations, problem.inequalities, problem.nonzero]

"Whether the lists of a [`Problem`](@ref) say all of it."
is_conjunction(problem::Problem)::Bool = problem.source === nothing || problem.source.is_conjunction

meaning(problem::Problem) = lists(problem), is_conjunction(problem) ? nothing : problem.source.origin

Base.:(==)(a::Problem, b::Problem) = isequal(meaning(a), meaning(b))
Base.hash(problem::Problem, h::UInt) = hash(meaning(problem), h)

for f in [:real_radical, :witness_sets, :decide, :components, :is_real]
    @eval function $f(
        equations::AbstractVector, inequalities::AbstractVector = [], X::VariableList = nothing;
        positive::AbstractVector = [], nonzero::AbstractVector = [], options...,
    )
        $f(Problem(equations, inequalities, X, positive = positive, nonzero = nonzero); options...)
    end
    @eval $f(equations::AbstractVector, X::Tuple; options...) = $f(equations, [], X; options...)
end

function to_handle(problem::Problem)::ProblemHandle
    X, source = problem.variables, problem.source
    if source !== nothing && isequal(source.lists, lists(problem))
        source.handle.pointer == C_NULL || return source.handle
        origin = source.origin
        return origin isa String ? parse_text(origin, Optimizer()) : origin[1](Optimizer(), origin[2:end]...)
    end
    is_conjunction(problem) || throw(ArgumentError("a problem with a formula can be changed only as text"))
    isempty(problem.roots) || throw(ArgumentError("a problem with irrational roots can be changed only as text"))
    handle = output(ProblemHandle, C.rr_problem_new, to_list(X, problem.equations))
    others = (problem.inequalities => C.RR_RELATION_NONNEGATIVE, problem.nonzero => C.RR_RELATION_NONZERO)
    for (list, relation) in others
        isempty(list) || check(C.rr_problem_constrain(handle, to_list(X, list), relation))
    end
    handle
end

parse_text(text::String, optimizer::Optimizer)::ProblemHandle =
    only(compute((ProblemHandle,), C.rr_problem_parse, optimizer, Vector{UInt8}(text), sizeof(text)))

"""
    parse_problem(text, X = nothing; options...)

Reads a [`Problem`](@ref) in any form that the command takes, such as `"x^2 + y^2 = 1, x > 0"`. Its polynomials
are those of [`RealRadical.Polynomials`](@ref). With variables `X`, such as those of DynamicPolynomials, each name in
the text stands for the one of them that prints so. An angle `t` is the two variables `cos_t` and `sin_t`.
"""
function parse_problem(text::AbstractString, X::VariableList = nothing; options...)::Problem
    handle = parse_text(String(text), Optimizer(; options...))
    names = variable_names(handle)
    X = X === nothing ? Variable[Variable(name) for name in names] : namesakes(names, variable_vector(X))
    from_handle(handle, String(text), X)
end

"""
    RealRadical.reconcile(problem; options...)

The problem without the contradictions that rounding has put into its equations. One that follows from others to the
digits of the long decimals is left out, or need hold only to those digits. No solution is lost, and the `warnings`
say what was changed.
"""
reconcile(problem::Problem; options...)::Problem = derive(reconciled, Optimizer(; options...), problem)

"""
    RealRadical.and(problem, text; options...)

The problem with the constraints of a further text, such as `"x > 0 or y > 0"`. New variables come last.
"""
and(problem::Problem, text::AbstractString; options...)::Problem =
    derive(with_text, Optimizer(; options...), problem, String(text))

"""
    RealRadical.keep(problem, variables)
    RealRadical.eliminate(problem, variables)

The projection of the real solutions onto some variables, or onto all but those, as a [`Problem`](@ref). They are
given as variables or by name. The name of an angle stands for its cosine and its sine.
"""
keep(problem::Problem, variables::Union{Tuple,AbstractVector})::Problem =
    derive(projected, Optimizer(), problem, library_names(problem, variables), false)

"See [`RealRadical.keep`](@ref)."
eliminate(problem::Problem, variables::Union{Tuple,AbstractVector})::Problem =
    derive(projected, Optimizer(), problem, library_names(problem, variables), true)

reconciled(optimizer::Optimizer, problem::Problem)::ProblemHandle =
    only(compute((ProblemHandle,), C.rr_problem_reconcile, optimizer, to_handle(problem)))

with_text(optimizer::Optimizer, problem::Problem, text::String)::ProblemHandle =
    only(compute((ProblemHandle,), C.rr_problem_and, optimizer, to_handle(problem), text))

projected(::Optimizer, problem::Problem, names::Vector{String}, eliminates::Bool)::ProblemHandle =
    output(ProblemHandle, C.rr_problem_project, to_handle(problem), names, length(names), eliminates)

variable_names(handle::ProblemHandle)::Vector{String} = list_names(output(List, C.rr_problem_variables, handle))

"The names that the library has for some variables of a problem."
function library_names(problem::Problem, variables)::Vector{String}
    names = variable_names(to_handle(problem))
    places = [findfirst(isequal(x), problem.variables) for x in variables]
    String[place === nothing ? string(x) : names[place] for (x, place) in zip(variables, places)]
end

"The variables `X`, and a new one for each further name."
extended(X::Vector, names::Vector{String})::Vector =
    [X; eltype(X)[new_variable(X, name) for name in names[length(X)+1:end]]]

"The problem whose handle `make` gives from another problem."
function derive(make::Function, optimizer::Optimizer, problem::Problem, arguments...)::Problem
    handle, old = make(optimizer, problem, arguments...), variable_names(to_handle(problem))
    function variable(name)
        place = findfirst(==(name), old)
        place === nothing ? new_variable(problem.variables, name) : problem.variables[place]
    end
    X = eltype(problem.variables)[variable(name) for name in variable_names(handle)]
    from_handle(handle, (make, snapshot(problem), arguments...), X, problem.warnings)
end

"A problem that later changes to this one's lists do not reach."
snapshot(problem::Problem)::Problem = Problem(problem, map(copy, lists(problem)))

function from_handle(handle::ProblemHandle, origin::Union{String,Tuple}, X::Vector, known = String[])::Problem
    warnings = pass_on_warnings(C.rr_problem_warning, handle, known)
    if !output(Bool, C.rr_problem_is_conjunction, handle)
        return Problem(Source(origin, Vector[copy(X), [], [], []], handle, false), X, eltype(X)[], warnings)
    end
    constraints = outputs((List, List, List), C.rr_problem_constraints, handle)
    roots = extended(X, list_names(constraints[1]))[length(X)+1:end]
    read = Vector[copy(X), (Vector{Any}(from_list([X; roots], list, true)) for list in constraints)...]
    Problem(Source(origin, read, handle, true), X, roots, warnings)
end

"The warnings of a problem or of a result. Those that are not yet `known` are logged."
function pass_on_warnings(warning_of::Function, handle::Handle, known::Vector{String} = String[])::Vector{String}
    warnings = String[]
    while (warning = output(String, warning_of, handle, length(warnings))) !== nothing
        warning in known || @warn warning
        push!(warnings, warning)
    end
    warnings
end

"For each name, the one variable of `X` that has it."
function namesakes(names::Vector{String}, X::Vector)::Vector
    isempty(names) && return Variable[]
    map(names) do name
        found = filter(x -> string(x) == name, X)
        length(found) == 1 || throw(ArgumentError("$(length(found)) of ($(join(X, ", "))) have the name $name"))
        found[1]
    end
end

"""
    read_problem(file, X = nothing; options...)

[`parse_problem`](@ref) on the contents of a file, which may also be one of another program.
"""
read_problem(file::Union{AbstractString,IO}, X::VariableList = nothing; options...)::Problem =
    parse_problem(read(file, String), X; options...)

function Base.show(io::IO, problem::Problem)
    constraints = length(problem.equations) + length(problem.inequalities) + length(problem.nonzero)
    what = is_conjunction(problem) ? counted(constraints, "constraint") : "a formula"
    print(io, "Problem with ", what, " in ", join(problem.variables, ", "))
end

function Base.show(io::IO, ::MIME"text/plain", problem::Problem)
    show(io, problem)
    for (list, relation) in [problem.equations => "=", problem.inequalities => ">=", problem.nonzero => "!="]
        foreach(p -> print(io, "\n  ", p, " ", relation, " 0"), list)
    end
end
