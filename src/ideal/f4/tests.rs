//! F4 in each of its arithmetics, against Buchberger's algorithm as a textbook has it.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::{BasisRequest, Engine};
use crate::ideal::order::Order;
use crate::ideal::{Basis, eliminate};
use crate::numeric::exact::{Field, Modular, Rationals, Ring};
use crate::poly::algebra::modulo;
use crate::poly::samples::{polynomial, seeded};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Options};

/// Terms by their part in the eliminated variables, and then by the whole monomial. The last one leads.
type Terms<C> = BTreeMap<(Monomial, Monomial), C>;

struct Textbook<'a, F> {
    field: &'a F,
    eliminated: &'a [usize],
}

fn lead<C>(f: &Terms<C>) -> &Monomial {
    &f.keys().next_back().unwrap().1
}

impl<F: Field> Textbook<'_, F> {
    /// f ← f + c·m·g
    fn add<'t>(
        &self,
        f: &mut Terms<F::Element>,
        c: &F::Element,
        m: &Monomial,
        g: impl Iterator<Item = (&'t Monomial, &'t F::Element)>,
    ) {
        for (n, d) in g {
            let product = m * n;
            let key = (product.restrict(|i| self.eliminated.contains(&i)), product);
            let sum =
                self.field.add(&f.remove(&key).unwrap_or_else(|| self.field.zero()), &self.field.mul(c, d));
            if !self.field.is_zero(&sum) {
                f.insert(key, sum);
            }
        }
    }

    /// f ← f + c·g, with g shifted to lead with m.
    fn add_at(&self, f: &mut Terms<F::Element>, c: &F::Element, m: &Monomial, g: &Terms<F::Element>) {
        self.add(f, c, &m.without(lead(g)), g.iter().map(|((_, n), d)| (n, d)));
    }

    /// The remainder by monic divisors, made monic. `None` if it is zero.
    fn remainder(
        &self,
        mut f: Terms<F::Element>,
        divisors: &[Terms<F::Element>],
    ) -> Option<Terms<F::Element>> {
        let mut rest = Terms::new();
        while let Some(((_, m), c)) = f.last_key_value() {
            let (m, c) = (m.clone(), self.field.neg(c));
            match divisors.iter().find(|g| lead(g).divides(&m)) {
                Some(g) => self.add_at(&mut f, &c, &m, g),
                None => rest.extend(f.pop_last()),
            }
        }
        let scale = self.field.inverse(rest.values().next_back()?);
        Some(rest.into_iter().map(|(key, c)| (key, self.field.mul(&c, &scale))).collect())
    }

    /// The elements of the reduced basis that are free of the eliminated variables.
    fn basis(&self, generators: &[Poly<F::Element>]) -> Vec<Poly<F::Element>> {
        let (one, mut basis) = (self.field.one(), Vec::<Terms<F::Element>>::new());
        let mut pending = Vec::new();
        for g in generators {
            let mut f = Terms::new();
            self.add(&mut f, &one, &Monomial::one(), g.terms().iter().map(|(m, c)| (m, c)));
            pending.push((g.degree(), f));
        }
        while let Some((_, f)) = pending.pop() {
            let Some(f) = self.remainder(f, &basis) else { continue };
            for g in &basis {
                let (lcm, mut s) = (lead(&f).lcm(lead(g)), Terms::new());
                if lcm != lead(&f) * lead(g) {
                    self.add_at(&mut s, &one, &lcm, &f);
                    self.add_at(&mut s, &self.field.neg(&one), &lcm, g);
                    pending.push((lcm.degree(), s));
                }
            }
            pending.sort_by_key(|(degree, _)| std::cmp::Reverse(*degree));
            basis.push(f);
        }
        basis.sort_by_key(|g| g.keys().next_back().cloned());
        let mut reduced: Vec<Terms<F::Element>> = Vec::new();
        for g in basis {
            if !reduced.iter().any(|smaller| lead(smaller).divides(lead(&g))) {
                reduced.extend(self.remainder(g, &reduced));
            }
        }
        reduced.retain(|g| self.eliminated.iter().all(|&i| lead(g).exponent(i) == 0));
        reduced
            .into_iter()
            .map(|g| Poly::from_distinct(g.into_iter().map(|((_, m), c)| (m, c)).collect()))
            .collect()
    }
}

/// Without constant terms the ideal is proper, and often has several components.
fn system(variables: usize, degree: usize, terms: usize) -> impl Strategy<Value = Vec<Poly>> {
    (prop::collection::vec(polynomial(variables, degree, terms), 2..=variables), any::<bool>()).prop_map(
        |(list, proper)| {
            let kept =
                |p: Poly| Poly::sum(p.into_terms().into_iter().filter(|(m, _)| !(proper && m.is_one())));
            list.into_iter().map(kept).collect()
        },
    )
}

