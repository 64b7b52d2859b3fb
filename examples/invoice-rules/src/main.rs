//! Prices and checks an invoice with the rules in `queries/rules.xq`.

use queries::rules::{self, Line, TaxClass};
use xq_runtime::{Decimal, Result};

include!(concat!(env!("OUT_DIR"), "/queries.rs"));

fn line(description: &str, quantity: i64, cents: i64, tax_class: TaxClass) -> Line {
    Line {
        description: description.into(),
        quantity,
        unit_price: Decimal::new(cents, 2),
        tax_class,
    }
}

fn main() -> Result<()> {
    let lines = [
        line("Spade", 2, 2450, TaxClass::Standard),
        line("Seed potatoes", 3, 499, TaxClass::Reduced),
        line(" ", 0, 100, TaxClass::Exempt),
    ];
    for problem in rules::problems(&lines)? {
        println!("{problem}");
    }
    let totals = rules::price(&lines, Some(Decimal::new(10, 2)))?;
    println!("net {:.2} + tax {:.2} = {:.2}", totals.net, totals.tax, totals.gross);
    println!("due on {}", rules::due_date("2026-01-31", None)?);
    Ok(())
}
