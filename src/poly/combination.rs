//! Problems made from others: two joined, or one seen in some of its variables.

use super::{HIDDEN, Literal, Problem, Variables};
use crate::run::{Error, Result};

impl Problem {
    /// The constraints of both. The other's variables start with those of this one.
    pub(crate) fn joined(&self, other: &Self) -> Self {
        let mut joined = Self::new(other.variables().clone());
        joined.include(self, |i| i);
        joined.include(other, |i| i);
        joined
    }

    /// The projection of the solutions onto some variables, in this order. The name of an angle stands for its cosine
    /// and its sine. The other variables become hidden: a point is a solution if some values of them make it one.
    ///
    /// ```
    /// use realradical::{Options, Problem, real_radical};
    /// let curve = Problem::parse("x = t^2, y = t^3")?.keep(&["x", "y"])?;
    /// let result = real_radical(&curve, &Options::default())?;
    /// assert_eq!(result.variables.format(&result.basis[0]), "x^3 - y^2");
    /// # Ok::<(), realradical::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a name is no variable or is given twice, or if none is given.
    pub fn keep(&self, names: &[impl AsRef<str>]) -> Result<Self> {
        self.onto(&self.variables().numbers_of(names)?)
    }

    /// [`keep`](Self::keep) with all variables but these.
    pub fn eliminate(&self, names: &[impl AsRef<str>]) -> Result<Self> {
        let gone = self.variables().numbers_of(names)?;
        self.onto(&Vec::from_iter((0..self.variables().names().len()).filter(|i| !gone.contains(i))))
    }

    fn onto(&self, kept: &[usize]) -> Result<Self> {
        if kept.is_empty() {
            return Err(Error::invalid(
                "no variable is kept: to ask whether there is a solution, use decide",
            ));
        }
        let (names, mut variables) = (self.variables().names(), Variables::default());
        kept.iter().for_each(|&i| variables.append(names[i].clone()));
        let mut image = Self::new(variables);
        let mut number = |i: usize| {
            kept.iter().position(|&k| k == i).unwrap_or_else(|| {
                image.formula.definitions.push(Literal::TRUE);
                HIDDEN + image.formula.definitions.len() - 1
            })
        };
        let numbers: Vec<usize> = (0..names.len()).map(&mut number).collect();
        image.include(self, |i| numbers[i]);
        image.written.definitions.clear();
        Ok(image)
    }
}
