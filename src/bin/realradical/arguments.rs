//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use realradical::{Language, Method, Options, Over, Solver};

/// More points than this is a typing error.
const MAX_SAMPLES: i64 = 1_000_000;

const ANSWER: &str = "The form of the answer";
const RARE: &str = "Seldom needed";

const EXAMPLES: &str = "\
Examples:
  realradical -e 'x^2 + y^2 = 0'
  realradical -e 'x^2 = y^2*z' -e 'x^2 + y^2 + (z + 2)^2 <= 1'
  realradical --exact -e '1/x = x - 1'
  realradical -e 'r*cos(t) = 3' -e 'r*sin(t) = sqrt(3)'
  realradical --keep x,y -e 'x = cos(t)^3' -e 'y = sin(t)^3'
  realradical decide -e 'a > 0, b > 0' --claim 'a/b + b/a >= 2'
  realradical --json --certificate problem.txt > result.json
  realradical verify problem.txt result.json

A problem file has one constraint a line, with =, >=, <=, >, < or !=:
  variables: x y z
  x^2 - y^2*z = 0
  z <= -1 or abs(x) > 1
Files of Singular, Macaulay2, msolve, PHCpack, Bertini and SMT-LIB are read too.

Exit status: 0 complete, 3 undecided (the partial result is printed), 2 bad input, 1 internal error.";

/// Computes the ideal of the real solutions of polynomial equations and inequalities, and its
/// irreducible components.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, arg_required_else_help = true, disable_help_subcommand = true)]
#[command(subcommand_negates_reqs = true, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub job: Option<Task>,
    #[command(flatten)]
    pub solve: Solve,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Task {
    /// Compute the ideal of the real solutions and its components, as without a command
    Solve(Solve),
    /// Tell whether there is a real solution, or whether a claim holds on all of them
    #[command(after_help = "Exit status: 0 decided either way, 3 a limit was reached, 2 bad input.")]
    Decide(Decide),
    /// Check the certificate of a stored result, in exact arithmetic
    #[command(after_help = "Exit status: 0 it holds, 2 it is rejected, 3 a limit was reached.")]
    #[command(override_usage = "realradical verify [OPTIONS] <PROBLEM> <RESULT>\n       \
                                realradical verify [OPTIONS] -e <CONSTRAINT>... <RESULT>")]
    Verify(Verify),
    /// Write a moment relaxation in SDPA's sparse format, or read another solver's solution of it
    Sdpa(Sdpa),
    /// Bound a polynomial from below on the solutions, and find where the bound is attained
    #[command(after_help = "Exit status: 0 decided, 3 inaccurate or a limit was reached, 2 bad input.")]
    Minimize(Minimize),
    /// Find how many real solutions there are, for which values of some parameters
    Classify(crate::parameters::Classify),
}

#[derive(Args)]
#[command(mut_group("ProblemSource", |group| group.required(false)))]
pub struct Decide {
    #[command(flatten)]
    pub input: ProblemSource,
    /// A formula to prove on the solutions, or to refute by a counterexample
    #[arg(
        long,
        value_name = "FORMULA",
        allow_hyphen_values = true,
        required_unless_present = "ProblemSource"
    )]
    pub claim: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Significant digits of a point that is not rational
    #[arg(long, value_name = "N", default_value_t = 17)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=Options::MAX_DIGITS as i64))]
    pub digits: u16,
    /// Seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Threads to use; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub threads: usize,
}

#[derive(Args)]
pub struct Verify {
    /// The problem, unless -e gives it, then the output of --json --certificate; one may be - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// A constraint, in place of the problem's file; may be repeated
    #[arg(short, long, value_name = "CONSTRAINT", allow_hyphen_values = true)]
    pub expression: Vec<String>,
}

#[derive(Args)]
pub struct Sdpa {
    #[command(flatten)]
    pub input: ProblemSource,
    /// The order: moments go up to twice this degree
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u16).range(1..))]
    pub order: u16,
    /// The polynomial to minimise
    #[arg(long, value_name = "POLYNOMIAL", default_value = "0", allow_hyphen_values = true)]
    pub objective: String,
    /// Read this output of CSDP or SDPA, and print its moments as JSON
    #[arg(long, value_name = "FILE")]
    pub solution: Option<PathBuf>,
    /// Threads to use; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub threads: usize,
}

