//! Times reading XML into a tree, beside roxmltree and the tokenizer alone.
//!
//! Run it as `cargo bench -p xq-runtime --bench read_xml -- FILE...`, with absolute paths.

use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{env, fs};

use quick_xml::events::Event;
use xq_runtime::Document;

type Read = fn(String);

const READERS: [(&str, Read); 3] = [
    ("xq", |xml| drop(black_box(Document::parse(xml).expect("well-formed XML")))),
    ("roxmltree", |xml| drop(black_box(roxmltree::Document::parse(&xml).expect("no DTD")))),
    ("quick-xml alone", |xml| {
        let mut tokens = quick_xml::Reader::from_str(&xml);
        while !matches!(black_box(tokens.read_event()), Ok(Event::Eof) | Err(_)) {}
    }),
];

fn main() -> std::io::Result<()> {
    for path in env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let xml = fs::read_to_string(&path)?;
        let mut best = [Duration::MAX; READERS.len()];
        // The readers take turns, so that they share whatever else the machine is doing.
        let begun = Instant::now();
        while begun.elapsed() < Duration::from_secs(5) {
            for ((_, read), best) in READERS.iter().zip(&mut best) {
                let copy = xml.clone();
                let start = Instant::now();
                read(copy);
                *best = start.elapsed().min(*best);
            }
        }
        println!("{path}: {} bytes", xml.len());
        for ((name, _), time) in READERS.iter().zip(best) {
            println!("  {name:16}{time:>10.2?}{:>7.2}x", time.div_duration_f64(best[0]));
        }
    }
    Ok(())
}
