//! Printing polynomials.

use dashu_base::{Abs, Sign};
use dashu_ratio::RBig;

use crate::numeric::decimal;
use crate::poly::{Poly, Polynomial, Variables};

/// How to print the terms of a polynomial.
pub(crate) struct Style<'a> {
    pub names: &'a [String],
    /// Prints a positive number.
    pub number: Box<dyn Fn(&RBig) -> String + 'a>,
    /// Whether exponents take braces, and products no sign.
    pub latex: bool,
}

impl Variables {
    /// Prints a polynomial exactly, as in `x^2 - 3/2*y*z + 1`. A variable without a name prints as
    /// `?` and its number.
    pub fn format(&self, polynomial: &Polynomial) -> String {
        self.style().polynomial(&polynomial.0)
    }

    /// Prints a polynomial with coefficients of `digits` significant digits, as in `x - 1.26`.
    pub fn format_decimal(&self, polynomial: &Polynomial, digits: usize) -> String {
        let number = Box::new(|c: &RBig| {
            let mut number = decimal(c, digits);
            if let Some(at) = self.exponent_clash(&number) {
                number.insert(at + 1 + usize::from(number[at..].contains('-')), '0');
            }
            number
        });
        Style { number, ..self.style() }.polynomial(&polynomial.0)
    }

    /// Our own exact style.
    pub(crate) fn style(&self) -> Style<'_> {
        Style { names: self.names(), number: Box::new(RBig::to_string), latex: false }
    }
}

impl Style<'_> {
    /// The terms from the largest down.
    pub fn polynomial(&self, polynomial: &Poly) -> String {
        join_terms(polynomial.terms().iter().map(|(m, c)| self.term(c, m.powers())))
    }

    /// The sign of a term, and the rest of it.
    pub fn term(&self, c: &RBig, powers: impl Iterator<Item = (usize, u32)>) -> (Sign, String) {
        let (size, mut powers) = (c.clone().abs(), powers.peekable());
        let number = (powers.peek().is_none() || !size.is_one()).then(|| (self.number)(&size));
        (c.sign(), self.product(number, powers))
    }

    pub fn product(&self, number: Option<String>, powers: impl Iterator<Item = (usize, u32)>) -> String {
        let power = |(i, exponent): (usize, u32)| {
            let name = self.names.get(i).cloned().unwrap_or_else(|| format!("?{i}"));
            match (exponent, self.latex) {
                (1, _) => name,
                (_, true) => format!("{name}^{{{exponent}}}"),
                (_, false) => format!("{name}^{exponent}"),
            }
        };
        let factors: Vec<_> = number.into_iter().chain(powers.map(power)).collect();
        if factors.is_empty() { "1".into() } else { factors.join(if self.latex { " " } else { "*" }) }
    }
}

/// The sum of terms, each given by its sign and the rest of it.
pub(crate) fn join_terms(terms: impl IntoIterator<Item = (Sign, String)>) -> String {
    let mut text = String::new();
    for (sign, rest) in terms {
        text += match (text.is_empty(), sign) {
            (true, Sign::Positive) => "",
            (true, Sign::Negative) => "-",
            (false, Sign::Positive) => " + ",
            (false, Sign::Negative) => " - ",
        };
        text += &rest;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// "1 step", "2 steps"
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a, b and c"
pub(crate) fn enumerate(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