#[derive(Args)]
pub struct Minimize {
    #[command(flatten)]
    pub input: ProblemSource,
    /// The polynomial to minimise
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    pub objective: String,
    /// Maximise it instead
    #[arg(long)]
    pub maximize: bool,
    /// The order: moments go up to twice this degree [default: the least that holds the problem]
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u16).range(1..))]
    pub order: Option<u16>,
    /// Use correlative and term sparsity
    #[arg(long)]
    pub sparse: bool,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Threads to use; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub threads: usize,
    /// The semidefinite solver
    #[arg(long, value_enum, default_value_t = SolverName::Native)]
    pub solver: SolverName,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub input: ProblemSource,
    /// Give the projection of the solutions onto these variables or angles, such as x,y
    #[arg(long, value_name = "VARIABLES")]
    pub keep: Option<String>,
    /// Give the projection onto all variables but these
    #[arg(long, value_name = "VARIABLES", conflicts_with = "keep")]
    pub eliminate: Option<String>,
    /// Give the solutions as formulas in these variables, such as a,b
    #[arg(long, value_name = "NAMES")]
    pub parameters: Option<String>,
    /// Also give each irrational component exactly, over a number field
    #[arg(long)]
    pub exact: bool,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Print the ideal ready to paste into another program, or the points as CSV
    #[arg(long, value_enum, conflicts_with = "json")]
    pub format: Option<Format>,
    /// Cut no long list short, and print the basis after a table of points too
    #[arg(long)]
    pub all: bool,
    /// Also give up to N real points, spread over each component
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_SAMPLES))]
    pub samples: Option<u32>,
    /// Draw the real solutions
    #[arg(long, value_name = "FILE.svg", value_parser = svg_file)]
    pub plot: Option<PathBuf>,
    /// Significant digits of the numbers that are not exact
    #[arg(long, help_heading = ANSWER, value_name = "N", default_value_t = 17)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=Options::MAX_DIGITS as i64))]
    pub digits: u16,
    /// Search for a proof that no real solution was lost
    #[arg(long, help_heading = ANSWER)]
    pub certificate: bool,
    /// Give only the components, and skip their intersection
    #[arg(long, help_heading = ANSWER, conflicts_with = "certificate")]
    pub no_basis: bool,
    /// Give only the components, by formulas where their bases would take long
    #[arg(long, help_heading = ANSWER, conflicts_with_all = ["certificate", "format"])]
    pub brief: bool,
    /// The field of the answer; over Q it is always exact
    #[arg(long, help_heading = ANSWER, value_name = "FIELD", ignore_case = true, default_value = "R")]
    pub over: FieldName,
    /// The axes of the plot: up to three variables or polynomials, such as x,y+z
    #[arg(long, help_heading = ANSWER, value_name = "AXES", requires = "plot", allow_hyphen_values = true)]
    pub project: Option<String>,
    /// Threads to use; 0 is one for each core
    #[arg(long, help_heading = RARE, value_name = "N", default_value_t = 0)]
    pub threads: usize,
    /// Seed of every random choice
    #[arg(long, help_heading = RARE, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The semidefinite solver
    #[arg(long, help_heading = RARE, value_enum, default_value_t = SolverName::Native)]
    pub solver: SolverName,
    /// `paper` is Algorithm 3 of Baldi and Mourrain in floating point; its result is not proved
    #[arg(long, help_heading = RARE, value_enum, default_value_t = MethodName::Exact)]
    pub method: MethodName,
    /// With --method paper: the first order of relaxation
    #[arg(long, help_heading = RARE, value_name = "D", value_parser = clap::value_parser!(u16).range(1..))]
    pub order: Option<u16>,
    /// With --method paper: the annihilator's threshold
    #[arg(long, help_heading = RARE, value_name = "EPSILON", value_parser = threshold, allow_negative_numbers = true)]
    pub threshold: Option<f64>,
}

