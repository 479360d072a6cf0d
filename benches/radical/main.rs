//! The whole job beside its peers: `cargo bench --features bench --bench radical -- [SECTION...]`.
//!
//! | Sections | Problems |
//! |---|---|
//! | `singular`, `msolve`, `z3`, `process` | the JSON list that `CORPUS` names, or else those in `examples/` |
//! | `finite`, `primes` | those of the JSON list `FIELD` whose `peer` is `msolve`, or `singular` |
//! | `growth`, `modular`, `solutions`, `threads`, `rosenbrock` | generated; `QUICK` keeps the last four small |
//! | `parameters` | generated; `QUICK` leaves out the largest |
//!
//! Every program gets one thread, except in `threads`.

mod cases;
mod engine;
mod field;
mod growth;
mod msolve;
mod parameters;
mod plot;
mod process;
mod race;
mod singular;
mod systems;
mod timing;
mod z3;

use timing::Outcome;

type Section = (&'static str, fn() -> Outcome<()>);

const SECTIONS: [Section; 12] = [
    ("singular", || singular::compare(&cases::corpus()?)),
    ("msolve", || msolve::compare(&cases::corpus()?)),
    ("z3", || z3::compare(&cases::corpus()?)),
    ("process", || process::measure(&cases::corpus()?)),
    ("growth", growth::measure),
    ("parameters", parameters::dense_systems),
    ("modular", engine::modular_bases),
    ("solutions", engine::solutions),
    ("threads", engine::threads),
    ("rosenbrock", engine::certified_rosenbrock),
    ("finite", || cases::field()?.map_or(Ok(()), |cases| field::beside_msolve(&cases))),
    ("primes", || cases::field()?.map_or(Ok(()), |cases| field::beside_singular(&cases))),
];

fn main() -> Outcome<()> {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, section) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            section()?;
        }
    }
    Ok(())
}
