//! `classify` on dense systems, of the sizes in section 5.7.2 of Huu Phuoc Le's thesis (2021).

use std::time::Duration;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use realradical::parameters::classify;
use realradical::{Options, Problem};

use crate::timing::{Outcome, timed};

/// The number of parameters, and the degrees of the two equations.
const SYSTEMS: [(usize, [usize; 2]); 3] = [(2, [3, 3]), (3, [2, 2]), (3, [3, 2])];

const TIME_LIMIT: Duration = Duration::from_secs(600);
const MEMORY_LIMIT: usize = 2 << 30;

/// A polynomial with every monomial up to a degree, and coefficients of two digits.
fn dense(names: &[&str], degree: usize, generator: &mut ChaCha8Rng) -> String {
    let Some((name, rest)) = names.split_first() else { return generator.random_range(-99..=99).to_string() };
    Vec::from_iter((0..=degree).map(|e| format!("{name}^{e}*({})", dense(rest, degree - e, generator))))
        .join(" + ")
}

pub fn dense_systems() -> Outcome<()> {
    println!(
        "{:>10} {:>8} {:>9} {:>8} {:>9}  counts",
        "parameters", "degrees", "boundary", "regions", "seconds"
    );
    let rows = if std::env::var_os("QUICK").is_some() { 2 } else { SYSTEMS.len() };
    for (count, degrees) in &SYSTEMS[..rows] {
        let (names, mut generator) = (&["x", "y", "a", "b", "c"][..2 + count], ChaCha8Rng::seed_from_u64(0));
        let problem = Problem::parse(&degrees.map(|degree| dense(names, degree, &mut generator)).join("\n"))?;
        let options = Options::default().threads(1).time_limit(TIME_LIMIT).memory_limit(MEMORY_LIMIT);
        let (result, seconds) = timed(|| Ok(classify(&problem, &names[2..], &options)?))?;
        let degree: usize = result.boundary.iter().flatten().map(|p| p.degree()).sum();
        let (degrees, regions, counts) = (format!("{degrees:?}"), result.regions.len(), result.counts());
        println!(
            "{count:>10} {degrees:>8} {degree:>9} {regions:>8} {seconds:>9.2}  {counts:?} {:?}",
            result.status
        );
    }
    Ok(())
}
