//! The exact moment relaxation of an order, in the standard monomials of an ideal.
//!
//! A linear form that vanishes on the ideal is given by its values on the standard monomials, so the
//! equations leave the program and only the semidefinite blocks remain. See Laurent, "Semidefinite representations
//! for finite varieties", Math. Program. 109 (2007).

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use crate::ideal::{Basis, Reducer};
use crate::numeric::exact::{Echelon, Modular};
use crate::poly::{MAX_DEGREE, Monomial, Poly};
use crate::run::{Control, Error, Result, cost};
use crate::sdp::{BlockPencil, Entry};

/// Bytes of a stored entry or monomial, with the slack of the containers around it.
pub(super) const ENTRY_BYTES: f64 = 160.0;

/// Refuses an order below the one that a degree needs, or one whose moments would pass the limit on degrees.
pub(super) fn check_order(order: usize, degree: usize, needed: usize) -> Result<()> {
    if order < needed {
        Err(Error::invalid(format!("order {order} is too low: degree {degree} needs order {needed}")))
    } else if order > MAX_DEGREE / 2 {
        Err(Error::TooLarge(format!("the order is {order}, and the limit is {}", MAX_DEGREE / 2)))
    } else {
        Ok(())
    }
}

/// A product of inequalities, so a polynomial that is nonnegative on the set.
#[derive(Clone, Debug)]
pub(crate) struct Multiplier {
    /// The numbers of the inequalities, in increasing order.
    pub factors: Vec<usize>,
    /// The normal form of their product.
    pub polynomial: Poly,
}

impl Multiplier {
    /// The empty product.
    pub fn one() -> Self {
        Self { factors: Vec::new(), polynomial: Poly::one() }
    }
}

/// The matrix of the moments of multiplier · rowᵢ · rowⱼ.
#[derive(Clone, Debug)]
pub(crate) struct LocalizingBlock {
    pub multiplier: Multiplier,
    /// Standard monomials in increasing order. The multiplier annihilates no combination of them.
    pub rows: Vec<Monomial>,
}

/// The blocks are Σ yₖ · `pencil.matrices[k]`, where yₖ is the moment of `moments[k]`.
pub(crate) struct Relaxation {
    /// The standard monomials that the blocks hold, in increasing order; none for the unit ideal.
    pub moments: Vec<Monomial>,
    /// The moment matrix, then the localizing matrices; none for the unit ideal.
    pub blocks: Vec<LocalizingBlock>,
    pub pencil: BlockPencil<RBig>,
}

impl Relaxation {
    /// The relaxation with a block for each product of at most `factors` inequalities whose degree, modulo
    /// the ideal, is at most twice the order. The basis should be whole up to that degree.
    pub fn new(
        variables: usize,
        basis: &Basis,
        inequalities: &[Poly],
        factors: usize,
        order: usize,
        control: &Control,
    ) -> Result<Self> {
        let standard = standard_monomials(variables, basis, order, control)?;
        let mut reducer = basis.reducer();
        let multipliers = multipliers(inequalities, factors, 2 * order, &mut reducer, control)?;
        let side = |g: &Poly| standard.partition_point(|m| 2 * m.degree() + g.degree() <= 2 * order);
        let rows: usize = multipliers.iter().map(|g| side(&g.polynomial)).sum();
        control.reserve(rows as f64 * ENTRY_BYTES, "the relaxation")?;
        let block = |multiplier: Multiplier| LocalizingBlock {
            rows: standard[..side(&multiplier.polynomial)].to_vec(),
            multiplier,
        };
        Self::of_blocks(basis, multipliers.into_iter().map(block).collect(), control)
    }

    /// The relaxation with these blocks, less the rows that their multipliers make redundant.
    pub fn of_blocks(basis: &Basis, mut blocks: Vec<LocalizingBlock>, control: &Control) -> Result<Self> {
        let entries = |block: &LocalizingBlock| {
            (block.rows.len() as f64).powi(2) / 2.0 * block.multiplier.polynomial.len() as f64
        };
        let estimate: f64 = blocks.iter().map(entries).sum();
        control.reserve(estimate * ENTRY_BYTES, "the relaxation")?;
        control.spend(cost::terms(estimate as usize) + cost::lookups(2 * estimate as usize))?;

        let mut table =
            PencilBuilder { basis, reducer: basis.reducer(), matrices: FxHashMap::default(), entries: 0 };
        for (k, LocalizingBlock { multiplier, rows }) in blocks.iter_mut().enumerate() {
            debug_assert!(rows.iter().all(|row| basis.is_standard(row)));
            *rows = table.faithful_rows(&multiplier.polynomial, rows, control)?;
            table.add_block(k, &multiplier.polynomial, rows, control)?;
        }
        let mut matrices: Vec<_> = table.matrices.into_iter().collect();
        matrices.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let (moments, matrices) = matrices.into_iter().unzip();
        let sides = blocks.iter().map(|block| block.rows.len()).collect();
        Ok(Self { moments, blocks, pencil: BlockPencil { sides, matrices } })
    }
}

