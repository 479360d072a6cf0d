//! Named variables. `text/` checks their names, and reads and prints polynomials in them.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::run::{Error, Result};

/// The names of the variables, largest first. They read and print polynomials.
///
/// ```
/// let variables = realradical::Variables::new(["x", "θ"])?;
/// assert_eq!(variables.format(&variables.parse("(x - θ/2)²")?), "x^2 - x*θ + 1/4*θ^2");
/// # Ok::<(), realradical::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Variables {
    names: Vec<String>,
    numbers: FxHashMap<String, usize>,
}

impl Variables {
    /// The names, in order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The variable with exactly this name.
    pub(crate) fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// The variables with these names. The name of an angle gives its cosine and its sine.
    pub(crate) fn numbers_of(&self, names: &[impl AsRef<str>]) -> Result<Vec<usize>> {
        let mut numbers = Vec::new();
        for name in names.iter().map(|name| name.as_ref().replace(' ', "")) {
            let angle =
                || ["cos", "sin"].iter().map(|ratio| self.number(&format!("{ratio}_{name}"))).collect();
            let found: Vec<usize> = self.number(&name).map(|i| vec![i]).or_else(angle).ok_or_else(|| {
                Error::invalid(format!("`{name}` is not among the variables: {}", self.names.join(", ")))
            })?;
            if found.iter().any(|i| numbers.contains(i)) {
                return Err(Error::invalid(format!("`{name}` is given twice")));
            }
            numbers.extend(found);
        }
        Ok(numbers)
    }

    /// Adds a name that is known to be valid and new.
    pub(crate) fn append(&mut self, name: String) {
        self.numbers.insert(name.clone(), self.names.len());
        self.names.push(name);
    }
}

impl fmt::Debug for Variables {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.names.fmt(f)
    }
}
