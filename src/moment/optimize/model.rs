//! A problem in exact form, with its ideal as far as it is known.

use crate::ideal::Basis;
use crate::moment::face::{self, Face};
use crate::moment::relaxation::check_order;
use crate::moment::sparsity::{Pattern, monomial_count};
use crate::poly::{Affine, Poly, System};
use crate::run::{Control, Result};

/// Bytes for each moment of a series, over all the tables that hold it.
const MOMENT_BYTES: f64 = 300.0;

#[derive(Clone)]
pub(super) struct Model {
    pub variables: usize,
    pub order: usize,
    /// Whole up to twice the order, or empty. The relaxation works modulo it.
    pub basis: Basis,
    /// The equations, while they have no basis. The relaxation holds them as conditions on the moments.
    pub equations: Vec<Poly>,
    /// In normal form, as are the inequalities.
    pub objective: Poly,
    pub inequalities: Vec<Poly>,
}

impl Model {
    /// The problem as it is given, without a basis.
    pub fn new(objective: &Poly, system: &System, order: usize) -> Result<Self> {
        let model = Self {
            variables: system.variables,
            order,
            basis: Basis::from_reduced(Vec::new()),
            equations: system.equations.iter().filter(|h| !h.is_zero()).cloned().collect(),
            objective: objective.clone(),
            inequalities: system.inequalities(),
        };
        check_order(order, model.degree(), model.least_order()).map(|()| model)
    }

    pub fn degree(&self) -> usize {
        self.constraints().chain([&self.objective]).map(Poly::degree).fold(0, usize::max)
    }

    /// The least order that holds every polynomial.
    pub fn least_order(&self) -> usize {
        self.degree().div_ceil(2).max(1)
    }

    /// Refuses an order whose whole series would not fit in memory.
    pub fn reserve_series(&self, control: &Control) -> Result<()> {
        control
            .reserve(monomial_count(self.variables, 2 * self.order) * MOMENT_BYTES, "the dense moment series")
    }

    /// The same problem, modulo a basis of its equations and of some more.
    pub fn modulo(&self, more: &[Poly], control: &Control) -> Result<Self> {
        let generators = [self.basis.elements(), &self.equations, more].concat();
        let basis = Basis::new(&generators, Some(2 * self.order), control)?;
        let mut reducer = basis.reducer();
        let objective = reducer.normal_form(&self.objective, control)?;
        let inequalities =
            self.inequalities.iter().map(|g| reducer.normal_form(g, control)).collect::<Result<_>>()?;
        Ok(Self { basis, equations: Vec::new(), objective, inequalities, ..*self })
    }

    /// The same problem in the variables of a diagonal change, which keeps a basis reduced.
    pub fn pulled(&self, change: &Affine, control: &Control) -> Result<Self> {
        if change.is_identity() {
            return Ok(self.clone());
        }
        let all = |list: &[Poly]| list.iter().map(|p| change.pull(p, control)).collect::<Result<Vec<_>>>();
        Ok(Self {
            basis: Basis::from_reduced(all(self.basis.elements())?.iter().map(Poly::monic).collect()),
            equations: all(&self.equations)?,
            objective: change.pull(&self.objective, control)?,
            inequalities: all(&self.inequalities)?,
            ..*self
        })
    }

    pub fn constraints(&self) -> impl Iterator<Item = &Poly> + Clone {
        self.basis.elements().iter().chain(&self.equations).chain(&self.inequalities)
    }

    /// The pattern of a model without a basis.
    pub fn pattern(&self, order: usize) -> Pattern<'_> {
        debug_assert!(self.basis.elements().is_empty());
        let Self { variables, objective, equations, inequalities, .. } = self;
        Pattern { variables: *variables, order, objective, equations, inequalities }
    }

    /// The order at which most faces show, and from which the set's place and size can be read.
    pub fn low_order(&self) -> usize {
        self.constraints().map(|p| p.degree().div_ceil(2)).fold(2, usize::max).min(self.order)
    }

    /// Adds to the basis what facial reduction finds up to the `last` order, going back to order 1 after each find.
    pub fn reduce(
        &mut self,
        last: impl Fn(&Self) -> usize,
        max_bits: usize,
        control: &Control,
    ) -> Result<()> {
        let mut order = 1;
        while order <= last(self) && !self.basis.is_unit() && self.constraints().next().is_some() {
            let found = face::reduce_basis(
                self.variables,
                &self.basis,
                &self.inequalities,
                order,
                max_bits,
                control,
            )?;
            order += 1;
            if let Face::Reduced(vanishing) = found {
                let reduced = self.modulo(&vanishing, control)?;
                if reduced.basis.elements() != self.basis.elements() {
                    order = 1;
                }
                *self = reduced;
            }
        }
        Ok(())
    }
}
