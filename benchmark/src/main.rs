//! Times compiled queries beside twins in plain Rust. The README has the method.

mod auction;
mod case;
mod compute;

use std::error::Error;
use std::process::ExitCode;
use std::time::Duration;

use case::{Case, Size};

fn main() -> ExitCode {
    match run(&std::env::args().nth(1).unwrap_or_default()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(filter: &str) -> Result<(), Box<dyn Error>> {
    if cfg!(debug_assertions) {
        eprintln!("warning: these times mean nothing without --release");
    }
    let xml = auction::generate(Size::Full);
    let tree = roxmltree::Document::parse(&xml)?;
    let mut cases = cases(Size::Full, &xml, &tree)?;
    cases.retain(|case| case.group.contains(filter) || case.name.contains(filter));
    if cases.is_empty() {
        return Err(format!("no case has \"{filter}\" in its group or name").into());
    }
    println!("Times in ms. The auction document has {:.1} MB.\n", xml.len() as f64 / 1e6);
    println!("{:24}{:>10}{:>10}{:>10}{:>10}", "", "xq first", "xq", "Rust", "xq/Rust");
    cases.chunk_by(|a, b| a.group == b.group).try_for_each(print_group)
}

fn cases<'a>(
    size: Size,
    xml: &'a str,
    tree: &'a roxmltree::Document<'a>,
) -> xq_runtime::Result<Vec<Case<'a>>> {
    let mut cases = compute::cases(size);
    cases.extend(auction::cases(size, xml, tree)?);
    cases.push(auction::reading(xml));
    Ok(cases)
}

fn print_group(cases: &[Case<'_>]) -> Result<(), Box<dyn Error>> {
    let milliseconds = |time: Duration| time.as_secs_f64() * 1e3;
    let mut product = 1.0;
    for case in cases {
        let times = case.measure()?;
        let ratio = times.query.div_duration_f64(times.twin);
        let [first, query, twin] = [times.first_query, times.query, times.twin].map(milliseconds);
        let name = format!("{}/{}", case.group, case.name);
        println!("{name:24}{first:>10.3}{query:>10.3}{twin:>10.3}{ratio:>10.3}");
        product *= ratio;
    }
    if cases.len() > 1 {
        println!("{:54}{:>10.3}\n", "geometric mean", product.powf(1.0 / cases.len() as f64));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_query_agrees_with_its_twin() {
        let xml = auction::generate(Size::Small);
        let tree = roxmltree::Document::parse(&xml).unwrap();
        for case in cases(Size::Small, &xml, &tree).unwrap() {
            case.check().unwrap();
            let has_substance = (case.twin)().contains(|digit| matches!(digit, '1'..='9'));
            assert!(has_substance, "{} finds nothing", case.name);
        }
    }

    #[test]
    fn a_disagreement_is_shown() {
        let (query, twin) = (Box::new(|| Ok("1 2".into())), Box::new(|| "1 3".into()));
        let error = Case { group: "", name: "sum", query, twin }.check().unwrap_err();
        assert_eq!(error, r#"sum: after 2 characters the query gives "2" and its twin "3""#);
    }
}
