# Ownership of the library's objects, and its statuses as exceptions.

"""
    RealRadical.LibraryError

A call that the library refused or could not finish. `code` is `:invalid`, `:syntax`, `:time_limit`,
`:cancelled`, `:too_large`, `:inconclusive` or `:internal`. For `:syntax`, `line` and `column` give the place.
"""
struct LibraryError <: Exception
    code::Symbol
    message::String
    line::Int
    column::Int
end

Base.showerror(io::IO, failure::LibraryError) = print(io, "RealRadical: ", failure.message)

const CODES = Dict(
    C.RR_INVALID => :invalid, C.RR_SYNTAX => :syntax, C.RR_TIME_LIMIT => :time_limit,
    C.RR_CANCELLED => :cancelled, C.RR_TOO_LARGE => :too_large, C.RR_INCONCLUSIVE => :inconclusive,
)

function check(status::Int32)
    status == C.RR_OK && return
    line, column = Ref{Csize_t}(), Ref{Csize_t}()
    C.rr_last_error_position(line, column)
    throw(LibraryError(get(CODES, status, :internal), unsafe_string(C.rr_last_error()), line[], column[]))
end

"The owner of one of the library's objects. It passes as the object, or as the output that receives it."
mutable struct Handle{T}
    pointer::Ptr{T}

    Handle{T}() where {T} = finalizer(handle -> free(handle.pointer), new{T}(C_NULL))
end

Base.unsafe_convert(::Type{Ptr{T}}, handle::Handle{T}) where {T} = handle.pointer
Base.unsafe_convert(::Type{Ptr{Ptr{T}}}, handle::Handle{T}) where {T} = Ptr{Ptr{T}}(pointer_from_objref(handle))

# A copy would not own the object. Serialization needs no such care, as it writes a pointer as NULL.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

for object in [:options, :matrix, :polynomials, :problem, :radical, :series, :solution, :variety, :verdict, :classification, :formulas]
    @eval free(pointer::Ptr{C.$(Symbol(:rr_, object))}) = C.$(Symbol(:rr_, object, :_free))(pointer)
end

"""
Calls `f` on the arguments, then on one output for each of the types, and returns those outputs. A `String` is
one that the caller must free, and is `nothing` if NULL.
"""
function outputs(types::Tuple, f::Function, arguments...)
    @nospecialize
    slots = Any[slot(type) for type in types]
    check(f(arguments..., slots...))
    map!(contents, slots, slots)
end

output(type::Type, f::Function, arguments...) = (@nospecialize; outputs((type,), f, arguments...)[1])

slot(::Type{T}) where {T} = T <: Handle ? T() : Ref{T}()
slot(::Type{String}) = Ref{Cstring}()

contents(handle::Handle) = handle
contents(slot::Ref) = slot[]
contents(slot::Ref{Csize_t}) = Int(slot[])

function contents(slot::Ref{Cstring})
    slot[] == C_NULL && return nothing
    text = unsafe_string(slot[])
    C.rr_string_free(slot[])
    text
end

"An optional input."
optional(type::Type, value) = value === nothing ? C_NULL : Ref{type}(value)

function natural(value::Integer, name::String)
    0 <= value <= typemax(UInt64) ? value : throw(ArgumentError("the $name cannot be $value"))
end

"The entry of a table for a choice, or an error that lists the choices."
function choose(table::NamedTuple, choice::Symbol, what::String)
    haskey(table, choice) && return table[choice]
    throw(ArgumentError("there is no $what $choice, only $(join(keys(table), ", ", " and "))"))
end

counted(count::Integer, noun::String) = "$count $noun" * (count == 1 ? "" : "s")
