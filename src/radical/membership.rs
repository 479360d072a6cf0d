//! Whether a polynomial vanishes on the real solutions, decided exactly from a result.

use super::answer::{Component, RealRadical, Status};
use crate::ideal::Basis;
use crate::poly::{Poly, Polynomial};
use crate::run::{Control, Error, Options, Result};

impl RealRadical {
    /// The remainder of each polynomial by the basis. It is zero just if the polynomial vanishes on the real
    /// solutions.
    ///
    /// # Errors
    ///
    /// Fails unless the result is complete and proved, and has an exact basis.
    pub fn reduce(&self, polynomials: &[Polynomial], options: &Options) -> Result<Vec<Polynomial>> {
        self.check_proved()?;
        if self.status != Status::Complete {
            return Err(Error::inconclusive("the result is undecided, so its basis may lack elements"));
        }
        if !self.has_basis {
            return Err(Error::invalid("the result was computed without a basis"));
        }
        if !self.exact {
            return Err(Error::invalid("the basis is rounded; the one over Q is exact"));
        }
        let (mut reducer, control) =
            (divisors(&self.basis).reducer(), Control::new(options, &(&self.basis, polynomials)));
        let width = self.variables.names().len();
        polynomials.iter().map(|p| reducer.normal_form(p.checked(width)?, &control).map(Polynomial)).collect()
    }

    /// Whether a polynomial vanishes on every real solution.
    ///
    /// ```
    /// use realradical::{Options, Problem, real_radical};
    /// let options = Options::default().exact(true);
    /// let result = real_radical(&Problem::parse("(x^3 - 2)^2 + y^2")?, &options)?;
    /// assert!(result.vanishes(&result.variables.parse("x^3 + y - 2")?, &options)?);
    /// assert!(!result.vanishes(&result.variables.parse("x - 1.2599210498948732")?, &options)?);
    /// # Ok::<(), realradical::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the result does not settle it: an irrational one needs [`Options::exact`] or [`Options::over`] the
    /// rationals, and an undecided one may know too little.
    pub fn vanishes(&self, polynomial: &Polynomial, options: &Options) -> Result<bool> {
        self.check_proved()?;
        let equations = Vec::from_iter(self.components.iter().map(|component| &component.equations));
        let control = Control::new(options, &(equations, polynomial));
        let p = std::slice::from_ref(polynomial.checked(self.variables.names().len())?);
        let complete = self.status == Status::Complete;
        if self.has_basis && self.exact {
            let member = divisors(&self.basis).contains(p, &control)?;
            if member || complete {
                return Ok(member);
            }
        }
        let mut rounded = false;
        for component in self.components.iter().chain(&self.partial).chain(&self.parametrised) {
            if let Some(formulas) = component.parametrisation.as_ref().filter(|_| component.exact) {
                if !divisors(&formulas.relations)
                    .contains(&[formulas.pull_back(&p[0], &control)?], &control)?
                {
                    return Ok(false);
                }
                continue;
            }
            match self.exact_ideal(component, &control)? {
                Some(ideal) if !ideal.contains(p, &control)? => return Ok(false),
                Some(_) => {}
                None => rounded = true,
            }
        }
        if !complete {
            Err(Error::inconclusive("the result is undecided, and does not tell whether this vanishes"))
        } else if rounded {
            Err(Error::inconclusive("the result is rounded: ask for it over Q, or with exact equations"))
        } else {
            Ok(true)
        }
    }

    /// An ideal whose rational polynomials in the variables are those that vanish on a component. Such a
    /// polynomial vanishes on all conjugates at once, so the generator of a field may stay an unknown.
    fn exact_ideal(&self, component: &Component, control: &Control) -> Result<Option<Basis>> {
        if component.exact {
            return Ok(Some(divisors(&component.equations)));
        }
        let Some(field) = component.root.as_ref().and_then(|root| self.fields.get(root.field)) else {
            return Ok(None);
        };
        let mut generators: Vec<Poly> = field.equations.iter().map(|g| g.0.clone()).collect();
        generators.push(field.minimal.checked(1)?.rename(|_| self.variables.names().len()));
        Basis::new(&generators, None, control).map(Some)
    }

    fn check_proved(&self) -> Result<()> {
        if self.proved {
            Ok(())
        } else {
            Err(Error::inconclusive("the result rests on floating point alone"))
        }
    }
}

/// A stored result is checked only for its form, so it may hold a zero.
fn divisors(basis: &[Polynomial]) -> Basis {
    Basis::from_unchecked(basis.iter().filter(|g| !g.is_zero()).map(|g| g.0.monic()).collect())
}