#[derive(Args)]
#[group(required = true, multiple = true)]
pub struct ProblemSource {
    /// The problem, or - for standard input
    pub file: Option<PathBuf>,
    /// A constraint, in place of a file or beside it; may be repeated
    #[arg(short, long, value_name = "CONSTRAINT", allow_hyphen_values = true)]
    pub expression: Vec<String>,
}

#[derive(Args)]
pub struct Common {
    /// Weaken equations that contradict the others only because their decimals are rounded
    #[arg(long, global = true)]
    pub reconcile: bool,
    /// Stop after this long, with the partial result
    #[arg(long, value_name = "SECONDS", global = true, value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Explain each step on standard error
    #[arg(short, long, global = true)]
    pub verbose: bool,
    /// The most memory to use, such as 500M [default: 4G]
    #[arg(long, help_heading = RARE, value_name = "SIZE", global = true, value_parser = size)]
    pub memory_limit: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SolverName {
    Native,
    Clarabel,
}

impl From<SolverName> for Solver {
    fn from(name: SolverName) -> Self {
        match name {
            SolverName::Native => Self::Native,
            SolverName::Clarabel => Self::Clarabel,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FieldName {
    #[value(name = "R", alias = "RR")]
    R,
    #[value(name = "Q", alias = "QQ")]
    Q,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MethodName {
    Exact,
    Paper,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Singular,
    Macaulay2,
    Julia,
    Latex,
    Csv,
}

impl Format {
    pub fn language(self) -> Option<Language> {
        match self {
            Self::Singular => Some(Language::Singular),
            Self::Macaulay2 => Some(Language::Macaulay2),
            Self::Julia => Some(Language::Julia),
            Self::Latex => Some(Language::Latex),
            Self::Csv => None,
        }
    }
}

impl Solve {
    /// Refuses options that do not go together.
    pub fn check(&self) -> Result<(), &'static str> {
        if self.samples.is_some() && self.format.is_some_and(|format| format != Format::Csv) {
            return Err("--samples cannot be used with a --format other than csv");
        }
        let lists_points = self.samples.is_some() || self.plot.is_some() || self.format == Some(Format::Csv);
        if lists_points && self.over == FieldName::Q {
            return Err("--samples, --plot and --format csv need the real components: leave out --over Q");
        }
        match self.method {
            MethodName::Exact if self.order.is_some() || self.threshold.is_some() => {
                Err("--order and --threshold need --method paper; the default method has nothing to tune")
            }
            MethodName::Paper if self.exact || self.certificate || self.over == FieldName::Q => Err(
                "--method paper works in floating point, so it takes no --exact, --over Q or --certificate",
            ),
            _ => Ok(()),
        }
    }

    /// The options of the search, apart from its limits.
    pub fn options(&self, mut options: Options) -> Options {
        if let Some(order) = self.order {
            options = options.order(order.into());
        }
        if let Some(threshold) = self.threshold {
            options = options.threshold(threshold);
        }
        options
            .basis(!self.no_basis)
            .brief(self.brief)
            .method(if self.method == MethodName::Paper { Method::Paper } else { Method::Exact })
            .over(if self.over == FieldName::Q { Over::Rationals } else { Over::Reals })
            .exact(self.exact)
            .certificate(self.certificate)
            .digits(self.digits.into())
            .seed(self.seed)
            .threads(self.threads)
            .solver(self.solver.into())
    }
}

/// The ending keeps `--plot problem.txt` from overwriting the problem.
pub fn svg_file(text: &str) -> Result<PathBuf, &'static str> {
    if text.to_ascii_lowercase().ends_with(".svg") {
        Ok(text.into())
    } else {
        Err("expected a name that ends in .svg")
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("expected a number of seconds, such as 60 or 0.5"),
    }
}

fn threshold(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|x| 0.0 < *x && *x < 1.0)
        .ok_or("expected a number between 0 and 1, such as 1e-6")
}

fn size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.trim_end_matches("IB").trim_end_matches('B');
    let bytes = ['K', 'M', 'G', 'T'].into_iter().zip(1..).find_map(|(unit, power)| {
        Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * 1024f64.powi(power))
    });
    bytes
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes as usize)
        .ok_or("expected a size with a unit, such as 500M or 8G")
}
