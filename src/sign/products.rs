//! Linear programs on products of constraints (Handelman, *Representing polynomials by positive linear
//! functions on compact convex polyhedra*, 1988).
//!
//! If a positive combination of such products lies in the ideal of the equations, each of them vanishes.

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::dependence::nonnegative_dependence;
use crate::poly::{Monomial, Poly, System};
use crate::run::{Control, Result, cost};

/// The products that the first growth adds. Each later one adds three times as many.
const FIRST_GROWTH: usize = 100;

/// Clarabel cannot be stopped inside a program, and one with more products than this can take a second.
const MAX_GROWTH: usize = 1_000;

/// root² · Π inequalities, which is nonnegative on the set.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    pub root: Poly,
    pub inequalities: Vec<usize>,
    value: Poly,
}

impl Product {
    /// root · Π inequalities, which vanishes where the product does.
    pub fn zeros(&self, inequalities: &[Poly], control: &Control) -> Result<Poly> {
        self.inequalities.iter().try_fold(self.root.clone(), |p, &k| p.try_mul(&inequalities[k], control))
    }
}

/// Σ weight · product = Σ multiplier · equation, with positive weights.
pub(crate) struct ProductIdentity {
    pub products: Vec<(RBig, Product)>,
    /// The number of each equation that takes part, and its multiplier.
    pub multipliers: Vec<(usize, Poly)>,
}

/// multiplier · equation
#[derive(Clone)]
struct Multiple {
    equation: usize,
    multiplier: Poly,
    value: Poly,
}

/// A growing stock of products, and of multiples of the equations.
pub(crate) struct Products<'a> {
    system: &'a System,
    /// The system's.
    pub inequalities: Vec<Poly>,
    products: Vec<Product>,
    multiples: Vec<Multiple>,
    /// The values of the products, and the monomials of all.
    values: FxHashSet<Poly>,
    monomials: FxHashSet<Monomial>,
    /// For each variable, an inequality that gives it a sign.
    signs: Vec<Option<usize>>,
    growth: usize,
}

impl<'a> Products<'a> {
    /// The constraints themselves, and those of their monomials that have one sign.
    pub fn new(system: &'a System, control: &Control) -> Result<Self> {
        let (inequalities, mut signs) = (system.inequalities(), vec![None; system.variables]);
        for (k, g) in inequalities.iter().enumerate().filter(|(_, g)| g.len() == 1 && g.degree() == 1) {
            signs[g.width() - 1] = Some(k);
        }
        let (values, monomials) = Default::default();
        let mut stock = Self {
            system,
            inequalities: inequalities.clone(),
            products: Vec::new(),
            multiples: Vec::new(),
            values,
            monomials,
            signs,
            growth: FIRST_GROWTH,
        };
        for (k, g) in inequalities.iter().enumerate() {
            stock.add(Product { root: Poly::one(), inequalities: vec![k], value: g.clone() }, control)?;
        }
        for (equation, f) in system.equations.iter().enumerate() {
            stock.add_multiple(Multiple { equation, multiplier: Poly::one(), value: f.clone() }, control)?;
        }
        Ok(stock)
    }

    fn add(&mut self, product: Product, control: &Control) -> Result<()> {
        if !product.value.is_zero() && self.values.insert(product.value.clone()) {
            self.note_monomials(&product.value, control)?;
            self.products.push(product);
        }
        Ok(())
    }

    fn add_multiple(&mut self, multiple: Multiple, control: &Control) -> Result<()> {
        if !multiple.value.is_zero() && self.multiples.iter().all(|known| known.value != multiple.value) {
            self.note_monomials(&multiple.value, control)?;
            self.multiples.push(multiple);
        }
        Ok(())
    }

    /// A monomial is a product too, if each variable with an odd exponent has a sign.
    fn note_monomials(&mut self, p: &Poly, control: &Control) -> Result<()> {
        control.spend(cost::terms(4 * p.len()))?;
        for m in p.monomials() {
            let odd = m.powers().filter(|&(_, e)| e % 2 == 1).map(|(i, _)| self.signs[i]);
            if self.monomials.insert(m.clone())
                && let Some(inequalities) = odd.collect::<Option<Vec<usize>>>()
            {
                let half = m.half();
                let square = Poly::monomial(&half * &half);
                let value = inequalities.iter().fold(square, |value, &k| &value * &self.inequalities[k]);
                if self.values.insert(value.clone()) {
                    self.products.push(Product { root: Poly::monomial(half), inequalities, value });
                }
            }
        }
        Ok(())
    }

