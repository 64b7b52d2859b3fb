//! A program that streams its input.

use crate::support::{Folder, gzip};

const RUN: &str = "run --no-base-uri copy.xq";
const RECORDS: usize = 20_000;

fn folder() -> Folder {
    Folder::with(&[("copy.xq", "<out>{ /log/entry[@id] }</out>")])
}

fn entries() -> String {
    (0..RECORDS).map(|id| format!("<entry id=\"{id}\">text</entry>")).collect()
}

#[test]
fn a_stream_may_be_larger_than_the_limit_on_documents() {
    let (folder, log) = (folder(), format!("<log>{}</log>", entries()));
    folder.xqc("explain copy.xq").shows("streams: yes, holding one /log/entry at a time");
    folder.write("log.xml", &log);
    folder.write("log.xml.gz", gzip(&log));
    let limited = format!("{RUN} --limit document_bytes=200000");
    for input in ["log.xml", "log.xml.gz"] {
        folder.xqc(&format!("{limited} {input}")).prints(&format!("<out>{}</out>\n", entries()));
    }
    folder.xqc(&format!("{limited} log.xml --repeat 1")).fails(1).says("`document_bytes`");
}

#[test]
fn a_truncated_stream_fails_after_its_first_results() {
    let folder = folder();
    folder.write("cut.xml", format!("<log>{}<entry", entries()));
    folder
        .xqc(&format!("{RUN} cut.xml"))
        .fails(1)
        .says("cut.xml: line 1")
        .shows("<out><entry id=\"0\">");
    folder.piped(&format!("{RUN} -"), b"<log><skipped>").fails(1).says("ends before `</skipped>`");
}

#[test]
fn json_is_loaded_as_usual() {
    folder().piped(&format!("{RUN} -"), b" {\"log\": 1}").prints("<out/>\n");
}
