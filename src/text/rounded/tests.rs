use rand::{RngExt, SeedableRng};

use crate::poly::{Problem, Relation};
use crate::run::{Generator, Options};

fn warnings(text: &str) -> Vec<String> {
    Problem::parse(text).unwrap().warnings().to_vec()
}

/// A quadric in x, y and z with random coefficients of so many digits, through a point if one is given.
fn quadric(generator: &mut Generator, digits: usize, through: Option<[f64; 3]>) -> String {
    let [x, y, z] = through.unwrap_or_default();
    let monomials =
        [("x^2", x * x), ("x*y", x * y), ("y*z", y * z), ("z^2", z * z), ("x", x), ("y", y), ("z", z)];
    let (mut text, mut value) = (String::from("0"), if through.is_some() { 0.0 } else { 1.0 });
    for (name, monomial) in monomials {
        let c: f64 = generator.random_range(-2.0..2.0);
        text += &format!(" + {c:.0$e}*{name}", digits - 1);
        value += c * monomial;
    }
    format!("{text} = {value:.0$e};", digits - 1)
}

#[test]
fn planted_dependences_are_found_and_generic_equations_have_none() {
    let mut found = 0;
    for seed in 0..24 {
        let (mut generator, digits) = (Generator::seed_from_u64(seed), [7, 12, 17][seed as usize % 3]);
        let generic: String = (0..2 + seed % 4).map(|_| quadric(&mut generator, digits, None)).collect();
        assert_eq!(warnings(&generic), [""; 0], "{generic}");
        let point = [(); 3].map(|()| generator.random_range(-2.0..2.0));
        let planted: String = (0..4).map(|_| quadric(&mut generator, digits, Some(point))).collect();
        found += warnings(&planted).iter().filter(|text| text.contains("at an approximate solution")).count();
    }
    assert!(found >= 21, "{found}");
}

#[test]
fn exact_dependences_tangencies_and_stiff_rates_get_no_warning() {
    for text in [
        "1.23456789012345*x*y = 0.987654321098765*z; 2*0.987654321098765*z = 2*1.23456789012345*x*y; x + z = 1",
        "x*y = 1.23456789012345*z; x*z = 1.23456789012345*y^2; y^3 = z^2; x^2 = 1.23456789012345^2*y",
        "(x - 1.23456789012345)^2 + y^2 = 0; x = 1.23456789012345 + y",
        "x^2 + y^2 = 1; x + y = 1.41421356237310",
        "1.23456789*x + y = 1; 1.23456789*x + y = 2",
        "-1000000.12345678*a + 2345678.12345678*b; 1000000.00000001*a - 2345678.12345678*b; a + b = 1",
        "x + y = 1; x + (1 + 1/10^15)*y = 1",
        "1.234567e400*x + y = 1; x + 1.234567e-400*y = 2",
    ] {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
}

#[test]
fn a_problem_that_was_built_is_examined_by_its_coefficients() {
    let read = Problem::parse("x*y + 3*z = 1; 0.333333333333333*x*y + z = 0.333333333333333; z > 0").unwrap();
    let mut built = Problem::new(read.variables().clone());
    read.equations().iter().for_each(|f| built.constrain(f.clone(), Relation::Zero).unwrap());
    assert_eq!(super::warnings(&built, &Default::default()).unwrap(), read.warnings());
    assert!(read.warnings()[0].contains("equation 2 is a linear combination of equation 1 to 13 digits"));
    let reconciled = built.reconcile(&Options::default()).unwrap();
    assert_eq!(reconciled.equations(), &read.equations()[..1]);
    assert!(
        matches!(&super::warnings(&reconciled, &Default::default()).unwrap()[..], [note] if note.starts_with("reconciled"))
    );
}
