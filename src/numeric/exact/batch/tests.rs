use super::*;
use crate::run::Control;

/// The batch with the processor's kernels, and with the portable ones.
fn both(primes: [u32; LANES]) -> [Batch; 2] {
    [Batch::new(primes), Batch { vectors: false, ..Batch::new(primes) }]
}

#[test]
fn long_sums_agree_with_integer_arithmetic() {
    let mut primes = Batches::new(Control::default().generator()).draw().primes();
    (primes[0], primes[5]) = (i32::MAX as u32, 67);
    for batch in both(primes) {
        let largest = Residues(primes.map(|p| p - 1));
        let row: Vec<Residues> = batch.elements().take(50).chain([largest; 51]).collect();
        let plain = |a: &Residues, k: usize| u128::from(batch.plain(a)[k]);
        let squares = |k: usize| row.iter().map(|a| plain(a, k).pow(2)).sum::<u128>() % u128::from(primes[k]);
        let expected = batch.of_plain(std::array::from_fn(|k| squares(k) as u32));
        assert_eq!(batch.dot(row.iter().zip(&row)), expected);

        let (mut sums, mut dense) = ([LaneSums::default(); 2], [batch.zero()]);
        for a in &row {
            batch.scatter(&mut sums, &[1], &[*a], a);
            batch.add_multiple(&mut dense, &[*a], a);
        }
        assert_eq!((batch.take(&mut sums[0]), batch.take(&mut sums[1])), (None, Some(expected)));
        assert_eq!(batch.sub(&dense[0], &expected), batch.zero());
    }
}

#[test]
fn a_number_that_one_prime_divides_spoils_the_batch() {
    for batch in both(Batches::new(Control::default().generator()).draw().primes()) {
        let long = batch.of_integer(&-IBig::from(3).pow(200));
        assert_eq!(long, batch.neg(&batch.pow(&batch.integer(3), 200)));
        assert_eq!(batch.mul(&long, &batch.inverse(&long)), batch.one());
        assert!(!batch.is_spoiled());
        batch.inverse(&batch.integer(batch.primes()[3].into()));
        assert!(batch.is_spoiled());
    }
}
