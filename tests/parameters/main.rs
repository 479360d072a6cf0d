//! Formulas in parameters, and the classification by the number of real solutions.

mod differential;
mod known;

use realradical::parameters::{Classification, classify};
use realradical::{Options, Problem, Status};

fn classified(text: &str, parameters: &[&str]) -> Classification {
    let result = classify(&Problem::parse(text).unwrap(), parameters, &Options::default()).unwrap();
    assert_eq!(result.status, Status::Complete, "{text}");
    result
}