/// The standard monomials up to a degree, sized one degree at a time.
fn standard_monomials(
    variables: usize,
    basis: &Basis,
    degree: usize,
    control: &Control,
) -> Result<Vec<Monomial>> {
    let mut all = basis.standard_monomials(variables, 0);
    let mut start = 0;
    for _ in 0..degree {
        let candidates = (all.len() - start) * variables;
        control.reserve((all.len() + candidates) as f64 * ENTRY_BYTES, "the relaxation")?;
        control.spend(cost::lookups(2 * candidates) + cost::scan(2 * candidates * basis.elements().len()))?;
        let successors = all[start..].iter().flat_map(|m| m.successors(variables));
        let next: Vec<Monomial> = successors.filter(|m| basis.is_standard(m)).collect();
        start = all.len();
        all.extend(next);
    }
    all.sort_unstable();
    Ok(all)
}

/// The products of at most `factors` inequalities up to a degree, the empty product first. Those in the
/// ideal are left out, as are positive multiples of earlier ones.
pub(crate) fn multipliers(
    inequalities: &[Poly],
    factors: usize,
    degree: usize,
    reducer: &mut Reducer,
    control: &Control,
) -> Result<Vec<Multiplier>> {
    let one = Multiplier { factors: Vec::new(), polynomial: reducer.normal_form(&Poly::one(), control)? };
    if one.polynomial.is_zero() {
        return Ok(Vec::new());
    }
    let reduced: Vec<Poly> =
        inequalities.iter().map(|g| reducer.normal_form(g, control)).collect::<Result<_>>()?;
    let mut seen = rustc_hash::FxHashSet::from_iter([one.polynomial.primitive()]);
    let mut all = vec![one];
    let mut next = 0;
    while let Some(base) = all.get(next).filter(|base| base.factors.len() < factors).cloned() {
        next += 1;
        let later = reduced.iter().enumerate().skip(base.factors.last().map_or(0, |last| last + 1));
        for (i, g) in later.filter(|(_, g)| g.degree() + base.polynomial.degree() <= degree) {
            let polynomial = reducer.normal_form(&base.polynomial.try_mul(g, control)?, control)?;
            control.reserve(ENTRY_BYTES * (all.len() * polynomial.len()) as f64, "the relaxation")?;
            if !polynomial.is_zero() && seen.insert(polynomial.primitive()) {
                all.push(Multiplier { factors: [&base.factors[..], &[i]].concat(), polynomial });
            }
        }
    }
    Ok(all)
}

/// The matrix of each moment, as the blocks are added.
struct PencilBuilder<'a> {
    basis: &'a Basis,
    reducer: Reducer,
    matrices: FxHashMap<Monomial, Vec<Entry<RBig>>>,
    entries: usize,
}

impl PencilBuilder<'_> {
    fn normal_form(&mut self, g: &Poly, shift: &Monomial, control: &Control) -> Result<Poly> {
        let product = g.shift(shift);
        let reduced = product.monomials().all(|m| self.basis.is_standard(m));
        if reduced { Ok(product) } else { self.reducer.normal_form(&product, control) }
    }

    /// The first rows whose products with `g` are independent modulo the ideal. A combination that `g`
    /// annihilates is in the kernel of the block whatever the moments, and would leave it no interior.
    fn faithful_rows(&mut self, g: &Poly, rows: &[Monomial], control: &Control) -> Result<Vec<Monomial>> {
        let lead = g.initial();
        if rows.iter().all(|m| self.basis.is_standard(&(m * &lead))) {
            return Ok(rows.to_vec());
        }
        let products: Vec<Poly> =
            rows.iter().map(|m| self.normal_form(g, m, control)).collect::<Result<_>>()?;
        let mut columns: Vec<&Monomial> = products.iter().flat_map(Poly::monomials).collect();
        columns.sort_unstable_by(|a, b| b.cmp(a));
        columns.dedup();
        control.reserve(8.0 * (rows.len() * columns.len()) as f64, "the relaxation")?;
        let field = Modular::random(&mut control.generator());
        let mut echelon = Echelon::new(&field, columns.len());
        let mut kept = Vec::new();
        for (row, product) in rows.iter().zip(&products) {
            let product = product.primitive();
            let image = columns.iter().map(|m| product.coefficient(m).map_or(0, |c| field.of_integer(c)));
            if echelon.insert(image.collect(), control)?.is_none() {
                kept.push(row.clone());
            }
        }
        Ok(kept)
    }

    fn add_block(&mut self, block: usize, g: &Poly, rows: &[Monomial], control: &Control) -> Result<()> {
        let mut places: FxHashMap<Monomial, Vec<(usize, usize)>> = FxHashMap::default();
        for (column, right) in rows.iter().enumerate() {
            control.spend(cost::scan(column))?;
            for (row, left) in rows[..=column].iter().enumerate() {
                places.entry(left * right).or_default().push((row, column));
            }
        }
        for (product, places) in places {
            let form = self.normal_form(g, &product, control)?;
            self.entries += form.len() * places.len();
            control.reserve(self.entries as f64 * ENTRY_BYTES, "the relaxation")?;
            control.spend(cost::lookups(2 * form.len() * places.len()))?;
            for (moment, value) in form.into_terms() {
                let entries =
                    places.iter().map(|&(row, column)| Entry { block, row, column, value: value.clone() });
                self.matrices.entry(moment).or_default().extend(entries);
            }
        }
        Ok(())
    }
}
