//! The solver against the recurrences, and against the running algorithms.

use crate::support::random::Random;
use crate::support::{STRATEGIES, int, json, rationals, run, series, stdout, twin};
use genfun::BigRational;
use itertools::Itertools;

fn costs(name: &str, order: i64) -> Vec<BigRational> {
    series(&format!("cost({name})"), order)
}

#[test]
fn quickselect_follows_proposition_3_1() {
    let mut random = Random::new(1);
    for name in STRATEGIES.map(String::from).into_iter().chain((0..3).map(|_| random.rational())) {
        let table = twin::quickselect(&costs(&name, 60), name == "classical", 12);
        for j in 1..=12 {
            assert_eq!(
                series(&format!("quickselect({name}, {j})"), 60),
                table.iter().map(|row| row[j].clone()).collect_vec(),
                "{name}, {j}"
            );
        }
    }
}

#[test]
fn all_ranks_a_random_rank_and_sorting_follow_their_recurrences() {
    for name in STRATEGIES.into_iter().chain(["exp(z)/(1-z)^2"]) {
        let (costs, is_classical) = (costs(name, 16), name == "classical");
        let sums = twin::quickselect(&costs, is_classical, 16)
            .into_iter()
            .map(|row| row.into_iter().sum::<BigRational>())
            .collect_vec();
        assert_eq!(series(&format!("quickselect({name}, all)"), 16), sums);
        assert_eq!(
            series(&format!("quickselect({name}, random)"), 16),
            sums.iter().enumerate().map(|(n, sum)| sum / int(n.max(1))).collect_vec()
        );
        assert_eq!(
            series(&format!("quicksort({name})"), 16),
            twin::quicksort(&costs, is_classical)
        );
    }
}

#[test]
fn exhaustive_simulation_equals_the_solver() {
    for (name, n) in STRATEGIES.into_iter().cartesian_product(1..=8) {
        let ranks = (1..=n)
            .map(|rank| rank.to_string())
            .chain(["random", "all"].map(String::from).into_iter().filter(|_| n < 8));
        for rank in ranks.map(Some).chain([None]) {
            let (input, flags) =
                rank.as_ref().map_or((format!("quicksort({name})"), vec!["--sort"]), |rank| {
                    (format!("quickselect({name}, {rank})"), vec!["--rank", rank])
                });
            let found = json(
                &[&["simulate", "--cost", name, "-n", &n.to_string(), "--exhaustive"], &flags[..]]
                    .concat(),
            );
            assert_eq!(found["mean"], series(&input, n)[n as usize].to_string(), "{input}, {n}");
        }
    }
    let means = ["1", "2", "3"].map(|rank| {
        json(&["simulate", "--cost", "count", "--rank", rank, "-n", "6"])["mean"].clone()
    });
    assert_eq!(means, ["493/60", "263/30", "547/60"]);
}

#[test]
fn the_distribution_of_three_keys_is_the_one_counted_on_paper() {
    // The median as pivot takes 2 comparisons, and either other key 3.
    assert_eq!(
        stdout(&["simulate", "--cost", "classical", "-n", "3", "--format", "csv"]),
        "comparisons,runs\n2,2\n3,4\n"
    );
    assert_eq!(json(&["simulate", "--cost", "classical", "-n", "3"])["variance"], "2/9");
}

#[test]
fn sampling_is_seeded_and_its_interval_holds_the_exact_value() {
    let sample = |more: &[&str]| {
        json(
            &[
                &[
                    "simulate",
                    "--cost",
                    "count",
                    "--rank",
                    "random",
                    "-n",
                    "300",
                    "--samples",
                    "2000",
                ],
                more,
            ]
            .concat(),
        )
    };
    let found = sample(&["--seed", "1", "--threads", "1"]);
    assert_eq!(found, sample(&["--seed", "1", "--threads", "3"]));
    assert_ne!(found["mean"], sample(&["--seed", "2"])["mean"]);
    let [low, exact, high] =
        [&found["confidence_interval"][0], &found["expected"], &found["confidence_interval"][1]]
            .map(|value| value.as_str().unwrap().parse::<f64>().unwrap());
    assert!(low < exact && exact < high && high - low < 0.05 * exact, "{found}");
    assert_eq!(run(&["simulate", "--cost", "count", "-n", "30", "--exhaustive"]).0, 2);
}

#[test]
fn the_table_follows_the_recurrence_the_symmetry_and_the_closed_forms() {
    for name in STRATEGIES.into_iter().chain(["1/(1-z/2) - 3/(1+z)"]) {
        let (text, expected) = (
            stdout(&["table", "--cost", name, "-n", "20", "--format", "csv"]),
            twin::quickselect(&costs(name, 20), name == "classical", 20),
        );
        assert_eq!(text.lines().next(), Some("n,j,value"));
        let rows = text.lines().skip(1).map(rationals).collect_vec();
        assert_eq!(
            rows,
            (1..=20)
                .flat_map(|n| (1..=n).map(move |j| (n, j)))
                .map(|(n, j)| vec![int(n), int(j), expected[n][j].clone()])
                .collect_vec(),
            "{name}"
        );
        assert!((1..=20).all(|j| expected[20][j] == expected[20][21 - j]));
    }
    for (name, digits) in
        [("count", "2"), ("count", "12"), ("classical", "25"), ("-1/(1-z/9)", "6")]
    {
        let table = stdout(&["table", "--cost", name, "-n", "210", "--digits", digits]);
        for j in ["1", "4"] {
            let column = table.lines().filter_map(|line| {
                line.split(' ')
                    .collect_tuple()
                    .filter(|(_, own, _)| *own == j)
                    .map(|(n, _, value)| format!("{n} {value}"))
            });
            let expected = stdout(&[
                "series",
                &format!("quickselect({name}, {j})"),
                "-n",
                "210",
                "--digits",
                digits,
            ]);
            assert_eq!(
                column.collect_vec(),
                expected.lines().skip(j.parse().unwrap()).collect_vec()
            );
        }
    }
}

#[test]
fn a_report_has_an_equation_that_holds_and_explains_what_it_lacks() {
    for (name, rank) in
        ["count", "classical"].into_iter().cartesian_product(["1", "2", "4", "all", "random"])
    {
        let report = json(&["quickselect", "--cost", name, "--rank", rank]);
        let equation = format!(
            "P = {}; {}",
            report["cost"]["expression"].as_str().unwrap(),
            report["equation"].as_str().unwrap()
        );
        assert_eq!(
            series(&equation, 12),
            series(&format!("quickselect({name}, {rank})"), 12),
            "{equation}"
        );
    }
    let report = json(&["quicksort", "--cost", "tan(z)"]);
    assert!(report["closed_form"]["error"].as_str().unwrap().contains("tan"));
    assert_eq!(report["coefficients"][2]["value"], "1/3");
}
