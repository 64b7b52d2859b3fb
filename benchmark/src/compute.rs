//! Queries without an input, and their twins. Each takes a number that sets its size.

use std::collections::{HashMap, HashSet};
use std::hint::black_box;

use xq_macros::xquery_file;
use xq_runtime::{Decimal, Result, Sequence};

use crate::case::{Case, Size};

pub fn cases<'a>(size: Size) -> Vec<Case<'a>> {
    let case = |name, sizes, query: fn(i64) -> Result<Sequence>, twin: fn(i64) -> String| {
        let n: i64 = size.choose(sizes);
        Case {
            group: "compute",
            name,
            query: Box::new(move || Ok(query(black_box(n))?.to_string())),
            twin: Box::new(move || twin(black_box(n))),
        }
    };
    vec![
        case("recursion", [12, 26], |n| xquery_file!("queries/recursion.xq"), recursion),
        case("tail-calls", [500, 500_000], |n| xquery_file!("queries/tail-calls.xq"), tail_calls),
        case("doubles", [20, 400], |n| xquery_file!("queries/doubles.xq"), doubles),
        case("backtracking", [6, 9], |n| xquery_file!("queries/backtracking.xq"), backtracking),
        case("map-fold", [2_000, 600_000], |n| xquery_file!("queries/map-fold.xq"), map_fold),
        case("closures", [2_000, 2_000_000], |n| xquery_file!("queries/closures.xq"), closures),
        case("decimals", [2_000, 1_000_000], |n| xquery_file!("queries/decimals.xq"), decimals),
        case("strings", [2_000, 200_000], |n| xquery_file!("queries/strings.xq"), strings),
    ]
}

fn recursion(n: i64) -> String {
    fn choose(all: i64, taken: i64) -> i64 {
        if taken == 0 || taken == all {
            return 1;
        }
        choose(all - 1, taken - 1) + choose(all - 1, taken)
    }
    choose(n, n / 2).to_string()
}

fn tail_calls(n: i64) -> String {
    let steps = |start| {
        let (mut a, mut b, mut taken) = (832_040_i64, start, 0_i64);
        while b != 0 {
            (a, b, taken) = (b, a % b, taken + 1);
        }
        taken
    };
    (1..=n).map(steps).sum::<i64>().to_string()
}

fn doubles(n: i64) -> String {
    let mut total = 0_i64;
    for row in 1..=n {
        for column in 1..=n {
            let mut x = 3.0 * column as f64 / n as f64 - 1.5;
            let mut y = 2.0 * row as f64 / n as f64 - 1.0;
            let mut turn = 0;
            while turn < 250 && x * x + y * y <= 4.0 {
                (x, y, turn) = (x * x - y * y - 0.8, 2.0 * x * y + 0.156, turn + 1);
            }
            total += turn;
        }
    }
    total.to_string()
}

fn backtracking(n: i64) -> String {
    fn orders(placed: &mut Vec<i64>, n: i64) -> i64 {
        if placed.len() as i64 == n {
            return 1;
        }
        let mut total = 0;
        for next in 1..=n {
            if !placed.contains(&next) && placed.last().is_none_or(|last| last.abs_diff(next) != 1)
            {
                placed.push(next);
                total += orders(placed, n);
                placed.pop();
            }
        }
        total
    }
    orders(&mut Vec::new(), n).to_string()
}

fn map_fold(n: i64) -> String {
    let mut tally = HashMap::<i64, i64>::new();
    for i in 1..=n {
        *tally.entry(i * i % 200_003).or_default() += 1;
    }
    format!("{} {}", tally.len(), tally.values().max().unwrap_or(&0))
}

fn closures(n: i64) -> String {
    fn affine(factor: i64, offset: i64) -> impl Fn(i64) -> i64 {
        move |x| (x * factor + offset) % 4093
    }
    fn twice(f: impl Fn(i64) -> i64) -> impl Fn(i64) -> i64 {
        move |x| f(f(x))
    }
    (1..=n).map(twice(affine(5, 7))).filter(|x| x % 3 != 0).sum::<i64>().to_string()
}

fn decimals(n: i64) -> String {
    let (unit, interest, fee) = (Decimal::new(1275, 2), Decimal::new(10325, 4), Decimal::new(4, 3));
    let amounts = (1..=n).map(|account| {
        let balance = Decimal::from(account % 1013) * unit;
        (balance * interest - balance * fee).round_dp(2)
    });
    amounts.sum::<Decimal>().normalize().to_string()
}

fn strings(n: i64) -> String {
    let label = |i: i64| {
        let letters = &"NORTHEASTWEST"[i as usize % 9..][..4];
        format!("{letters}/{}", i * 613 % 50_021).to_lowercase()
    };
    let mut labels: Vec<_> = (1..=n).map(label).collect();
    labels.sort_unstable();
    let distinct: HashSet<_> = labels.iter().collect();
    format!("{} {} {}", distinct.len(), labels.join("; ").chars().count(), labels[0])
}
