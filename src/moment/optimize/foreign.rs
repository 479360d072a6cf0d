//! Another solver's answer to an exported program, and the check that it is a solution.
//!
//! CSDP writes a file of the same form whether it solved a program or proved it infeasible or unbounded. In the
//! latter cases the file holds a ray, scaled to an objective of size 1 (Borchers, "CSDP user's guide").

use rustc_hash::FxHashMap;

use crate::numeric::dense::Matrix;
use crate::run::{Control, Error, Result, cost};
use crate::sdp::{Entry, Program};

/// CSDP's slack matrix may differ from C + A(y) by this share of the data: ten times what it calls a partial success.
const RESIDUAL: f64 = 1e-4;

/// A matrix is a ray if it is this near to orthogonal to the pencil: a hundred times CSDP's own test.
const RAY_RESIDUAL: f64 = 1e-6;

/// Bare unknowns may have as few as four digits, which can leave a block indefinite by this share of its entries.
const FEW_DIGITS: f64 = 2e-3;

type CsdpPosition = (usize, usize, usize);

pub(super) struct ForeignSolution {
    pub y: Vec<f64>,
    /// The entries of the slack and of the dual matrix, if CSDP listed them.
    matrices: [FxHashMap<CsdpPosition, f64>; 2],
}

impl ForeignSolution {
    /// Reads CSDP's solution file, SDPA's output, or the unknowns alone.
    pub fn read(text: &str) -> Result<Self> {
        let mut matrices = [FxHashMap::default(), FxHashMap::default()];
        let mut vector = text;
        if let Some((head, rest)) = text.split_once("xVec") {
            vector = sdpa_vector(head, rest)?;
        } else if let Some((first, rest)) = text.trim().split_once('\n')
            && let Some(entries) = rest.lines().map(csdp_entry).collect::<Option<Vec<_>>>()
        {
            vector = first;
            for (matrix, position, value) in entries {
                matrices[matrix].insert(position, number(value)?);
            }
        }
        let words = vector.split(|c: char| c.is_whitespace() || ",[]{}".contains(c));
        Ok(Self { y: words.filter(|word| !word.is_empty()).map(number).collect::<Result<_>>()?, matrices })
    }

    /// Fails unless the unknowns are a feasible point of the program, as far as their digits go.
    pub fn check(&self, program: &Program<f64>, control: &Control) -> Result<()> {
        let (found, unknowns) = (self.y.len(), program.objective.len());
        if found != unknowns {
            return Err(Error::invalid(format!(
                "the solution has {found} numbers, and the relaxation {unknowns} unknowns"
            )));
        }
        let [slack, dual] = &self.matrices;
        let against_dual = |matrix: &Vec<Entry<f64>>| {
            let term = |e: &Entry<f64>| {
                let x = dual.get(&(e.block, e.row, e.column)).unwrap_or(&0.0);
                e.value * x * if e.row == e.column { 1.0 } else { 2.0 }
            };
            matrix.iter().map(term).sum::<f64>()
        };
        let is_orthogonal = program.pencil.matrices.iter().all(|a| against_dual(a).abs() <= RAY_RESIDUAL);
        if is_orthogonal && (against_dual(&program.constant) + 1.0).abs() <= RAY_RESIDUAL {
            return Err(Error::invalid(
                "CSDP found the relaxation infeasible, so its file holds a ray and no moments",
            ));
        }
        // The first entry of the moment matrix is the mass.
        if !slack.is_empty() && slack.get(&(0, 0, 0)).is_none_or(|mass| (mass - 1.0).abs() > RESIDUAL.sqrt())
        {
            return Err(Error::invalid(
                "the solution's moment matrix does not have mass 1: CSDP writes such a ray, and no moments, where it \
                 finds the relaxation unbounded or infeasible",
            ));
        }
        if !self.is_feasible(program, if slack.is_empty() { FEW_DIGITS } else { RESIDUAL }, control)? {
            return Err(Error::invalid(
                "the solution's moments break the relaxation's constraints: the solver failed, or had another problem",
            ));
        }
        Ok(())
    }

    /// Whether each block is semidefinite once its entries may change by a share of the size of their terms.
    fn is_feasible(&self, program: &Program<f64>, share: f64, control: &Control) -> Result<bool> {
        let mut blocks: Vec<Matrix<f64>> =
            program.pencil.sides.iter().map(|&side| Matrix::zeros(side, side)).collect();
        for (matrix, y) in program.pencil.matrices.iter().zip(&self.y).chain([(&program.constant, &1.0)]) {
            control.spend(cost::lookups(matrix.len()))?;
            for &Entry { block, row, column, value } in matrix {
                let doubt = share * value.abs() * (y.abs() + share.sqrt());
                blocks[block][(column, row)] += value * y;
                blocks[block][(row, row)] += doubt;
                blocks[block][(column, column)] += doubt;
            }
        }
        blocks.iter_mut().for_each(|block| block.shift(&f64::MIN_POSITIVE));
        Ok(blocks.iter().all(|block| block.cholesky().is_some()))
    }
}

fn sdpa_vector<'a>(head: &str, rest: &'a str) -> Result<&'a str> {
    let phase = head
        .split_once("phase.value")
        .and_then(|(_, rest)| rest.split(['=', ' ', '\r', '\n']).find(|word| !word.is_empty()));
    if let Some(phase) = phase.filter(|phase| !["pdOPT", "pdFEAS", "pFEAS"].contains(phase)) {
        return Err(Error::invalid(format!("SDPA ended with {phase}, so its output holds no solution")));
    }
    let braced = rest.split_once('{').and_then(|(_, rest)| rest.split_once('}'));
    braced.map(|(inside, _)| inside).ok_or_else(|| Error::invalid("SDPA's xVec is missing or cut short"))
}

/// After its first line CSDP lists entries: matrix 1 or 2, block, row, column and value.
fn csdp_entry(line: &str) -> Option<(usize, CsdpPosition, &str)> {
    let fields: Vec<&str> = line.split_whitespace().collect();
    let [matrix @ ("1" | "2"), block, row, column, value] = fields[..] else { return None };
    let index = |field: &str| field.parse::<usize>().ok()?.checked_sub(1);
    Some((index(matrix)?, (index(block)?, index(row)?, index(column)?), value))
}

fn number(word: &str) -> Result<f64> {
    let value = word.parse().ok().filter(|x: &f64| x.is_finite());
    value.ok_or_else(|| {
        Error::invalid(format!("the solution has `{word:.40}` where a finite number should be"))
    })
}