fn agrees_modulo_primes(generators: &[Poly], eliminated: &[usize]) -> Result<(), TestCaseError> {
    let (control, order) = (Control::default(), Order::eliminating(eliminated));
    // The first is reduced in blocks, and the second in rows.
    for field in [31, 62].map(|bits| Modular::random_of(bits, &mut control.generator())) {
        let images = modulo(generators, &field).unwrap();
        let found = field.polynomials(&images, BasisRequest::basis(&order), &control).unwrap();
        prop_assert_eq!(found, Textbook { field: &field, eliminated }.basis(&images));
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn graded_bases_modulo_a_prime_are_the_textbooks(generators in system(4, 3, 4)) {
        agrees_modulo_primes(&generators, &[])?;
    }

    #[test]
    fn eliminations_modulo_a_prime_are_the_textbooks(generators in system(4, 2, 4), first in 0usize..4, both: bool) {
        agrees_modulo_primes(&generators, &[first, (first + 2) % 4][..1 + usize::from(both)])?;
    }

    #[test]
    fn a_known_basis_needs_no_pairs_of_its_own(generators in system(3, 2, 5)) {
        let control = Control::default();
        let field = Modular::random_of(31, &mut control.generator());
        let images = modulo(&generators, &field).unwrap();
        let (last, others) = images.split_last().unwrap();
        let known = Basis::new_in(others, &field, &control).unwrap();
        let sum = known.with_in(std::slice::from_ref(last), &field, &control).unwrap();
        prop_assert_eq!(sum.into_elements(), Textbook { field: &field, eliminated: &[] }.basis(&images));

        let (f, others) = generators.split_last().unwrap();
        let inverse = &f.shift(&Monomial::variable(3)) - &Poly::one();
        let saturation = Basis::new(others, None, &control).unwrap().saturate(f, &control).unwrap();
        let expected = Textbook { field: &Rationals, eliminated: &[3] }.basis(&[others, &[inverse]].concat());
        prop_assert_eq!(saturation.into_elements(), expected);
    }

    #[test]
    fn traced_and_lifted_bases_are_the_textbooks(generators in system(3, 2, 5), variable in 0usize..3) {
        let control = Control::default();
        let lifted = Basis::lift(&control, |tracer| Basis::new_in(&tracer.images(&generators, &control)?, tracer, &control));
        prop_assert_eq!(lifted.unwrap().into_elements(), Textbook { field: &Rationals, eliminated: &[] }.basis(&generators));
        let projected = eliminate(&generators, &[variable], &control).unwrap().into_elements();
        prop_assert_eq!(projected, Textbook { field: &Rationals, eliminated: &[variable] }.basis(&generators));
    }
}

/// The corners of a cube in random coordinates: too large for the textbook, and with matrices of many blocks. A
/// basis with as many standard monomials as corners, that vanishes at them, is their ideal's.
#[test]
fn a_large_basis_is_that_of_its_planted_zeros_on_any_number_of_threads() {
    const SIDES: usize = 8;
    let control = Control::default();
    let mut generator = control.generator();
    let field = Modular::random_of(31, &mut generator);
    let variables: Vec<Poly<u64>> = (0..SIDES).map(|i| Poly::variable_in(i, &field)).collect();
    let mut forms = variables.clone();
    let corner =
        |number: usize| (0..SIDES).map(|i| field.integer((number >> i & 1) as i64)).collect::<Vec<u64>>();
    let mut corners: Vec<Vec<u64>> = (0..1 << SIDES).step_by(51).map(corner).collect();
    for (i, j) in (0..SIDES * SIDES).map(|k| (k / SIDES, k % SIDES)).filter(|(i, j)| i != j) {
        let (c, mut shear) = (field.element(&mut generator), variables.clone());
        shear[i] = variables[i].add_in(&variables[j].scale_in(&c, &field), &field);
        forms = forms.iter().map(|form| form.compose_in(&shear, &field, &control).unwrap()).collect();
        corners.iter_mut().for_each(|x| x[i] = field.sub(&x[i], &field.mul(&c, &x[j])));
    }
    let equations: Vec<_> = forms.iter().map(|form| form.mul_in(form, &field).sub_in(form, &field)).collect();
    let on = |threads| {
        Basis::new_in(&equations, &field, &Control::new(&Options::default().threads(threads), "")).unwrap()
    };
    let basis = on(1);
    assert_eq!(basis.standard_monomials(SIDES, SIDES + 1).len(), 1 << SIDES);
    assert!(basis.elements().iter().all(|g| corners.iter().all(|x| g.evaluate_in(x, |c| *c, &field) == 0)));
    assert_eq!(basis, on(3));
}
