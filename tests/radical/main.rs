//! The whole job, through the public interface.

mod brief;
mod differential;
mod exactness;
mod known;
mod limits;
mod planted;

use realradical::ideal::GroebnerBasis;
use realradical::{Options, Polynomial, Problem, RealRadical, Status, Variables, real_radical};

fn solve(text: &str, options: &Options) -> RealRadical {
    let result = real_radical(&Problem::parse(text).unwrap(), options).unwrap();
    assert_eq!(result.status, Status::Complete, "{:?} on\n{text}", result.reason);
    result
}

/// The reduced basis of polynomials given as text.
fn ideal<S: AsRef<str>>(variables: &Variables, generators: impl IntoIterator<Item = S>) -> Vec<Polynomial> {
    let generators: Vec<Polynomial> =
        generators.into_iter().map(|g| variables.parse(g.as_ref()).unwrap()).collect();
    GroebnerBasis::new(&generators, None, &Options::default()).unwrap().elements()
}