    /// An identity with as many of the products as can take part, if a linear program finds one.
    pub fn identity(&self, control: &Control) -> Result<Option<ProductIdentity>> {
        let free: Vec<&Poly> = self.multiples.iter().map(|multiple| &multiple.value).collect();
        let signed: Vec<&Poly> = self.products.iter().map(|product| &product.value).collect();
        let Some(mut weights) = nonnegative_dependence(&free, &signed, control)? else { return Ok(None) };
        let products = weights.split_off(free.len()).into_iter().zip(self.products.iter().cloned());
        let multiples = weights.iter().zip(&self.multiples).filter(|(weight, _)| !weight.is_zero());
        Ok(Some(ProductIdentity {
            products: products.filter(|(weight, _)| !weight.is_zero()).collect(),
            multipliers: multiples
                .map(|(weight, multiple)| (multiple.equation, multiple.multiplier.scale(&-weight)))
                .collect(),
        }))
    }

    /// Multiplies once more, and keeps the results that bring the fewest new monomials. False once the stock is full.
    pub fn grow(&mut self, control: &Control) -> Result<bool> {
        if self.growth > MAX_GROWTH {
            return Ok(false);
        }
        let variables: Vec<Poly> = Poly::support(&[&self.system.equations[..], &self.inequalities].concat())
            .into_iter()
            .map(Poly::variable)
            .collect();
        let mut candidates = Vec::new();
        for (j, product) in self.products.iter().enumerate() {
            for (k, g) in self.inequalities.iter().enumerate() {
                candidates
                    .push((self.novelty(&product.value, g, control)?, Multiplicand::ByInequality(j, k)));
            }
            for x in &variables {
                candidates
                    .push((self.novelty(&product.value, &(x * x), control)?, Multiplicand::BySquare(j, x)));
            }
        }
        for (j, multiple) in self.multiples.iter().enumerate() {
            for x in &variables {
                candidates.push((self.novelty(&multiple.value, x, control)?, Multiplicand::OfEquation(j, x)));
            }
        }
        candidates.sort_by_key(|&(novelty, _)| novelty);
        let full = self.products.len() + self.multiples.len() + self.growth;
        for (_, growth) in candidates {
            if self.products.len() + self.multiples.len() >= full {
                break;
            }
            match growth {
                Multiplicand::ByInequality(j, k) => {
                    let Product { root, inequalities, value } = self.products[j].clone();
                    let value = value.try_mul(&self.inequalities[k], control)?;
                    self.add(
                        Product { root, inequalities: [inequalities, vec![k]].concat(), value },
                        control,
                    )?;
                }
                Multiplicand::BySquare(j, x) => {
                    let Product { root, inequalities, value } = self.products[j].clone();
                    self.add(Product { root: &root * x, inequalities, value: &(&value * x) * x }, control)?;
                }
                Multiplicand::OfEquation(j, x) => {
                    let Multiple { equation, multiplier, value } = &self.multiples[j];
                    self.add_multiple(
                        Multiple { equation: *equation, multiplier: multiplier * x, value: value * x },
                        control,
                    )?;
                }
            }
        }
        self.growth *= 3;
        Ok(true)
    }

    /// The key that orders candidates: whether all of the product is new, which nothing could cancel; the
    /// number of its terms whose monomials are new; and its degree.
    fn novelty(&self, p: &Poly, q: &Poly, control: &Control) -> Result<(bool, usize, usize)> {
        control.spend(cost::terms(p.len() * q.len()))?;
        let products = p.monomials().flat_map(|m| q.monomials().map(move |n| m * n));
        let new = products.filter(|m| !self.monomials.contains(m)).count();
        Ok((new == p.len() * q.len(), new, p.degree() + q.degree()))
    }
}

/// A product or a multiple in stock, and what to multiply it by.
enum Multiplicand<'a> {
    ByInequality(usize, usize),
    BySquare(usize, &'a Poly),
    OfEquation(usize, &'a Poly),
}
