//! A prime variety as a branched cover of the space of its free variables. Over a cell on which no projection factor
//! vanishes, its real points form disjoint graphs, the sections.

use dashu_ratio::RBig;

use crate::ideal::eliminate;
use crate::poly::Poly;
use crate::poly::algebra::resultant;
use crate::prime::{PrimeIdeal, Rur, dependent, generic_near, sliced};
use crate::run::{Control, Error, Result};

pub(super) struct Sections {
    pub free: Vec<usize>,
    /// Their number, complex ones included.
    pub count: usize,
    /// Polynomials in the free variables that vanish where sections meet or leave for infinity.
    pub factors: Vec<Poly>,
    variety: Variety,
}

enum Variety {
    /// One equation over ℚ, and the variable that is not free. Resultants project it.
    Hypersurface(Poly, usize),
    /// Equations with θ as the last of these many variables. Gröbner bases project them.
    General(Vec<Poly>, usize),
}

impl Sections {
    pub fn new(prime: &PrimeIdeal, control: &Control) -> Result<Self> {
        let (free, count, variety, hypersurface, y) = match prime.ideal.elements() {
            [f] if prime.conjugates() == 1 => {
                let support = Poly::support(prime.ideal.elements());
                let y = support.into_iter().min_by_key(|&i| f.degree_in(i)).unwrap_or(0);
                (
                    dependent(&[y], prime.variables),
                    f.degree_in(y),
                    Variety::Hypersurface(f.clone(), y),
                    f.clone(),
                    y,
                )
            }
            _ => {
                let (separated, y) = (prime.separated(), prime.variables + 1);
                let (form, count) = separating_form(&separated, y, &prime.free, control)?;
                let hypersurface = values(&separated, y, &prime.free, &form, control)?;
                (prime.free.clone(), count, Variety::General(separated, y), hypersurface, y)
            }
        };
        let mut factors = Vec::from_iter(hypersurface.by_powers_of(y).pop());
        if count > 1 {
            factors.push(resultant(&hypersurface, &hypersurface.derivative(y), y, control)?);
        }
        Ok(Self { free, count, factors, variety })
    }

    /// Further factors, away from which a polynomial has neither a zero nor a pole on any section.
    pub fn factors_of(&self, g: &Poly, control: &Control) -> Result<Vec<Poly>> {
        match &self.variety {
            Variety::Hypersurface(_, y) if g.degree_in(*y) == 0 => Ok(vec![g.clone()]),
            Variety::Hypersurface(f, y) => Ok(vec![resultant(f, g, *y, control)?]),
            Variety::General(equations, y) => {
                let mut coefficients = values(equations, *y, &self.free, g, control)?.by_powers_of(*y);
                Ok(coefficients.pop().into_iter().chain(coefficients.into_iter().next()).collect())
            }
        }
    }
}

/// The equation over the free variables of the values of a function, with the variable y for the value.
fn values(equations: &[Poly], y: usize, free: &[usize], function: &Poly, control: &Control) -> Result<Poly> {
    let graph = [equations, &[&Poly::variable(y) - function]].concat();
    let projection = eliminate(&graph, &dependent(free, y), control)?;
    projection.into_elements().pop().ok_or_else(|| Error::bug("a projection is not a hypersurface"))
}

/// A linear form that tells the sections apart, and their number.
fn separating_form(
    equations: &[Poly],
    variables: usize,
    free: &[usize],
    control: &Control,
) -> Result<(Poly, usize)> {
    let mut generator = control.generator();
    let values: Vec<RBig> =
        free.iter().map(|_| generic_near(&RBig::ZERO, &RBig::ONE, &mut generator)).collect();
    let fibre = Rur::simple(&sliced(equations, variables, free, &values, control)?, variables, control)?;
    let points = fibre.ok_or_else(|| Error::inconclusive("a random fibre was not generic"))?;
    Ok((points.form.clone(), points.count()))
}
