//! Gröbner bases over fields by F4.

mod blocks;
mod engine;
mod matrix;
mod pairs;
mod rows;
mod run;
mod table;
#[cfg(test)]
mod tests;
mod trace;
mod tracer;

pub(crate) use engine::{Element, Engine};
pub(crate) use run::{BasisRequest, Shape};
pub(crate) use trace::Trace;
pub(crate) use tracer::{Learned, Tracer, images};
