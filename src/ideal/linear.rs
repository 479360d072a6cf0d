//! The reduced basis of linear polynomials, by sparse Gaussian elimination.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use crate::numeric::exact::{Rationals, Ring};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};

/// By increasing leading monomial. The work follows the number of terms that change, and not that of the variables.
pub(super) fn reduced_echelon_form(generators: &[Poly], control: &Control) -> Result<Vec<Poly>> {
    let mut pivots: BTreeMap<Monomial, Poly> = BTreeMap::new();
    for g in generators {
        let row = reduce(g.terms(), &pivots, false, control)?.monic();
        match row.lead() {
            Some((lead, _)) if lead.is_one() => return Ok(vec![row]),
            Some((lead, _)) => _ = pivots.insert(lead.clone(), row),
            None => {}
        }
    }
    let mut reduced = BTreeMap::new();
    for (lead, row) in pivots {
        let tail = reduce(&row.terms()[1..], &reduced, true, control)?;
        reduced.insert(lead.clone(), &Poly::monomial(lead) + &tail);
    }
    Ok(reduced.into_values().collect())
}

/// Cancels the leading term while a pivot leads with it, or with `wholly` every such term.
fn reduce(
    terms: &[(Monomial, RBig)],
    pivots: &BTreeMap<Monomial, Poly>,
    wholly: bool,
    control: &Control,
) -> Result<Poly> {
    control.spend(cost::terms(2 * terms.len()))?;
    let (mut rest, mut kept) = (BTreeMap::from_iter(terms.iter().cloned()), Vec::new());
    while let Some((m, c)) = rest.pop_last() {
        match pivots.get(&m).filter(|_| wholly || kept.is_empty()) {
            _ if c.is_zero() => {}
            Some(row) => {
                control
                    .spend(cost::terms(row.len()) + cost::operations(row.len(), Rationals.cost(&c, &c)))?;
                row.terms()[1..].iter().for_each(|(n, d)| *rest.entry(n.clone()).or_default() -= &c * d);
            }
            None => kept.push((m, c)),
        }
    }
    Ok(Poly::from_distinct(kept))
}
