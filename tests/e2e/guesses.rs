//! Guesses from short lists and from tables.

use crate::support::{int, json, rationals, run, scratch, series, stdout};
use genfun::{Class, Terms};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};

#[test]
fn three_terms_beyond_the_free_coefficients_of_a_quotient_confirm_it() {
    // The free coefficients are those of the numerator, and all but one of the denominator.
    let quotients = [
        ("7/(1-z)", 2),
        ("1/(1+3z)", 2),
        ("1/(1-z)^2", 3),
        ("1/(1-z-z^2)", 3),
        ("(2-z)/(1-z-z^2)", 4),
        ("(1+z)/(1-z)^3", 5),
        ("(1+4z+z^2)/(1-z)^4", 7),
        ("(3+z+4z^2+z^3)/(1-2z)", 5),
    ];
    for ((quotient, free), zeros) in quotients.into_iter().cartesian_product([0, 1, 4]) {
        let terms = series(&format!("z^{zeros} ({quotient})"), 30);
        for offset in [0, zeros] {
            let guess =
                |spare: usize| Terms::new(offset, &terms[offset..zeros + free + spare])?.guess();
            assert!(!guess(2).is_ok_and(|own| own.class() == Class::Rational), "{quotient}");
            for spare in [3, 4, 9] {
                let found = guess(spare).expect(quotient);
                assert_eq!(
                    (series(found.program(), 30), found.spare_terms()),
                    (terms.clone(), spare)
                );
            }
        }
    }
}

#[test]
fn neither_chance_nor_zeros_confirm_a_guess() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for length in (5..25).cycle().take(200) {
        let terms = (0..length).map(|_| int(random.random_range(-50..50))).collect_vec();
        assert!(genfun::guess(&terms).is_err(), "{terms:?}");
    }
    for list in ["0,0,0,0,0,1", "1,0,0,0,5,0,0,0", "3,1,4,1,5,9,2,6,5,3,5,8,9,7,7,7,7,7"] {
        assert!(genfun::guess(&rationals(list)).is_err(), "{list}");
    }
}

#[test]
fn terms_may_be_several_words() {
    for line in ["1,2,3,4,5,6", "1 2 3 4 5 6", "1, 2, 3, 4, 5, 6, ...", "{1, 2, 3, 4, 5, 6}"] {
        let words = ["guess"].into_iter().chain(line.split(' ')).collect_vec();
        assert_eq!(json(&words)["program"], "F = 1/(1-z)^2");
    }
    assert_eq!(json(&["guess", "-1", "2", "-4", "8", "-16"])["program"], "F = -1/(1+2*z)");
}

#[test]
fn guess_reads_what_series_writes() {
    let path = scratch("terms").join("terms");
    for format in ["text", "csv", "json"] {
        std::fs::write(&path, stdout(&["series", "z/(2-z-z^3)", "--format", format])).unwrap();
        let guess = json(&["guess", "-f", path.to_str().unwrap()]);
        assert_eq!(series(guess["program"].as_str().unwrap(), 20), series("z/(2-z-z^3)", 20));
    }
}

#[test]
fn the_command_tells_how_it_takes_a_table() {
    let path = scratch("table").join("counts.csv");
    let guess = |table: &str, flags: &[&str]| {
        std::fs::write(&path, table).unwrap();
        run(&[&["guess", "-f", path.to_str().unwrap()], flags].concat())
    };
    let powers = (0..8).map(|n| format!("{n},{}\n", 1 << n)).join("");
    let (status, out, err) = guess(&powers, &[]);
    assert!(status == 0 && out.ends_with("F = 1/(1-2*z)\n"), "{out}");
    assert_eq!(err, "note: the terms are in column 2, and their indices in column 1\n");

    let (status, out, err) = guess(&powers.replace("16", "#N/A"), &[]);
    assert!(status == 2 && out.is_empty() && err.contains("counts.csv:5:3"), "{err}");

    let both = format!("n,twos,threes\n{}", powers.replace('\n', ",3\n"));
    assert!(guess(&both, &[]).2.contains("--column"));
    assert!(guess(&both, &["--column", "threes"]).1.ends_with("F = 3/(1-z)\n"));
}
