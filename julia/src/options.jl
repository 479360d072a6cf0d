# Options, progress, and the callback that lets Ctrl-C through.

const SOLVERS = (native = C.RR_SOLVER_NATIVE, clarabel = C.RR_SOLVER_CLARABEL)
const METHODS = (exact = C.RR_METHOD_EXACT, paper = C.RR_METHOD_PAPER)
const FIELDS = (R = C.RR_OVER_REALS, Q = C.RR_OVER_RATIONALS)

"The type of each option's value, and how it is set."
const SETTERS = (
    time_limit = Real => (options, s) -> s == Inf || check(C.rr_options_set_time_limit(options, s)),
    memory_limit = Integer => (options, n) -> check(C.rr_options_set_memory_limit(options, natural(n, "memory limit"))),
    seed = Integer => (options, seed) -> check(C.rr_options_set_seed(options, natural(seed, "seed"))),
    threads = Integer => (options, n) -> check(C.rr_options_set_threads(options, natural(n, "thread count"))),
    digits = Integer => (options, n) -> check(C.rr_options_set_digits(options, natural(n, "digit count"))),
    solver = Symbol => (options, name) -> check(C.rr_options_set_solver(options, choose(SOLVERS, name, "solver"))),
    certificate = Bool => (options, wanted) -> check(C.rr_options_set_certificate(options, wanted)),
    brief = Bool => (options, brief) -> check(C.rr_options_set_brief(options, brief)),
    basis = Bool => (options, wanted) -> check(C.rr_options_set_basis(options, wanted)),
    over = Symbol => (options, name) -> check(C.rr_options_set_over(options, choose(FIELDS, name, "field"))),
    exact = Bool => (options, wanted) -> check(C.rr_options_set_exact(options, wanted)),
    method = Symbol => (options, name) -> check(C.rr_options_set_method(options, choose(METHODS, name, "method"))),
    order = Integer => (options, d) -> check(C.rr_options_set_order(options, natural(d, "order"))),
    threshold = Real => (options, eps) -> check(C.rr_options_set_threshold(options, eps)),
    sparse = Bool => (options, wanted) -> check(C.rr_options_set_sparse(options, wanted)),
    progress = Any => (options, f) -> nothing,
)

"""
    RealRadical.Optimizer(; options...)

Options in the place of MomentTools' optimizer argument. Every long computation also takes them as keywords.

| Option | Default | Meaning |
|:--|:--|:--|
| `time_limit` | `Inf` | seconds |
| `memory_limit` | 4 GiB | bytes that one step may need |
| `seed` | `0` | seeds every random choice |
| `threads` | `0` | 0 is one for each core; answers do not depend on it |
| `digits` | `17` | digits of irrational numbers, which are `BigFloat`s beyond 17 |
| `certificate` | `false` | asks [`real_radical`](@ref) for a proof |
| `brief` | `false` | `true` gives only the components, by formulas where their bases would take long |
| `basis` | `true` | `false` skips the intersection of the components |
| `over` | `:R` | `:Q` gives the rational polynomials that vanish, which are always exact |
| `exact` | `false` | gives each irrational component a [`Root`](@ref) with exact equations |
| `method` | `:exact` | `:paper` is Algorithm 3 as printed, in floating point and not proved |
| `order`, `threshold` | from the data | where `:paper` starts, and its cut in [`annihilator`](@ref) |
| `solver` | `:native` | or `:clarabel` |
| `sparse` | `false` | lets [`minimize`](@ref) use correlative and term sparsity |
| `progress` | `nothing` | a function of a [`Progress`](@ref), which cancels by returning `false` |
"""
struct Optimizer
    settings::Dict{Symbol,Any}
end

function Optimizer(base::Optimizer = Optimizer(Dict{Symbol,Any}()); options...)
    for (name, value) in options
        type = first(choose(SETTERS, name, "option"))
        value isa type || throw(ArgumentError("the option $name must be of type $type, not $(repr(value))"))
    end
    Optimizer(merge(base.settings, Dict{Symbol,Any}(options)))
end

function Base.show(io::IO, optimizer::Optimizer)
    settings = sort!(["$name = $(repr(value))" for (name, value) in optimizer.settings])
    print(io, "RealRadical.Optimizer(", join(settings, ", "), ")")
end

"""
    RealRadical.Progress

A snapshot of a running computation: its `phase`, a `message` on the step just taken (`nothing` on a routine
tick), and the counts `order`, `matrix_size`, `precision`, `paths_done` and `paths`, each 0 where it does not apply.
The search also tells its `pieces_done` and `pieces_pending`, and the `components` that it has so far.
"""
struct Progress
    phase::String
    message::Union{Nothing,String}
    order::Int
    matrix_size::Int
    precision::Int
    paths_done::Int
    paths::Int
    pieces_done::Int
    pieces_pending::Int
    components::Int
end

function Progress(snapshot::Ptr{C.rr_progress})
    phase, message = Ref{Cstring}(), Ref{Cstring}()
    check(C.rr_progress_text(snapshot, phase, message))
    counts = outputs(ntuple(_ -> Csize_t, 5), C.rr_progress_counts, snapshot)
    search = outputs(ntuple(_ -> Csize_t, 3), C.rr_progress_search, snapshot)
    Progress(unsafe_string(phase[]), message[] == C_NULL ? nothing : unsafe_string(message[]), counts..., search...)
end

Base.show(io::IO, progress::Progress) =
    print(io, progress.phase, progress.message === nothing ? "" : ": " * progress.message)

mutable struct Listener
    progress::Any
    hearing::Hearing
    exception::Any
end

# Ctrl-C is held back during a call and let through only here, so that no exception unwinds the library.
function listen(data::Ptr{Cvoid}, snapshot::Ptr{C.rr_progress})::Bool
    listener = unsafe_pointer_to_objref(data)::Listener
    try
        heed(listener.hearing)
        reenable_sigint(() -> listener.progress === nothing || listener.progress(Progress(snapshot)) !== false)
    catch exception
        listener.exception = exception
        false
    end
end

"Runs `body` on the library's form of the options. An exception in the callback is thrown once the call is over."
with_options(body::Function, optimizer::Optimizer) =
    (@nospecialize; with_hearing(hearing -> with_options(body, optimizer, hearing)))

function with_options(body::Function, optimizer::Optimizer, hearing::Hearing)
    @nospecialize
    options = output(Handle{C.rr_options}, C.rr_options_new)
    for (name, value) in optimizer.settings
        last(SETTERS[name])(options, value)
    end
    listener = Listener(get(optimizer.settings, :progress, nothing), hearing, nothing)
    callback = @cfunction(listen, Bool, (Ptr{Cvoid}, Ptr{C.rr_progress}))
    check(C.rr_options_set_callback(options, callback, pointer_from_objref(listener)))
    # A callback may yield, and the library's frames must not wake on another thread.
    task = current_task()
    sticky, task.sticky = task.sticky, true
    try
        GC.@preserve listener disable_sigint(() -> body(options))
    finally
        task.sticky = sticky
        listener.exception === nothing || throw(listener.exception)
    end
end

"[`outputs`](@ref) of a long computation, whose last input is the options."
compute(types::Tuple, f::Function, optimizer::Optimizer, arguments...) =
    (@nospecialize; with_options(options -> outputs(types, f, arguments..., options), optimizer))
