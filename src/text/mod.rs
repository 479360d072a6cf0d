//! Reading and printing. docs/input.md gives the grammar and the limits.
//!
//! From the bottom up: `source` and `names`, `token`, the arithmetic in `algebra`, the `reader` of one `expression`,
//! then our own format in `native` and those of other programs in `foreign`. `rounded` looks at what was read.

mod abbreviation;
mod algebra;
mod expression;
mod foreign;
mod function;
mod names;
mod naming;
mod native;
mod operand;
mod print;
mod reader;
pub(crate) mod rounded;
mod short_form;
mod source;
#[cfg(test)]
mod tests;
mod token;
mod written;

pub(crate) use function::angles;
pub(crate) use names::{NamePart, is_greek, parts, spell_greek};
pub(crate) use print::{Style, count, enumerate, join_terms};
pub(crate) use source::quote;

use crate::poly::{Polynomial, Problem, Variables};
use crate::run::{Options, Result};
use algebra::{Meter, to_poly};
use native::Sense;
use reader::{LineEnd, Reader};
use token::{Kind, Tokens};

impl Problem {
    /// The most bytes that a problem's text may have.
    pub const MAX_BYTES: usize = 128 << 20;

    /// Reads a problem, or a file of Singular, Macaulay2, msolve, PHCpack, Bertini or SMT-LIB. It may have
    /// `or`, `and` and `not`, quotients, real roots, `abs`, `min` and `max`, and sines and cosines of angles. Text that is ambiguous, too large or
    /// not algebraic gives [`Error::Syntax`].
    ///
    /// ```
    /// let problem = realradical::Problem::parse("x² + y² = 1, 0 <= 2x <= 1")?;
    /// assert_eq!(problem.variables().names(), ["x", "y"]);
    /// assert_eq!(problem.variables().format(&problem.inequalities()[1]), "-2*x + 1");
    /// # Ok::<(), realradical::Error>(())
    /// ```
    ///
    /// [`Error::Syntax`]: crate::Error::Syntax
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_bytes(text.as_bytes(), &Options::default())
    }

    /// Reads a problem from the contents of a file in UTF-8, UTF-16 or UTF-32, within the options'
    /// limits on time and memory. Comments may be in any code page.
    pub fn from_bytes(bytes: &[u8], options: &Options) -> Result<Self> {
        let text = source::decode(bytes)?;
        let mut meter = Meter::new(&text, options);
        let mut problem =
            foreign::read(&text, &mut meter).unwrap_or_else(|| native::read(&text, &mut meter))?;
        problem.mark_as_read(meter.decimal_digits.get());
        let warnings = rounded::examine(&problem, &meter.control)?;
        problem.warnings_mut().extend(warnings);
        Ok(problem)
    }

    /// The problem with the constraints of a further text in our own format. That text may use the problem's
    /// variables and the names of its `let` lines. Its other variables come last.
    ///
    /// ```
    /// use realradical::{Options, Problem};
    /// let problem = Problem::parse("let r = 5 \n x^2 + y^2 = r^2")?.and("x + z = r", &Options::default())?;
    /// assert_eq!(problem.variables().format(&problem.equations()[1]), "x + z - 5");
    /// # Ok::<(), realradical::Error>(())
    /// ```
    pub fn and(&self, text: &str, options: &Options) -> Result<Self> {
        self.extended(text, Sense::Holds, options)?.ok_or_else(|| native::empty(text))
    }

    fn extended(&self, text: &str, sense: Sense, options: &Options) -> Result<Option<Self>> {
        let text = source::decode(text.as_bytes())?;
        let mut meter = Meter::new(&[&self.written.definitions, &*text].concat(), options);
        let Some(mut more) = native::read_after(self, &text, sense, &mut meter)? else { return Ok(None) };
        more.mark_as_read(meter.decimal_digits.get());
        let mut joined = self.joined(&more);
        if sense == Sense::Holds {
            let mut warnings = rounded::examine(&joined, &meter.control)?;
            warnings.retain(|warning| !joined.warnings().contains(warning));
            joined.warnings_mut().extend(warnings);
        }
        Ok(Some(joined))
    }
}

/// The solutions of a problem that bear on a claim.
pub(crate) struct Claim {
    /// Those at which it fails.
    pub refuted: Problem,
    /// Those at which it neither holds nor fails, if it has a pole or a root.
    pub undefined: Option<Problem>,
}

impl Claim {
    pub fn read(text: &str, problem: &Problem, options: &Options) -> Result<Self> {
        let refuted = problem.extended(text, Sense::Fails, options)?.ok_or_else(|| native::empty(text))?;
        Ok(Self { refuted, undefined: problem.extended(text, Sense::Undefined, options)? })
    }
}

impl Variables {
    /// Reads a polynomial with rational coefficients in these variables, written as in a problem. Where `cos_t`
    /// and `sin_t` are variables, it may have sines and cosines of `t`.
    pub fn parse(&self, text: &str) -> Result<Polynomial> {
        let mut meter = Meter::new(text, &Options::default());
        let mut reader = Reader::new(Tokens::new(text)?, self, &mut meter);
        reader.line_end = LineEnd::EndsUnlessSign;
        let value = reader.expression()?;
        reader.tokens.skip_newlines()?;
        if reader.tokens.next.kind != Kind::End {
            return Err(reader.tokens.expected("the end of the polynomial"));
        }
        let value = reader.algebra.cancel(value).map_err(|error| reader.locate(error))?;
        let polynomial = to_poly(value.above);
        if reader.algebra.poles().next().is_some() {
            return Err(reader.tokens.error(0, "this is a quotient, and only a problem may have one"));
        }
        if !value.below.is_one() || polynomial.width() > self.names().len() {
            return Err(reader
                .tokens
                .error(0, "this has an irrational root, and only a problem may have one"));
        }
        Ok(Polynomial(polynomial))
    }
}
