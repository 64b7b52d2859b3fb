//! Many inputs, and `--lines`.

use crate::support::{Folder, gzip, utf16};

const IDENTITY: &str = "run --no-base-uri -e .";

#[test]
fn results_keep_the_order_of_the_files() {
    let folder = Folder::with(&[]);
    // Earlier files are larger, so later ones tend to finish first.
    let documents: Vec<_> =
        (0..100).map(|n| format!("<a n=\"{n}\">{}</a>\n", "<b/>".repeat(2000 - 20 * n))).collect();
    let names: Vec<_> = (0..100).map(|n| format!("{n}.xml")).collect();
    names.iter().zip(&documents).for_each(|(name, document)| folder.write(name, document));
    for jobs in [1, 4] {
        folder
            .xqc(&format!("{IDENTITY} --jobs {jobs} {}", names.join(" ")))
            .prints(&documents.concat());
    }
}

#[test]
fn a_bad_file_is_named_and_the_others_run() {
    let folder =
        Folder::with(&[("a.xml", "<a/>"), ("bad.xml", "<b>"), ("c.json", "3"), ("out", "old")]);
    let outcome = folder.xqc(&format!("{IDENTITY} a.xml bad.xml absent.xml c.json"));
    outcome.fails(1).says("bad.xml").says("absent.xml").says("2 inputs failed");
    assert_eq!(outcome.output, "<a/>\n3\n");
    folder.xqc(&format!("{IDENTITY} a.xml bad.xml -o out")).fails(1);
    assert_eq!(folder.read("out"), "old");
}

#[test]
fn each_line_gives_one_line() {
    let input = "\u{FEFF}{\"a\": 1}\r\n\r\n<a>x&#10;y</a>\n{oops\n\"\"\nnull\n2";
    for bytes in [input.as_bytes().to_vec(), gzip(input), utf16(input)] {
        let outcome = Folder::with(&[]).piped(&format!("{IDENTITY} --lines"), &bytes);
        outcome.fails(1).says("standard input, line 4");
        assert_eq!(outcome.output, "{\"a\":1}\n<a>x&#xA;y</a>\n\n2\n");
    }
}

#[test]
fn lines_keep_their_order_and_numbers_across_blocks() {
    let lines: String = (1..=50_000).map(|n| format!("[{n}]\n")).collect();
    let folder = Folder::with(&[("many.jsonl", &format!("{lines}[\n"))]);
    let outcome = folder.xqc(&format!("{IDENTITY} --lines --jobs 3 many.jsonl"));
    outcome.fails(1).says("many.jsonl, line 50001");
    assert!(outcome.output == lines);
}
