//! The semidefinite program of a generalized moment problem, with every equation solved exactly.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::statement::{Measure, MomentForm, MomentProgram};
use crate::ideal::Basis;
use crate::moment::relaxation::{LocalizingBlock, Multiplier, Relaxation};
use crate::moment::series::sized_monomials;
use crate::moment::sizes::magnitude;
use crate::numeric::exact::Rationals;
use crate::numeric::{DoubleDouble, Real};
use crate::poly::{Monomial, Poly};
use crate::run::{Control, Result, cost};
use crate::sdp::{BandedEchelon, BlockPencil, Entry, Program};

/// Bytes for each moment, over all the tables that hold it.
const MOMENT_BYTES: f64 = 500.0;

/// An affine function: the coefficient of each unknown by its number from 1, and the constant at 0.
type AffineMoment = BTreeMap<usize, RBig>;

/// The moments of one measure, each as a combination of the standard ones.
struct NormalForms {
    basis: Basis,
    normal_forms: Vec<(Monomial, Poly)>,
}

pub(super) struct Assembly {
    tables: Vec<NormalForms>,
    /// The column of each standard moment of each measure, from 1 and by degree.
    columns: FxHashMap<(usize, Monomial), usize>,
    /// Each column in the unknowns that the equations leave.
    solved: Vec<AffineMoment>,
    unknowns: usize,
}

impl NormalForms {
    fn new(measure: &Measure, control: &Control) -> Result<Self> {
        let monomials = sized_monomials(measure.variables.len(), measure.degree, 1)?;
        control.reserve(monomials.len() as f64 * MOMENT_BYTES, "the moments of a measure")?;
        let basis = Basis::new(&measure.equations, Some(measure.degree), control)?;
        let mut reducer = basis.reducer();
        let reduced = |m: Monomial| Ok((m.clone(), reducer.normal_form(&Poly::monomial(m), control)?));
        Ok(Self { normal_forms: monomials.into_iter().map(reduced).collect::<Result<_>>()?, basis })
    }

    /// By increasing degree.
    fn standard(&self) -> impl Iterator<Item = &Monomial> {
        self.normal_forms.iter().map(|(m, _)| m).filter(|m| self.basis.is_standard(m))
    }
}

impl Assembly {
    /// `None` if the equations have no solution.
    pub fn new(program: &MomentProgram, control: &Control) -> Result<Option<Self>> {
        let tables: Vec<NormalForms> = program
            .measures
            .iter()
            .map(|measure| NormalForms::new(measure, control))
            .collect::<Result<_>>()?;
        let mut standard: Vec<(usize, Monomial)> = Vec::new();
        for (k, table) in tables.iter().enumerate() {
            standard.extend(table.standard().map(|m| (k, m.clone())));
        }
        standard.sort_by_key(|(_, m)| m.degree());
        let count = standard.len() + 1;
        let mut assembly = Self {
            tables,
            columns: standard.into_iter().zip(1..).collect(),
            solved: Vec::new(),
            unknowns: 0,
        };

        let mut echelon = BandedEchelon::new(&Rationals, count);
        for form in &program.equations {
            if echelon.insert(assembly.row(form, control)?.into_iter().collect(), 0, control)? == Some(0) {
                return Ok(None);
            }
        }
        assembly.solved.push(AffineMoment::from([(0, RBig::ONE)]));
        for column in 1..count {
            let value = match echelon.step(column) {
                Some(step) => assembly.substituted(step.iter().map(|(k, c)| (*k, -c)), control)?,
                None => {
                    assembly.unknowns += 1;
                    AffineMoment::from([(assembly.unknowns, RBig::ONE)])
                }
            };
            assembly.solved.push(value);
        }
        Ok(Some(assembly))
    }

    /// A form as a function of the columns.
    fn row(&self, form: &MomentForm, control: &Control) -> Result<AffineMoment> {
        let mut row = AffineMoment::from([(0, form.constant.clone())]);
        for (k, p) in form.parts.iter().enumerate().filter(|(_, p)| !p.is_zero()) {
            for (m, c) in self.tables[k].basis.reducer().normal_form(p, control)?.into_terms() {
                row.insert(self.columns[&(k, m)], c);
            }
        }
        row.retain(|_, c| !c.is_zero());
        Ok(row)
    }

    /// A combination of columns as a function of the unknowns.
    fn substituted(
        &self,
        row: impl IntoIterator<Item = (usize, RBig)>,
        control: &Control,
    ) -> Result<AffineMoment> {
        let mut sum = AffineMoment::new();
        for (column, c) in row {
            control.spend(cost::terms(2 * self.solved[column].len()))?;
            self.solved[column].iter().for_each(|(unknown, d)| *sum.entry(*unknown).or_default() += &c * d);
        }
        sum.retain(|_, c| !c.is_zero());
        Ok(sum)
    }

