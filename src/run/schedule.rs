//! All scheduling policy: how much work each strategy gets, and when.
//!
//! Work is in the units of [`cost`](super::cost), about a nanosecond each. The numbers come from the benchmarks in
//! `docs/performance.md`. They change how soon an answer comes, and never which answer.

/// How a [portfolio](super::portfolio) treats one strategy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    /// What `-v` calls it.
    pub name: &'static str,
    /// Its share of each round, relative to the other strategies' weights.
    pub weight: u64,
    /// The budget of a first try on the calling thread, whose work is lost if it does not end. Most small problems
    /// end in their trials, and so start no thread.
    pub trial: u64,
    /// Extra work in its first turn, for a strategy that ends soon if it ends at all.
    pub bonus: u64,
    /// The work that its turns must add up to before it starts.
    pub delay: u64,
    /// Whether it ends with an answer wherever it applies, given the time and the memory.
    pub complete: bool,
}

const K: u64 = 1_000;
const M: u64 = 1_000_000;

macro_rules! table {
    ($($(#[$doc:meta])* $row:ident: $name:literal, $weight:expr, $trial:expr, $bonus:expr, $delay:expr, $complete:expr;)*) => {
        $($(#[$doc])* pub(crate) const $row: Schedule =
            Schedule { name: $name, weight: $weight, trial: $trial, bonus: $bonus, delay: $delay, complete: $complete };)*
    };
}

table! {
    //                 name                     weight  trial      bonus    delay    complete

    // The strategies that work on a piece of the real set.
    FIRST_WITNESS:     "first witness",         32,     800 * K,   0,       0,       false;
    LONG_SUMS:         "long sums",             64,     1600 * K,  0,       0,       false;
    SUBSTITUTION:      "virtual substitution",  6,      150 * K,   0,       0,       false;
    BRANCH_AND_BOUND:  "branch and bound",      4,      100 * K,   0,       0,       false;
    OPEN_CELLS:        "open cells",            4,      100 * K,   0,       0,       true;
    PRODUCTS:          "products",              2,      50 * K,    0,       0,       false;
    BLOCKS:            "blocks",                16,     400 * K,   0,       0,       false;
    LEAST_RELAXATION:  "least relaxation",      2,      1800 * K,  0,       0,       false;
    FACTORS:           "factors",               3,      700 * K,   0,       0,       false;
    /// Relaxations can settle at once what would be exponentially many branches of low degree, so this waits.
    LOW_FACTORS:       "factors of low degree", 1,      0,         0,       4 * M,   false;
    DECOMPOSITION:     "decomposition",         16,     2500 * K,  12 * M,  0,       true;
    RELAXATIONS:       "relaxations",           1,      500 * K,   0,       0,       false;
    SATURATION:        "saturation",            12,     300 * K,   0,       0,       true;
    /// A small system is quicker as a whole, so this waits.
    SUBSYSTEMS:        "subsystems",            8,      0,         0,       12 * M,  false;
    /// Once a problem has split, more splits are likely.
    BRANCH_SUBSYSTEMS: "subsystems, in a branch", 8,    0,         0,       3 * M,   false;
    FIBRES_OVER_CELLS: "fibres over cells",     8,      1200 * K,  0,       0,       true;
    CHAIN:             "chain",                 4,      100 * K,   0,       0,       false;
    /// A chain's side branches may lie in the closure of its main branch, and yet be harder than the whole.
    BRANCHING_CHAIN:   "branching chain",       4,      0,         0,       10 * M,  false;
    /// A chain that leaves several equations has raised their degrees, so it is a last resort.
    PARTIAL_CHAIN:     "partial chain",         4,      0,         0,       410 * M, false;
    LATER_WITNESS:     "later witness",         4,      400 * K,   0,       0,       false;

    // The ways to the prime ideal through an orbit of witness points. One that applies seldom fails.
    PRIMALITY_TEST:    "primality test",        4,      500 * K,   8 * M,   0,       true;
    CONTRACTION:       "contraction",           3,      1000 * K,  4 * M,   0,       true;
    ARCS:              "interpolation on arcs", 1,      1500 * K,  0,       0,       true;

    // The ways to the degree of a graph.
    DEGREE_BY_SLICE:   "degree by a slice",     1,      2000 * K,  0,       0,       true;
    DEGREE_BY_BASIS:   "degree by a basis",     1,      0,         0,       0,       true;

    // The ways to solve a square system. Exact algebra tells more about the solutions, so it has a head start.
    EXACT_SEARCH:      "exact search",          1,      25 * K,    15 * M,  0,       true;
    /// With hundreds of zeros a head start is too short for exact algebra, and only serves its quick strategies.
    LARGE_EXACT_SEARCH: "exact search",         1,      25 * K,    4 * M,   0,       true;
    CERTIFIED_ROOTS:   "certified roots",       1,      0,         0,       0,       false;
}

/// The work for each unit of weight in the first round.
pub(super) const FIRST_SLICE: u64 = 200 * K;

/// Each round adds this fraction of all the earlier ones, so a winner waits little and turns stay few.
pub(super) const ROUNDS_PER_DOUBLING: u64 = 4;

/// Once every complete strategy has failed, the others may bring the work to this multiple of what it was.
pub(super) const LAST_CHANCE: u64 = 16;

/// The work that a piece gets on the calling thread. Past that, a thread of its own costs little.
pub(crate) const PIECE_TRIAL: u64 = 300 * K;

/// The work after which a piece lets the others go first, and the growth of that limit from turn to turn.
pub(crate) const PIECE_TURN: u64 = 200 * M;
pub(crate) const TURN_GROWTH: u64 = 3;

/// The most pieces that sleep at the back of the queue. Each holds its memory.
pub(crate) const MOST_SET_ASIDE: usize = 16;

/// Idle cores work on so many of the next pieces.
pub(crate) const LOOK_AHEAD: usize = 32;

/// The work after which a step gives up.
pub(crate) mod budget {
    use super::M;

    /// A rule, which runs before the strategies.
    pub const RULE: u64 = 2000 * M;
    /// The rule that solves a linear program on the constraints.
    pub const LINEAR_PROGRAM: u64 = 20 * M;
    /// The square-free part of one equation, in a rule.
    pub const SQUARE_FREE: u64 = 30 * M;
    /// The least relaxation, unless its order is 1.
    pub const LEAST_RELAXATION: u64 = 20 * M;
    /// The decomposition of one subsystem.
    pub const SUBSYSTEM: u64 = 40 * M;
    /// The exact test of the leading monomials of an irrational basis.
    pub const INITIAL_IDEAL: u64 = 100 * M;
    /// The search on a whole problem that has independent blocks, before they are solved apart.
    pub const UNSPLIT_BLOCKS: u64 = 2 * M;
    /// A decomposition, before it looks for a basis element that factors.
    pub const UNFACTORED_DECOMPOSITION: u64 = 150 * M;
    /// That look.
    pub const BASIS_FACTORS: u64 = 50 * M;
    /// The bases of the components that a stopped run has found.
    pub const LATE_BASES: u64 = 100 * M;
    /// Writing one value of a parametrisation in the free variables alone.
    pub const COMPOSITION: u64 = 20 * M;
    /// A long sum of squares, for each of its terms. A chain needs a part of this, and a dense relaxation far more.
    pub const LONG_SUM_TERM: u64 = 4 * M;
}

/// A multiple of its weight that a strategy gets during a step that makes it the likely winner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Priority(pub(super) u64);

impl Priority {
    pub const NORMAL: Self = Self(1);
    /// A decomposition has its first Gröbner basis.
    pub const BASIS_KNOWN: Self = Self(3);
    /// A relaxation of a prime ideal, whose only complete rival is doubly exponential.
    pub const PRIME_RELAXATION: Self = Self(4);
    /// The zeros of a finite system are counted, and only their lift to ℚ is left.
    pub const ZEROS_COUNTED: Self = Self(8);
    /// The relaxation of order 1, which is small beside a basis in as many variables.
    pub const QUADRICS: Self = Self(16);
    /// The problem has split, and its pieces are far easier than the whole.
    pub const SPLIT: Self = Self(16);
    /// No path has diverged so far, but many are left.
    pub const PATHS_CONVERGE: Self = Self(4);
    /// No path has diverged, and few are left.
    pub const PATHS_NEARLY_DONE: Self = Self(64);
    /// Continuation has proved every zero.
    pub const ZEROS_PROVED: Self = Self(64);
}
