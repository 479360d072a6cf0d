use dashu_ratio::RBig;
use proptest::prelude::*;

use super::conjunction;
use crate::numeric::power_of_two;
use crate::poly::Poly;
use crate::poly::Signs;
use crate::poly::samples::{polys, seeded};
use crate::run::Control;
use crate::sign::interval::Interval;
use crate::sign::{refutes, vanishing};

/// Small fractions, and some past both ends of the doubles' range.
fn number() -> impl Strategy<Value = RBig> {
    let exponent = prop::sample::select(vec![0, 0, 0, 0, 60, -60, 600, -600, 1023, -1070, 1100, -1100]);
    (-4i64..5, 1u64..4, exponent).prop_map(|(n, d, e)| RBig::from_parts(n.into(), d.into()) * power_of_two(e))
}

/// A number, and an interval that holds it: often at an end, and often unbounded.
fn enclosed() -> impl Strategy<Value = (RBig, Interval)> {
    (number(), number(), number(), 0..6).prop_map(|(x, a, b, kind)| {
        let side = |end: &RBig| {
            let signs = Signs::of(&(&x - end));
            Interval::around(end)
                + Interval::ALL.with_signs(if kind % 2 == 0 { signs } else { signs | Signs::ZERO })
        };
        let range = match kind {
            0 => Interval::around(&x),
            1 => Interval::ALL.with_signs(Signs::of(&x) | Signs::of(&a)),
            2 | 3 => side(&a),
            _ => side(&a).meet(side(&b)),
        };
        (x, range)
    })
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn no_operation_loses_a_value((x, a) in enclosed(), (y, b) in enclosed(), (_, c) in enclosed(), e in 1u32..6) {
        prop_assert!(a.contains(&x) && a.signs().allow(Signs::of(&x)));
        prop_assert!((a + b).contains(&(&x + &y)) && (a - b).contains(&(&x - &y)));
        let (product, power) = (&x * &y, x.pow(e as _));
        prop_assert!((a * b).contains(&product) && a.pow(e).contains(&power));
        for range in [Interval::around(&product), a * b, c].into_iter().filter(|range| range.contains(&product)) {
            prop_assert!(a.with_product(b, range).contains(&x));
        }
        for range in [Interval::around(&power), a.pow(e), c].into_iter().filter(|range| range.contains(&power)) {
            prop_assert!(Interval::ALL.with_power(e, range).contains(&x));
        }
    }
}

#[test]
fn propagation_finds_what_vanishes() {
    for (constraints, expected) in [
        ("x^2 + y^4", "x, y"),
        ("x*y + z^2*w, x >= 0, y > 0, w >= 0", "x, z*w"),
        ("x^2 + y^2 <= 1, x >= 1", "x - 1, y"),
        ("x^2 + y^2 + z^2 < 1, x*y*z > 1", "1"),
        ("x^2 + y^2 <= 1, x >= 0.999", ""),
    ] {
        let found: Vec<Poly> = vanishing(&conjunction(constraints), &Control::default()).unwrap();
        assert!(polys(expected).iter().all(|p| found.contains(p)), "{constraints}: {found:?}");
        assert_eq!(found.is_empty(), expected.is_empty(), "{constraints}");
    }
}

#[test]
fn strict_and_weak_bounds_are_told_apart() {
    for (constraints, empty) in [
        ("x > 1, y >= 1, x*y <= 1", true),
        ("x >= 1, y >= 1, x*y <= 1", false),
        ("x != 0, x^2 + y^2 <= 0", true),
        ("x > 0, y >= 1, x - x*y > 0", true),
        ("x >= 0, y >= 1, x - x*y >= 0", false),
        ("x - y > 0, z > 1, (x - y)*(1 - z) >= 0", true),
        ("x > 0, x < 1e-400", false),
    ] {
        assert_eq!(refutes(&conjunction(constraints), &Control::default()), Ok(empty), "{constraints}");
    }
}