    /// The constant of a form, then the coefficient of each unknown.
    pub fn linear(&self, form: &MomentForm, control: &Control) -> Result<Vec<RBig>> {
        let mut dense = vec![RBig::ZERO; 1 + self.unknowns];
        self.substituted(self.row(form, control)?, control)?.into_iter().for_each(|(k, c)| dense[k] = c);
        Ok(dense)
    }

    /// The trace of a measure's moment matrix.
    pub fn trace(&self, measure: usize, degree: usize) -> Poly {
        let rows = self.tables[measure].standard().filter(|m| 2 * m.degree() <= degree);
        Poly::sum(rows.map(|m| (m * m, RBig::ONE)))
    }

    /// The constraints, with the objective zero.
    pub fn constraints(&self, program: &MomentProgram, control: &Control) -> Result<Program<RBig>> {
        let mut blocks: Vec<BTreeMap<(usize, usize), AffineMoment>> = Vec::new();
        for (k, (measure, table)) in program.measures.iter().zip(&self.tables).enumerate() {
            for g in &measure.inequalities {
                let polynomial = table.basis.reducer().normal_form(g, control)?;
                if polynomial.is_zero() {
                    continue;
                }
                let rows = table
                    .standard()
                    .filter(|m| 2 * m.degree() + polynomial.degree() <= measure.degree)
                    .cloned()
                    .collect();
                let block =
                    LocalizingBlock { multiplier: Multiplier { factors: Vec::new(), polynomial }, rows };
                let Relaxation { moments, pencil, .. } =
                    Relaxation::of_blocks(&table.basis, vec![block], control)?;
                let mut entries: BTreeMap<_, Vec<(usize, RBig)>> = BTreeMap::new();
                for (m, matrix) in moments.into_iter().zip(pencil.matrices) {
                    let column = self.columns[&(k, m)];
                    matrix
                        .into_iter()
                        .for_each(|e| entries.entry((e.row, e.column)).or_default().push((column, e.value)));
                }
                let solved =
                    entries.into_iter().map(|(place, row)| Ok((place, self.substituted(row, control)?)));
                blocks.push(solved.collect::<Result<_>>()?);
            }
        }
        for form in &program.inequalities {
            blocks.push([((0, 0), self.substituted(self.row(form, control)?, control)?)].into());
        }

        // Each block is scaled to size one, and loses the rows that are zero whatever the unknowns.
        let (mut sides, mut matrices) = (Vec::new(), vec![Vec::new(); 1 + self.unknowns]);
        for mut entries in blocks {
            entries.retain(|_, entry| !entry.is_empty());
            let lines: BTreeSet<usize> = entries.keys().flat_map(|&(row, column)| [row, column]).collect();
            let numbers: FxHashMap<usize, usize> = lines.into_iter().zip(0..).collect();
            let (block, unit) = (sides.len(), magnitude(entries.values().flat_map(AffineMoment::values)));
            for ((row, column), entry) in entries {
                let (row, column) = (numbers[&row], numbers[&column]);
                entry
                    .into_iter()
                    .for_each(|(k, c)| matrices[k].push(Entry { block, row, column, value: c / &unit }));
            }
            if !numbers.is_empty() {
                sides.push(numbers.len());
            }
        }
        let (constant, objective) = (matrices.remove(0), vec![RBig::ZERO; self.unknowns]);
        Ok(Program { pencil: BlockPencil { sides, matrices }, constant, objective, offset: RBig::ZERO })
    }

    /// All the moments of each measure, from 1 followed by the unknowns.
    pub fn moments(&self, unknowns: &[DoubleDouble]) -> Vec<Vec<(Monomial, DoubleDouble)>> {
        let times =
            |c: &RBig, x: &DoubleDouble| DoubleDouble::from_rational(c, DoubleDouble::precision(0)) * x;
        let value = |linear: &AffineMoment| {
            linear.iter().fold(DoubleDouble::zero(), |sum, (k, c)| sum + &times(c, &unknowns[*k]))
        };
        let columns: Vec<DoubleDouble> = self.solved.iter().map(value).collect();
        let moment = |k: usize, p: &Poly| {
            let terms = p.terms().iter().map(|(m, c)| times(c, &columns[self.columns[&(k, m.clone())]]));
            terms.fold(DoubleDouble::zero(), |sum, term| sum + &term)
        };
        let all = |(k, table): (usize, &NormalForms)| {
            table.normal_forms.iter().map(|(m, p)| (m.clone(), moment(k, p))).collect()
        };
        self.tables.iter().enumerate().map(all).collect()
    }
}
