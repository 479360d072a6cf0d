//! Models from chemistry, kinematics and geometry, typed as people write them.

use crate::run;

/// The values of one column of the CSV, in increasing order.
fn column(model: &str, name: &str) -> Vec<f64> {
    let csv = run(&["--format", "csv", "--no-basis", "-"], model).success();
    let place = csv.lines().next().unwrap().split(',').position(|column| column == name).unwrap();
    let mut values: Vec<f64> =
        csv.lines().skip(1).map(|row| row.split(',').nth(place).unwrap().parse().unwrap()).collect();
    values.sort_by(f64::total_cmp);
    values
}

#[test]
fn models_have_the_solutions_of_their_closed_forms() {
    let ka = 10f64.powf(-4.75);
    let (elbow, throw) = ((1.0f64 / 6.0).acos(), (30.0 * 9.81 / 400.0f64).asin() / 2.0);
    for (model, name, expected) in [
        (
            "# a weak acid\nvariables: H A HA\nH*A/HA = 10^-4.75\nH = A\nHA + A = 0.1\nH > 0",
            "H",
            vec![(ka * ka / 4.0 + 0.1 * ka).sqrt() - ka / 2.0],
        ),
        (
            "Vmax = 10; Km = 2.5\nVmax*S/(Km + S) = 0.4*(20 - S)\nS >= 0",
            "S",
            vec![(5.0 * 41f64.sqrt() - 15.0) / 4.0],
        ),
        ("u = 10/(1 + v^2)\nv = 10/(1 + u^2)", "u", vec![5.0 - 24f64.sqrt(), 2.0, 5.0 + 24f64.sqrt()]),
        ("(2x)^2/((1 - x)(3 - 3x)^3) = 16/27\n0 < x < 1", "x", vec![0.5]),
        ("2 cos(θ1) + 1.5 cos(θ1 + θ2) = 2.5\n2 sin(θ1) + 1.5 sin(θ1 + θ2) = 1", "θ2", vec![-elbow, elbow]),
        (
            "20 cos(a) t = 30\n20 sin(a) t = 9.81 t²/2\nt > 0",
            "a",
            vec![throw, std::f64::consts::FRAC_PI_2 - throw],
        ),
        ("x^2/4 + y^2 = 1\ny = tan(30°) x + 1/2", "y", vec![-0.5, 13.0 / 14.0]),
        ("x^2+y^2 = (1+r)^2\n(x-3)^2+y^2 = (2+r)^2\nx^2+(y-4)^2 = (3+r)^2\nr > 0", "r", vec![6.0 / 23.0]),
    ] {
        let found = column(model, name);
        let close = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-12 * b.abs();
        assert!(
            found.len() == expected.len() && found.iter().zip(&expected).all(close),
            "{model}: {found:?}"
        );
    }
}

#[test]
fn a_reconciled_network_has_the_steady_state_of_its_exact_rates_and_says_so() {
    let file = "examples/enzyme-rounded.txt";
    let (plain, reconciled) =
        (run(&["--json", file], "").json(), run(&["--json", "--reconcile", file], "").json());
    assert!(plain["warnings"][0].as_str().unwrap().starts_with("rounded data") && plain["basis"][0] == "1");
    assert!(reconciled["warnings"][0].as_str().unwrap().starts_with("reconciled data"));
    // With P = 2πC and S = Km C/(1 − C), the total gives a quadratic equation for C.
    let (km, load) = ((1.0 / 3.0 + std::f64::consts::PI) * 0.7, 1.0 + std::f64::consts::TAU);
    let middle = (km + load + 10.0) / (2.0 * load);
    let complex = reconciled["components"][0]["point"][3].as_f64().unwrap();
    assert!((complex - middle + (middle * middle - 10.0 / load).sqrt()).abs() < 1e-12, "{reconciled}");
    assert!(
        run(&["--reconcile", "--format", "singular", file], "").success().starts_with("// reconciled data")
    );
}
