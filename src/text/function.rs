//! The functions that are read, and the names that belong to angles.

use super::algebra::Ratio;
use super::token::{Kind, Token};
use crate::poly::Variables;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    /// The real root of this index.
    Root(u8),
    Angle(Ratio),
    Abs,
    Min,
    Max,
    Exp,
    Log,
    /// SymPy's quotient of two numbers.
    Rational,
}

const FUNCTIONS: [(&str, Function); 15] = [
    ("sqrt", Function::Root(2)),
    ("cbrt", Function::Root(3)),
    ("sin", Function::Angle(Ratio::Sine)),
    ("cos", Function::Angle(Ratio::Cosine)),
    ("tan", Function::Angle(Ratio::Tangent)),
    ("cot", Function::Angle(Ratio::Cotangent)),
    ("sec", Function::Angle(Ratio::Secant)),
    ("csc", Function::Angle(Ratio::Cosecant)),
    ("abs", Function::Abs),
    ("min", Function::Min),
    ("max", Function::Max),
    ("exp", Function::Exp),
    ("log", Function::Log),
    ("ln", Function::Log),
    ("rational", Function::Rational),
];

pub(super) const DEGREE_SIGN: &str = "°";

impl Function {
    /// Whether another argument may follow so many.
    pub fn takes_more_than(self, arguments: usize) -> bool {
        matches!(self, Self::Min | Self::Max) || self == Self::Rational && arguments == 1
    }

    /// The function that a token starts with, and the length of its name. `sqrt(2)` is one token, like `x(2)`.
    /// A variable with the name of a function is no function.
    pub fn called(token: Token, variables: &Variables) -> Option<(Self, usize)> {
        match token.kind {
            Kind::NthRoot(index) => Some((Self::Root(index), token.text.len())),
            Kind::Name => {
                let word = token.text.split(['(', '[']).next()?;
                let known = FUNCTIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
                let known = known.filter(|_| !variables.has(word) && !variables.has(token.text));
                known.map(|&(_, function)| (function, word.len()))
            }
            _ => None,
        }
    }
}

/// False only if the text has no function of an angle.
pub(super) fn may_have_angles(text: &str) -> bool {
    let names = FUNCTIONS.iter().filter(|(_, function)| matches!(function, Function::Angle(_)));
    let is_name = |word: &[u8]| names.clone().any(|(name, _)| name.as_bytes().eq_ignore_ascii_case(word));
    text.as_bytes().windows(3).any(is_name)
}

pub(super) fn is_pi(name: &str) -> bool {
    matches!(name, "pi" | "Pi" | "PI" | "π" | "𝜋")
}

/// The variables that take the place of an angle.
pub(super) fn cosine_and_sine(angle: &str) -> [String; 2] {
    [format!("cos_{angle}"), format!("sin_{angle}")]
}

/// The angle whose place these two variables would take.
fn angle_of<'a>(cosine: &'a str, sine: &str) -> Option<&'a str> {
    cosine.strip_prefix("cos_").filter(|&angle| !angle.is_empty() && sine.strip_prefix("sin_") == Some(angle))
}

/// The name of each angle, with the number of its cosine.
pub(crate) fn angles(variables: &Variables) -> Vec<(&str, usize)> {
    let pairs = variables.names().windows(2).enumerate();
    let named = pairs.filter_map(|(i, pair)| Some((angle_of(&pair[0], &pair[1])?, i)));
    named.filter(|(name, _)| !variables.has(name)).collect()
}
