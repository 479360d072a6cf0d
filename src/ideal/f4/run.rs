//! Faugère's F4 (1999): all pairs of the least degree are reduced at once, as the rows of one matrix.

use super::matrix::{Algebra, Columns, Draft, MacaulayRow, NONE};
use super::pairs::{BasisElement, Pair, PartialBasis};
use super::table::Packing;
use crate::ideal::order::Order;
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Error, Result, cost};

/// From the leading monomials of the basis, monomials of their ideal.
pub(crate) type Choice<'a> = &'a dyn Fn(&[Monomial]) -> Result<Vec<Monomial>>;

/// What to compute.
#[derive(Clone, Copy)]
pub(crate) struct BasisRequest<'a> {
    pub order: &'a Order,
    /// So many of the first generators are a reduced basis in this order, and need no pairs among themselves.
    pub known: usize,
    /// Only pairs up to this degree are treated.
    pub degree: Option<usize>,
    /// For each chosen monomial, its difference from its normal form is computed. Without a choice, these
    /// are the elements of the reduced basis that are free of the eliminated variables.
    pub wanted: Option<Choice<'a>>,
}

impl<'a> BasisRequest<'a> {
    pub fn basis(order: &'a Order) -> Self {
        Self { order, known: 0, degree: None, wanted: None }
    }
}

/// All of a result but its coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// The leading monomials of the whole basis, increasing.
    pub leads: Vec<Monomial>,
    /// Whether every pair was treated.
    pub complete: bool,
    /// The monomials of each wanted polynomial, the leading one first.
    pub supports: Vec<Vec<Monomial>>,
}

impl Shape {
    /// The wanted polynomials.
    pub fn with<C: Clone>(&self, coefficients: Vec<Vec<C>>) -> Vec<Poly<C>> {
        let polynomial = |(support, values): (&Vec<Monomial>, Vec<C>)| {
            Poly::from_distinct(support.iter().cloned().zip(values).collect())
        };
        self.supports.iter().zip(coefficients).map(polynomial).collect()
    }
}

pub(super) struct F4<'a> {
    basis: PartialBasis,
    /// Those that are still to enter, each with its degree.
    generators: Vec<(usize, BasisElement)>,
    task: BasisRequest<'a>,
    control: &'a Control,
}

impl<'a> F4<'a> {
    /// Also gives, for each generator, the numbers of its terms in the order in which the algebra must keep them.
    pub fn new<C: Clone>(
        generators: &[Poly<C>],
        task: BasisRequest<'a>,
        control: &'a Control,
    ) -> Result<(Self, Vec<Vec<usize>>)> {
        let mut basis = PartialBasis::new(Packing::new(&Poly::support(generators), task.order));
        let (PartialBasis { packing, table, .. }, mut pending, mut arrangements) =
            (&mut basis, vec![], vec![]);
        for (g, polynomial) in generators.iter().zip(0..) {
            control.spend(cost::terms(g.len()) + cost::scan(4 * g.len() * packing.words))?;
            control.reserve(table.bytes() as f64, "a Groebner basis")?;
            let mut numbers = Vec::with_capacity(g.len());
            for m in g.monomials() {
                let packed = packing.pack(m)?;
                numbers.push(table.number(&packed, packing.hash(&packed))?);
            }
            let mut terms: Vec<usize> = (0..g.len()).collect();
            terms.sort_by(|&a, &b| packing.compare(table.get(numbers[b]), table.get(numbers[a])));
            if !g.is_zero() {
                let monomials = terms.iter().map(|&k| numbers[k]).collect();
                pending.push((g.degree(), BasisElement { polynomial, monomials, excess: 0 }));
            }
            arrangements.push(terms);
        }
        for (_, element) in pending.drain(..task.known) {
            basis.adopt(element);
        }
        Ok((Self { basis, generators: pending, task, control }, arrangements))
    }

    /// Gives the numbers of the wanted polynomials too.
    pub fn run(mut self, algebra: &mut dyn Algebra) -> Result<(Shape, Vec<u32>)> {
        while let Some(degree) = self.next_degree() {
            self.step(degree, algebra)?;
        }
        let PartialBasis { packing, minimal, pairs, .. } = &self.basis;
        let mut leads: Vec<&[u64]> = minimal.iter().map(|&(_, i)| self.basis.lead(i)).collect();
        leads.sort_unstable_by(|a, b| packing.compare(a, b));
        let leads: Vec<Monomial> = leads.into_iter().map(|m| packing.unpack(m)).collect();
        let wanted = match self.task.wanted {
            Some(choose) => choose(&leads)?,
            None => leads.iter().filter(|m| self.task.order.keeps(m)).cloned().collect(),
        };
        let (supports, polynomials) = self.reduced(&wanted, algebra)?.into_iter().unzip();
        Ok((Shape { leads, complete: pairs.is_empty(), supports }, polynomials))
    }

    fn is_due(&self, pair: &Pair) -> bool {
        self.task.degree.is_none_or(|limit| pair.degree <= limit) || self.basis.displaces(pair)
    }

