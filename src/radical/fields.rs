//! The irrational components by exact equations over number fields.

use dashu_int::IBig;

use super::unrounded::UnroundedComponent;
use super::{NumberField, Root};
use crate::numeric::Rational;
use crate::numeric::exact::Integers;
use crate::poly::algebra::{RealRoot, factor, sparse};
use crate::poly::{Poly, Polynomial, Variables};
use crate::run::{Control, Error, Result};
use crate::search::{Cover, Solutions};
use crate::text::angles;

/// Gives each irrational part its root, and lists the fields. The parts are the cover's, in its order.
pub(super) fn attach(
    parts: &mut [UnroundedComponent],
    cover: &Cover,
    names: &Variables,
    control: &Control,
) -> Result<Vec<NumberField>> {
    let mut fields = Fields { generator: generator(names), list: Vec::new() };
    let mut parts = parts.iter_mut();
    for reality in &cover.primes {
        let real = reality.conjugates.iter().filter(|conjugate| conjugate.witness.is_some());
        for (conjugate, part) in real.zip(&mut parts).filter(|(_, part)| !part.exact) {
            let field = fields.number(&reality.prime.minimal, &reality.prime.equations);
            part.root = Some(isolated(field, &conjugate.theta, control)?);
        }
    }
    for Solutions { points, roots } in &cover.finite {
        let factors = factor(&points.eliminant, control)?;
        let mut numbers = vec![None; factors.len()];
        for (root, part) in roots.iter().zip(&mut parts).filter(|(_, part)| !part.exact) {
            let own = factors.iter().position(|factor| root.is_root_of(factor));
            let k = own.ok_or_else(|| Error::bug("a root has no minimal polynomial"))?;
            let field = match numbers[k] {
                Some(field) => field,
                None => *numbers[k]
                    .insert(fields.number(&factors[k], &points.equations_over(&factors[k], control)?)),
            };
            part.root = Some(isolated(field, root, control)?);
        }
    }
    Ok(fields.list)
}

struct Fields {
    generator: String,
    list: Vec<NumberField>,
}

impl Fields {
    /// The field's place in the list, which it joins if it is new.
    fn number(&mut self, minimal: &[IBig], equations: &[Poly]) -> usize {
        let field = NumberField {
            generator: self.generator.clone(),
            minimal: Polynomial(sparse(minimal, 0, &Integers).to_monic().primitive().to_rational()),
            equations: equations.iter().cloned().map(Polynomial).collect(),
        };
        self.list.iter().position(|known| *known == field).unwrap_or_else(|| {
            self.list.push(field);
            self.list.len() - 1
        })
    }
}

/// t, or the first of t1, t2, … that is neither a variable nor an angle.
fn generator(variables: &Variables) -> String {
    let mut names = std::iter::once("t".to_owned()).chain((1..).map(|k| format!("t{k}")));
    let is_angle = |name: &str| angles(variables).iter().any(|&(angle, _)| angle == name);
    names.find(|name| !variables.names().contains(name) && !is_angle(name)).unwrap_or_default()
}

fn isolated(field: usize, root: &RealRoot, control: &Control) -> Result<Root> {
    let (low, high) = root.short_bounds(control)?;
    Ok(Root { field, low: Rational(low), high: Rational(high) })
}
