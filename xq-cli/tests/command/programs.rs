//! A program with one input at most.

use std::fs;
use std::io::Read;
use std::process::Stdio;

use crate::support::{Folder, gzip, utf16};

/// Queries that several tests share. They do not depend on their folder, so each is built once.
const IDENTITY: &str = "run --no-base-uri -e .";
const VARIABLES: &str = "run --no-base-uri variables.xq";

fn with_variables() -> Folder {
    let query = "(:~ Counts up. :)
        declare namespace p = 'urn:p';
        (:~ The last number. :)
        declare variable $n as xs:integer external;
        declare variable $p:more as xs:string* external := ();
        (1 to $n) ! (if (. = 13) then error((), 'unlucky') else .), $p:more";
    Folder::with(&[("variables.xq", query)])
}

#[test]
fn inputs_are_read_by_their_names() {
    let folder = Folder::with(&[("a.txt", "<a>é</a>")]);
    folder.write("b.JSON", utf16("{\"b\": [1]}"));
    folder.write("c.json.gz", gzip("\"c\""));
    folder.write("d.xml.gz", gzip("<d/>"));
    for (input, expected) in [
        ("a.txt", "<a>é</a>\n"),
        ("b.JSON", "{\"b\":[1]}\n"),
        ("c.json.gz", "c\n"),
        ("d.xml.gz", "<d/>\n"),
    ] {
        folder.xqc(&format!("{IDENTITY} {input}")).prints(expected);
    }
    folder.piped(&format!("{IDENTITY} -"), b" [true]").prints("[true()]\n");
    folder.piped(&format!("{IDENTITY} -"), &gzip("<e/>")).prints("<e/>\n");
}

#[test]
fn a_bad_input_is_named_with_its_place() {
    let folder =
        Folder::with(&[("a.xml", "<a>\n<b></a>"), ("b.json", "[1,\n,]"), ("deep.json", "[[[]]]")]);
    folder.write("cut.xml.gz", gzip("<a/>").split_last().unwrap().1);
    let run = |arguments| folder.xqc(&format!("{IDENTITY} {arguments}"));
    run("a.xml").fails(1).says("a.xml: line 2");
    run("b.json").fails(1).says("error[FOJS0001]: b.json: line 2, column 1");
    run("cut.xml.gz").fails(1).says("cannot read cut.xml.gz");
    run("absent.xml").fails(1).says("absent.xml");
    run("deep.json --limit nesting_depth=2").fails(1).says("`nesting_depth` (2)");
    folder.xqc(IDENTITY).fails(1).says("error[XPDY0002]").says("name an input file");
}

#[test]
fn variables_are_listed_coerced_and_checked() {
    let folder = with_variables();
    let run = |arguments| folder.xqc(&format!("{VARIABLES} {arguments}"));
    run("--var n=2 --var p:more=a=b --var Q{urn:p}more=<").prints("1 2 a=b &lt;\n");
    run("--help").shows("Counts up.").shows("$n as xs:integer (required)\n      The last number.");
    run("--var n=two").fails(1).says("two");
    run("--var p:more=a").fails(1).says("--var n=VALUE");
    run("--var m=1").fails(2).says("it has $n, $p:more");
    for arguments in ["--var n", "--repeat 0", "--jobs many", "--limit speed=1", "--colour", "- -"]
    {
        run(arguments).fails(2);
    }
}

#[test]
fn an_output_file_is_replaced_only_on_success() {
    let folder = with_variables();
    folder.xqc(&format!("{VARIABLES} --var n=2 -o out.txt")).prints("");
    let failure = folder.xqc(&format!("{VARIABLES} --var n=13 -o out.txt"));
    failure.fails(1).says("error[FOER0000]: unlucky").says("variables.xq:6:");
    assert_eq!(folder.read("out.txt"), "1 2\n");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
    folder.xqc(&format!("{VARIABLES} --var n=2 -o absent/out.txt")).fails(1).says("absent/out.txt");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    with_variables()
        .xqc(&format!("{VARIABLES} --var n=2 -o /dev/full"))
        .fails(1)
        .says("cannot write /dev/full");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with(&[("a.xml", &format!("<a>{}</a>", "<b/>".repeat(1 << 18)))]);
    for inputs in [&["a.xml"][..], &["a.xml", "a.xml", "a.xml"]] {
        let mut command =
            folder.command(&[&IDENTITY.split(' ').collect::<Vec<_>>(), inputs].concat());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 3]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert!(ended.status.success());
        assert!(!String::from_utf8_lossy(&ended.stderr).contains("error"));
    }
}

#[test]
fn repeat_prints_the_result_once_and_the_times() {
    let outcome = Folder::with(&[]).piped(&format!("{IDENTITY} - --repeat 3"), b"<a/>");
    outcome.prints("<a/>\n").says("parse_ms=0.").says(" query_ms=0.");
}

#[test]
fn declared_output_is_written_exactly() {
    let query = "declare option output:method 'text'; declare option output:encoding 'UTF-16LE';
        declare option output:byte-order-mark 'yes'; 'é<'";
    let folder = Folder::with(&[("text.xq", query)]);
    folder.xqc("run --no-base-uri text.xq -o out").prints("");
    assert_eq!(fs::read(folder.path("out")).unwrap(), utf16("é<"));
}

#[test]
fn a_default_namespace_is_named_when_it_hides_the_result() {
    let run = |xml: &str| Folder::with(&[]).piped("run -e //entry[@id] -", xml.as_bytes());
    run("<feed xmlns='urn:atom'><entry id='1'/></feed>")
        .prints("")
        .says("urn:atom")
        .says("\"##any\"");
    for xml in
        ["<feed xmlns='urn:atom'/>", "<feed xmlns='urn:atom'><entry/><entry xmlns=''/></feed>"]
    {
        assert!(!run(xml).prints("").errors.contains("##any"), "{xml}");
    }
}
