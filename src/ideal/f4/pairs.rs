//! The polynomials of a growing basis by their monomials, and the pairs that the criteria of Gebauer and Möller
//! (1988) leave to reduce.

use super::table::{MonomialTable, Packing, divides};
use crate::run::{Control, Result, cost};

pub(super) struct BasisElement {
    /// The number under which the linear algebra keeps the coefficients.
    pub polynomial: u32,
    /// Numbers in the table, the leading monomial first.
    pub monomials: Vec<u32>,
    /// How far the sugar degree is above that of the leading monomial.
    pub excess: usize,
}

pub(super) struct Pair {
    pub elements: [u32; 2],
    pub lcm: u32,
    /// That of the lcm.
    mask: u64,
    /// The degree in a graded order, and the sugar degree in others.
    pub degree: usize,
}

pub(super) struct PartialBasis {
    pub packing: Packing,
    pub table: MonomialTable,
    pub elements: Vec<BasisElement>,
    /// The elements whose leading monomial no other divides, each with that monomial's mask.
    pub minimal: Vec<(u64, u32)>,
    pub pairs: Vec<Pair>,
}

impl PartialBasis {
    pub fn new(packing: Packing) -> Self {
        let table = MonomialTable::new(packing.words);
        Self { packing, table, elements: Vec::new(), minimal: Vec::new(), pairs: Vec::new() }
    }

    #[inline]
    pub fn lead(&self, element: u32) -> &[u64] {
        self.table.get(self.elements[element as usize].monomials[0])
    }

    /// An element whose leading monomial divides `m`.
    pub fn divisor(&self, m: &[u64]) -> Option<u32> {
        let absent = !self.packing.mask(m);
        let mut candidates = self.minimal.iter().filter(|(mask, _)| mask & absent == 0);
        candidates.find(|&&(_, i)| divides(self.lead(i), m)).map(|&(_, i)| i)
    }

    /// Whether a pair reduces an element that another has displaced. The ideal would lose it if the pair were left.
    pub fn displaces(&self, pair: &Pair) -> bool {
        self.elements[pair.elements[0] as usize].monomials[0] == pair.lcm
    }

    /// Takes in an element that makes no pair with the earlier ones, and displaces none.
    pub fn adopt(&mut self, element: BasisElement) {
        let new = self.elements.len() as u32;
        self.elements.push(element);
        self.minimal.push((self.packing.mask(self.lead(new)), new));
    }

    pub fn insert(&mut self, element: BasisElement, control: &Control) -> Result<()> {
        let (new, words) = (self.elements.len() as u32, self.packing.words);
        control.spend(cost::scan(self.pairs.len() + 12 * words * self.minimal.len()))?;
        control.reserve((self.table.bytes() + 32 * self.pairs.len()) as f64, "a Groebner basis")?;
        self.elements.push(element);
        let lead = self.lead(new).to_vec();
        let (mask, mut joint) = (self.packing.mask(&lead), vec![0; words]);
        let mut pairs = std::mem::take(&mut self.pairs);
        pairs.retain(|pair| {
            let old = || self.table.get(pair.lcm);
            let keeps = |&i: &u32| {
                self.packing.lcm(self.lead(i), &lead, &mut joint);
                joint == old()
            };
            mask & !pair.mask != 0 || !divides(&lead, old()) || pair.elements.iter().any(keeps)
        });
        self.pairs = pairs;

        let mut lcms = vec![0; words * self.minimal.len()];
        for (lcm, &(_, i)) in lcms.chunks_mut(words).zip(&self.minimal) {
            self.packing.lcm(self.lead(i), &lead, lcm);
        }
        let lcm = |k: usize| &lcms[k * words..][..words];

        // Of the new pairs, only those with a minimal lcm count, and none whose lcm a coprime pair shares.
        let degree = |m: &[u64]| self.packing.degree(m);
        let rank = |(k, &(_, i)): (usize, &(u64, u32))| {
            (degree(lcm(k)), degree(lcm(k)) < degree(self.lead(i)) + degree(&lead), k)
        };
        let mut partners: Vec<(usize, bool, usize)> = self.minimal.iter().enumerate().map(rank).collect();
        partners.sort_unstable();
        let mut kept: Vec<(u64, usize)> = Vec::new();
        for (degree, overlaps, k) in partners {
            let (mask, i) = (mask | self.minimal[k].0, self.minimal[k].1);
            if overlaps && kept.iter().any(|&(own, j)| own & !mask == 0 && divides(lcm(j), lcm(k))) {
                continue;
            }
            kept.push((mask, k));
            if overlaps {
                let excess = self.elements[i as usize].excess.max(self.elements[new as usize].excess);
                let lcm = self.table.number(lcm(k), self.packing.hash(lcm(k)))?;
                self.pairs.push(Pair { elements: [i, new], lcm, mask, degree: degree + excess });
            }
        }
        let (table, elements) = (&self.table, &self.elements);
        self.minimal.retain(|&(own, i)| {
            mask & !own != 0 || !divides(&lead, table.get(elements[i as usize].monomials[0]))
        });
        self.minimal.push((mask, new));
        Ok(())
    }
}
