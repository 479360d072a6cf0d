//! Correlative and term sparsity: small blocks of monomials in place of one moment matrix.
//!
//! Each block is a principal submatrix of the dense relaxation's, so what the blocks prove is true. The cliques of
//! variables are those of Waki, Kim, Kojima and Muramatsu, SIAM J. Optim. 17 (2006), and the blocks of terms those of
//! Wang, Magron, Lasserre and Mai, "CS-TSSOS", ACM Trans. Math. Softw. 48 (2022).

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::relaxation::{ENTRY_BYTES, LocalizingBlock, Multiplier};
use super::symmetry::{Parity, Symmetry, parity};
use crate::numeric::chordal_cliques;
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// A constraint gets no clique if its own variables would need a moment matrix larger than this. One iteration on
/// such a block takes seconds.
const LARGEST_SIDE: f64 = 256.0;

/// The polynomials whose pattern counts.
#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a> {
    pub variables: usize,
    pub order: usize,
    /// Only the moments of its own terms are needed.
    pub objective: &'a Poly,
    pub equations: &'a [Poly],
    pub inequalities: &'a [Poly],
}

#[derive(Clone)]
pub(crate) struct Sparsity {
    /// Increasing lists of variables. Each meets the later ones only within one of them, as a rule.
    pub cliques: Vec<Vec<usize>>,
    pub symmetry: Symmetry,
    /// The cliques that each variable lies in.
    incident: Vec<Vec<usize>>,
    order: usize,
}

/// The number of monomials up to a degree.
pub(crate) fn monomial_count(variables: usize, degree: usize) -> f64 {
    (1..=variables.min(degree)).map(|k| (variables.max(degree) + k) as f64 / k as f64).product()
}

impl Sparsity {
    /// One clique, and no symmetry.
    pub fn dense(variables: usize, order: usize) -> Self {
        let (cliques, incident) = (vec![(0..variables).collect()], vec![vec![0]; variables]);
        Self { cliques, symmetry: Symmetry::default(), incident, order }
    }

    pub fn new(pattern: Pattern, control: &Control) -> Result<Self> {
        let Pattern { variables, order, objective, equations, inequalities } = pattern;
        // A constraint that can take only a constant multiplier couples no more than its terms do.
        let multiplied = equations.iter().map(|h| (h, h.degree() < 2 * order));
        let localized = inequalities.iter().map(|g| (g, g.degree() + 2 <= 2 * order));
        let (mut sets, mut seen) = (Vec::new(), FxHashSet::default());
        for (p, whole) in multiplied.chain(localized).chain([(objective, false)]) {
            control.spend(cost::terms(p.len()))?;
            let support = support(p);
            if whole && monomial_count(support.len(), order) <= LARGEST_SIDE {
                sets.push(support);
            } else {
                sets.extend(
                    p.monomials()
                        .filter(|&m| seen.insert(m))
                        .map(|m| m.powers().map(|(i, _)| i).collect::<Vec<_>>()),
                );
            }
        }
        let cliques = maximal_cliques(variables, sets, control)?;
        let mut incident = vec![Vec::new(); variables];
        for (k, clique) in cliques.iter().enumerate() {
            clique.iter().for_each(|&i| incident[i].push(k));
        }
        let invariants = inequalities.iter().chain([objective]);
        let symmetry = Symmetry::new(variables, invariants, equations.iter(), control)?;
        Ok(Self { cliques, symmetry, incident, order })
    }

    /// The sum over the cliques of a power of their number of moments.
    pub fn size(&self, power: i32) -> f64 {
        self.cliques.iter().map(|clique| monomial_count(clique.len(), 2 * self.order).powi(power)).sum()
    }

    /// The side of the largest clique's moment matrix.
    pub fn largest_side(&self) -> f64 {
        monomial_count(self.cliques.iter().map(Vec::len).fold(0, usize::max), self.order)
    }

    /// The cliques that hold all the variables of a polynomial.
    pub fn homes(&self, p: &Poly) -> Vec<usize> {
        let support = support(p);
        let Some(&first) = support.first() else { return Vec::new() };
        let holds = |k: &usize| support.iter().all(|i| self.cliques[*k].binary_search(i).is_ok());
        self.incident[first].iter().copied().filter(holds).collect()
    }

    /// The monomials of a clique up to a degree, in increasing order.
    pub fn monomials(&self, clique: usize, degree: usize, control: &Control) -> Result<Vec<Monomial>> {
        let clique = &self.cliques[clique];
        let count = monomial_count(clique.len(), degree);
        control.reserve(count * ENTRY_BYTES, "the relaxation")?;
        control.spend(cost::terms(count as usize))?;
        Ok(Monomial::up_to(clique.len(), degree).iter().map(|m| m.rename(|i| clique[i])).collect())
    }

