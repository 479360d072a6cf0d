# The components of a real radical, and the number fields of the irrational ones.

const RadicalHandle = Handle{C.rr_radical}

"""
    RealRadical.NumberField

The exact `equations` that conjugate components share, in the variables and a `generator`. Each real root of its
`minimal` polynomial gives one of them.
"""
struct NumberField
    generator::Any
    minimal::Any
    equations::Vector
end

function NumberField(X::Vector, handle::RadicalHandle, index::Integer)
    minimal, equations = outputs((List, List), C.rr_radical_field, handle, index)
    generator = new_variable(X, only(list_names(minimal)))
    NumberField(generator, only(from_list([generator], minimal, true)), from_list([X; generator], equations, true))
end

"""
    RealRadical.Root

The only root between the rationals `low` and `high` of the minimal polynomial of a [`NumberField`](@ref), `field`.
"""
struct Root
    field::NumberField
    low::Exact
    high::Exact
end

"""
    RealRadical.Parametrisation

A component by formulas. Each of the `values` is a pair `variable => (numerator, denominator)`. The `free` variables
satisfy the `relations`.
"""
struct Parametrisation
    free::Vector
    values::Vector{Pair}
    relations::Vector
end

"""
    RealRadical.Component

An irreducible component of a real radical: its `dimension` and `degree`, the reduced Gröbner basis `equations`
of its prime ideal, whether those are `exact`, and a real smooth `point` that meets the inequalities.

With the option `exact = true`, an irrational one has a [`Root`](@ref), `root`, which is otherwise `nothing`.
Its [`Parametrisation`](@ref), `parametrisation`, is given where that is far shorter than the equations. With the option
`brief = true` it may take their place, and `equations` is then `nothing`.
"""
struct Component
    dimension::Int
    degree::Int
    equations::Union{Nothing,Vector}
    exact::Bool
    point::Vector
    root::Union{Nothing,Root}
    parametrisation::Union{Nothing,Parametrisation}
end

Component(dimension::Integer, degree::Integer, equations::Vector, exact::Bool, point::Vector, root = nothing) =
    Component(dimension, degree, equations, exact, point, root, nothing)

"The first `count` components of a result, or of its `partial` ones."
function read_components(
    X::Vector, handle::RadicalHandle, partial::Bool, count::Int, digits::Int, fields::Vector{NumberField},
)::Vector{Component}
    describe = partial ? C.rr_radical_partial : C.rr_radical_component
    map(0:count-1) do index
        types = (Csize_t, Csize_t, List, Bool, Numbers)
        dimension, degree, equations, exact, point = outputs(types, describe, handle, index)
        root = exact || isempty(fields) ? nothing : read_root(handle, partial, index, fields)
        has_equations, formulas = read_formulas(X, handle, partial, index, exact, digits)
        basis = has_equations ? from_list(X, equations, exact, digits) : nothing
        Component(dimension, degree, basis, exact, from_column(point, digits), root, formulas)
    end
end

"Whether a component has equations, and its parametrisation or `nothing`."
function read_formulas(X::Vector, handle::RadicalHandle, partial::Bool, index::Int, exact::Bool, digits::Int)
    found = outputs((Bool, List, List, List, List), C.rr_radical_parametrisation, handle, partial, index)
    solved, numerators, denominators = [from_list(X, list, true) for list in found[2:4]]
    isempty(solved) && return found[1], nothing
    variables = [X[findfirst(==(p), X)] for p in solved]
    values = Pair[x => (above, below) for (x, above, below) in zip(variables, numerators, denominators)]
    free = [x for x in X if !any(==(x), variables)]
    found[1], Parametrisation(free, values, from_list(X, found[5], exact, digits))
end

function read_root(handle::RadicalHandle, partial::Bool, index::Int, fields::Vector{NumberField})::Root
    field, interval = outputs((Csize_t, Numbers), C.rr_radical_root, handle, partial, index)
    low, high = [read_number(output(String, C.rr_matrix_entry, interval, i), true, 0) for i in 0:1]
    Root(fields[field+1], low, high)
end

Base.show(io::IO, field::NumberField) =
    print(io, "(", join(field.equations, ", "), ") where ", field.minimal, " = 0")

Base.show(io::IO, root::Root) =
    print(io, root.field, " and ", number_string(root.low), " <= ", root.field.generator, " <= ", number_string(root.high))

Base.show(io::IO, component::Component) =
    print(io, "Component of dimension ", component.dimension, " and degree ", component.degree)

function Base.show(io::IO, ::MIME"text/plain", component::Component)
    show(io, component)
    formulas = component.parametrisation
    show_equations(io, formulas === nothing ? component.equations : formulas.relations)
    for (x, (above, below)) in (formulas === nothing ? () : formulas.values)
        print(io, "\n  ", x, " = ", below == 1 ? above : "($above)/($below)")
    end
    component.root === nothing || print(io, "\n  exactly ", component.root)
    print(io, "\n  through (", join(number_string.(component.point), ", "), ")")
end
