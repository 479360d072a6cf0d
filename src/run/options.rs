//! Settings shared by every long computation.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::Progress;

/// The semidefinite solver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The built-in Schur-complement solver, in any precision.
    #[default]
    Native,
    /// Clarabel, in doubles. It suits small programs only.
    Clarabel,
}

/// How [`real_radical`](crate::real_radical) reaches its answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Floating point proposes, and exact arithmetic decides.
    #[default]
    Exact,
    /// Algorithm 3 as the paper prints it, in floating point. Its result is not proved.
    Paper,
}

/// The field of the answer's coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Over {
    /// All real polynomials that vanish on the set.
    #[default]
    Reals,
    /// All rational polynomials that vanish on the set, and its ℚ-irreducible components.
    Rationals,
}

pub(super) type Callback = Arc<dyn Fn(&Progress) -> bool + Send + Sync>;

/// Settings of a computation. The defaults need no tuning.
///
/// ```
/// use std::time::Duration;
/// let options = realradical::Options::default().time_limit(Duration::from_secs(60)).seed(7);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: usize,
    /// Whether the limit was chosen, so that the memory really in use is held to it too.
    pub(super) watch_memory: bool,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) solver: Solver,
    pub(crate) certificate: bool,
    pub(crate) digits: usize,
    pub(crate) basis: bool,
    pub(crate) brief: bool,
    pub(crate) method: Method,
    pub(crate) order: Option<usize>,
    pub(crate) threshold: Option<f64>,
    pub(crate) over: Over,
    pub(crate) exact: bool,
    pub(crate) sparse: bool,
    pub(super) callback: Option<Callback>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            time_limit: None,
            memory_limit: usize::try_from(4u64 << 30).unwrap_or(usize::MAX),
            watch_memory: false,
            seed: 0,
            threads: 0,
            solver: Solver::Native,
            certificate: false,
            digits: 17,
            basis: true,
            brief: false,
            method: Method::Exact,
            order: None,
            threshold: None,
            over: Over::Reals,
            exact: false,
            sparse: false,
            callback: None,
        }
    }
}

impl Options {
    /// The most digits that [`Options::digits`] may ask for.
    pub const MAX_DIGITS: usize = 10_000;

    /// Stops the computation after this long. By default there is no limit.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Limits the memory of the computation to about this many bytes. The default is 4 GiB.
    ///
    /// Each large step announces its need first, and the needs of all steps under way are added up. On Linux, a limit
    /// that is set here also applies to the measured growth of the process, while no other such call is running.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes, watch_memory: true, ..self }
    }

    /// Seeds every random choice. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses this many threads; 0, the default, is one for each core. Answers do not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Selects the semidefinite solver.
    pub fn solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Asks [`real_radical`](crate::real_radical) for a certificate.
    pub fn certificate(self, certificate: bool) -> Self {
        Self { certificate, ..self }
    }

    /// Gives irrational numbers to this many significant digits, from 1 to
    /// [`MAX_DIGITS`](Self::MAX_DIGITS). The default is 17.
    pub fn digits(self, digits: usize) -> Self {
        Self { digits, ..self }
    }

    /// Whether to intersect the components into a basis, as by default. That can take longer than finding them.
    pub fn basis(self, basis: bool) -> Self {
        Self { basis, ..self }
    }

    /// Asks only for the components, without waiting for any Gröbner basis. A component may then have a
    /// [parametrisation](crate::Component::parametrisation) in place of its equations.
    pub fn brief(self, brief: bool) -> Self {
        Self { brief, ..self }
    }

    /// Selects the method of the whole job.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The order at which [`Method::Paper`] starts. By default it is the least that holds the constraints.
    pub fn order(self, order: usize) -> Self {
        Self { order: Some(order), ..self }
    }

    /// The annihilator's threshold in [`Method::Paper`]. By default it follows from the solver's accuracy.
    pub fn threshold(self, threshold: f64) -> Self {
        Self { threshold: Some(threshold), ..self }
    }

    /// Selects the field of the answer.
    pub fn over(self, over: Over) -> Self {
        Self { over, ..self }
    }

    /// Also gives each irrational component by exact equations over a number field.
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Lets [`minimize`](crate::moment::minimize) use correlative and term sparsity.
    pub fn sparse(self, sparse: bool) -> Self {
        Self { sparse, ..self }
    }

    /// Reports each step, and ticks about twenty times a second between steps. The callback returns
    /// `false` to cancel. It runs only on the thread that started the computation.
    pub fn progress(self, callback: impl Fn(&Progress) -> bool + Send + Sync + 'static) -> Self {
        Self { callback: Some(Arc::new(callback)), ..self }
    }

    /// Without the callback.
    pub(crate) fn unattended(self) -> Self {
        Self { callback: None, ..self }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Options")
            .field("time_limit", &self.time_limit)
            .field("memory_limit", &self.memory_limit)
            .field("seed", &self.seed)
            .field("threads", &self.threads)
            .field("solver", &self.solver)
            .field("certificate", &self.certificate)
            .field("digits", &self.digits)
            .field("basis", &self.basis)
            .field("brief", &self.brief)
            .field("method", &self.method)
            .field("order", &self.order)
            .field("threshold", &self.threshold)
            .field("over", &self.over)
            .field("exact", &self.exact)
            .field("sparse", &self.sparse)
            .finish_non_exhaustive()
    }
}