    /// For each clique its moment blocks and its localizing blocks, split by the symmetry. Then the inequalities that
    /// take only a constant multiplier. A row is left out where an equation of its clique gives it in smaller rows.
    pub fn blocks(
        &self,
        inequalities: &[Poly],
        equations: &[Poly],
        control: &Control,
    ) -> Result<Vec<LocalizingBlock>> {
        let mut leads = vec![Vec::new(); self.cliques.len()];
        for h in equations {
            self.homes(h).into_iter().for_each(|k| leads[k].push(h.initial()));
        }
        let (mut multipliers, mut scalars) = (vec![vec![Multiplier::one()]; self.cliques.len()], Vec::new());
        for (i, g) in
            inequalities.iter().enumerate().filter(|(_, g)| !g.is_zero() && g.degree() <= 2 * self.order)
        {
            let (multiplier, homes) = (Multiplier { factors: vec![i], polynomial: g.clone() }, self.homes(g));
            if homes.is_empty() || g.degree() + 2 > 2 * self.order {
                scalars.push(LocalizingBlock { multiplier, rows: vec![Monomial::one()] });
            } else {
                homes.into_iter().for_each(|k| multipliers[k].push(multiplier.clone()));
            }
        }
        let mut blocks = Vec::new();
        for (k, multipliers) in multipliers.into_iter().enumerate() {
            let mut rows = self.monomials(k, self.order, control)?;
            rows.retain(|row| !leads[k].iter().any(|lead| lead.divides(row)));
            for multiplier in multipliers {
                let fits =
                    |row: &&Monomial| 2 * row.degree() + multiplier.polynomial.degree() <= 2 * self.order;
                let mut classes: BTreeMap<Parity, Vec<Monomial>> = BTreeMap::new();
                for row in rows.iter().take_while(fits) {
                    classes.entry(self.symmetry.class(row)).or_default().push(row.clone());
                }
                blocks.extend(
                    classes
                        .into_values()
                        .map(|rows| LocalizingBlock { multiplier: multiplier.clone(), rows }),
                );
            }
        }
        blocks.extend(scalars);
        Ok(blocks)
    }

    /// The monomials by which an equation is multiplied: those of its cliques, as far as the symmetry leaves the
    /// product a moment.
    pub fn shifts(&self, equation: &Poly, control: &Control) -> Result<Vec<Monomial>> {
        let mut shifts = vec![Monomial::one()];
        for k in self.homes(equation) {
            shifts.extend(self.monomials(k, (2 * self.order).saturating_sub(equation.degree()), control)?);
        }
        shifts.sort_unstable();
        shifts.dedup();
        let class = self.symmetry.class(&equation.initial());
        shifts.retain(|m| self.symmetry.class(m) == class);
        Ok(shifts)
    }
}

/// Smaller blocks, in which two rows meet only if their entry holds a square or a term of the problem, or if
/// chordality asks for it. Unlike the symmetry, this may weaken the relaxation.
pub(crate) fn split_by_terms(
    blocks: &[LocalizingBlock],
    pattern: Pattern,
    control: &Control,
) -> Result<Vec<LocalizingBlock>> {
    let data = pattern.equations.iter().chain(pattern.inequalities).chain([pattern.objective]);
    let terms: FxHashSet<&Monomial> = data.flat_map(Poly::monomials).collect();
    let is_needed = |m: Monomial| terms.contains(&m) || parity(&m).is_empty();
    let mut smaller = Vec::new();
    for LocalizingBlock { multiplier, rows } in blocks {
        let mut sets = Vec::new();
        if multiplier.factors.is_empty() {
            // The minimizer is read from the moments of degree 1 and 2.
            sets.push((0..rows.partition_point(|row| row.degree() <= 1)).collect());
        }
        for (j, right) in rows.iter().enumerate() {
            control.spend(cost::terms(j * multiplier.polynomial.len()))?;
            for (i, left) in rows[..j].iter().enumerate() {
                let product = left * right;
                if multiplier.polynomial.monomials().any(|m| is_needed(m * &product)) {
                    sets.push(vec![i, j]);
                }
            }
        }
        for clique in maximal_cliques(rows.len(), sets, control)? {
            let rows = clique.into_iter().map(|i| rows[i].clone()).collect();
            smaller.push(LocalizingBlock { multiplier: multiplier.clone(), rows });
        }
    }
    Ok(smaller)
}

fn support(p: &Poly) -> Vec<usize> {
    Poly::support(std::slice::from_ref(p))
}

/// The maximal cliques of a chordal graph in which each set is a clique, in the order of elimination.
fn maximal_cliques(vertices: usize, mut sets: Vec<Vec<usize>>, control: &Control) -> Result<Vec<Vec<usize>>> {
    sets.sort_unstable();
    sets.dedup();
    let cliques = chordal_cliques(vertices, &sets.iter().map(Vec::as_slice).collect::<Vec<_>>(), control)?;
    let inner: FxHashSet<&Vec<usize>> = cliques.iter().map(|clique| &clique.shared).collect();
    Ok(cliques.iter().map(|clique| clique.vertices()).filter(|clique| !inner.contains(clique)).collect())
}