    fn next_degree(&self) -> Option<usize> {
        let pairs = self.basis.pairs.iter().filter(|pair| self.is_due(pair)).map(|pair| pair.degree);
        pairs.chain(self.generators.iter().map(|&(degree, _)| degree)).min()
    }

    /// Reduces the pairs and the generators of one degree, and takes in what is left of them.
    fn step(&mut self, degree: usize, algebra: &mut dyn Algebra) -> Result<()> {
        let pairs = std::mem::take(&mut self.basis.pairs);
        let (due, later): (Vec<_>, _) =
            pairs.into_iter().partition(|pair| pair.degree == degree && self.is_due(pair));
        self.basis.pairs = later;
        let mut sides: Vec<(u32, u32)> =
            due.iter().flat_map(|pair| pair.elements.map(|i| (pair.lcm, i))).collect();
        sides.sort_unstable();
        sides.dedup();

        let PartialBasis { table, elements, .. } = &self.basis;
        let mut draft = Draft::new(&self.basis, self.control);
        for group in sides.chunk_by_mut(|a, b| a.0 == b.0) {
            group.sort_by_key(|&(_, i)| elements[i as usize].monomials.len());
            let (lcm, shortest) = group[0];
            draft.pivot(&elements[shortest as usize], table.get(lcm), table.hash(lcm))?;
            for &(_, i) in &group[1..] {
                draft.target(&elements[i as usize], table.get(lcm), table.hash(lcm))?;
            }
        }
        for (_, g) in self.generators.extract_if(.., |(own, _)| *own == degree) {
            draft.target(&g, table.get(g.monomials[0]), table.hash(g.monomials[0]))?;
        }
        let (mut matrix, columns) = draft.finish()?;
        // Rows that start late are short, and make sparse pivots for the others.
        matrix.targets.sort_by_key(|&row| std::cmp::Reverse(matrix.rows[row as usize].columns[0]));
        let rows = algebra.echelon(matrix, self.control)?;
        self.take_in(rows, &columns, degree)
    }

    /// The larger leading monomials come first, so that one that divides another displaces it.
    fn take_in(&mut self, mut rows: Vec<MacaulayRow>, columns: &Columns, sugar: usize) -> Result<()> {
        let monomial = |column: u32| columns.table.get(columns.numbers[column as usize]);
        if let Some(one) = rows.pop_if(|row| self.basis.packing.degree(monomial(row.columns[0])) == 0) {
            rows = vec![one];
            self.generators.clear();
            self.basis.pairs.clear();
            self.basis.minimal.clear();
        }
        let mut numbers = vec![NONE; columns.numbers.len()];
        for MacaulayRow { polynomial, columns: mut monomials } in rows {
            let degree = self.basis.packing.degree(monomial(monomials[0]));
            for column in &mut monomials {
                let number = &mut numbers[*column as usize];
                if *number == NONE {
                    let hash = columns.table.hash(columns.numbers[*column as usize]);
                    *number = self.basis.table.number(monomial(*column), hash)?;
                }
                *column = *number;
            }
            let excess = if self.task.order.is_graded() { 0 } else { sugar.saturating_sub(degree) };
            self.basis.insert(BasisElement { polynomial, monomials, excess }, self.control)?;
        }
        Ok(())
    }

    /// For each of some distinct monomials, the support and the number of its difference from its normal form.
    fn reduced(&self, wanted: &[Monomial], algebra: &mut dyn Algebra) -> Result<Vec<(Vec<Monomial>, u32)>> {
        let PartialBasis { packing, elements, .. } = &self.basis;
        let (mut draft, mut targets) = (Draft::new(&self.basis, self.control), Vec::new());
        for m in wanted {
            let packed = packing.pack(m)?;
            let i = self.basis.divisor(&packed).ok_or_else(|| Error::bug("a monomial is standard"))?;
            targets.push(draft.pivot(&elements[i as usize], &packed, packing.hash(&packed))?);
        }
        let (mut matrix, columns) = draft.finish()?;
        matrix.targets = targets;
        let rows = algebra.tails(matrix, self.control)?;
        let terms: usize = rows.iter().map(|row| row.columns.len()).sum();
        self.control.reserve(300.0 * terms as f64, "a Groebner basis")?;
        self.control.spend(cost::lookups(2 * terms))?;
        let mut unpacked: Vec<Option<Monomial>> = vec![None; columns.numbers.len()];
        let mut monomial = |&column: &u32| {
            let unpack = || packing.unpack(columns.table.get(columns.numbers[column as usize]));
            unpacked[column as usize].get_or_insert_with(unpack).clone()
        };
        Ok(rows.iter().map(|row| (row.columns.iter().map(&mut monomial).collect(), row.polynomial)).collect())
    }
}

/// The coefficients of each generator, in the order that [`F4::new`] gave.
pub(super) fn arranged<C: Clone>(generators: &[Poly<C>], arrangements: &[Vec<usize>]) -> Vec<Vec<C>> {
    let arrange =
        |(g, terms): (&Poly<C>, &Vec<usize>)| terms.iter().map(|&k| g.terms()[k].1.clone()).collect();
    generators.iter().zip(arrangements).map(arrange).collect()
}
