#!/usr/bin/env python3
"""Measure what extreme inputs cost, and print the tables of docs/limits.md: stress.py XQC

Needs GNU time. It fails if a result is wrong, an error does not name its limit, or a run hangs.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Growth:
    """An input of some size, and a query over it that returns that size."""

    title: str
    size: int
    file: str
    content: Callable[[int], str]
    query: str


@dataclass
class Excess:
    """An input or a query that passes a limit, and the words of the error that name it."""

    title: str
    named: str
    query: str
    file: str = "input.xml"
    content: Callable[[], str] = lambda: "<a/>"


@dataclass
class Run:
    output: str
    errors: str
    status: int
    seconds: float
    megabytes: float


def numbered(pattern: str, count: int) -> str:
    return "".join(pattern.replace("#", str(number)) for number in range(count))


def nested_xml(depth: int) -> str:
    return "<a>" * depth + "</a>" * depth


def nested_json(depth: int) -> str:
    return "[" * depth + "]" * depth


def entities(levels: int, references: int) -> str:
    """A document in which each entity refers to the one before it."""
    later = (f'<!ENTITY e{n + 1} "{f"&e{n};" * references}">' for n in range(levels))
    return f'<!DOCTYPE a [<!ENTITY e0 "text">{"".join(later)}]><a>&e{levels};</a>'


XML_ROUND_TRIP = """
    let $copy := parse-xml(serialize(<copy>{ * }</copy>))/copy/*
    where deep-equal($copy, *)
    return $copy
"""
JSON_ROUND_TRIP = """
    let $copy := parse-json(serialize(., { "method": "json" }))
    where deep-equal($copy, .)
    return $copy
"""
RECURSION = "declare function local:depth($n) { if ($n = 0) then 0 else 1 + local:depth($n - 1) };"

GROWTH = [
    Growth(
        "Nested elements: copy, serialize, parse, compare",
        9_000,
        "input.xml",
        nested_xml,
        f"count(({XML_ROUND_TRIP})/descendant-or-self::a)",
    ),
    Growth(
        "Attributes of one element: the same",
        100_000,
        "input.xml",
        lambda size: "<a" + numbered(' a#="#"', size) + "/>",
        f"count(({XML_ROUND_TRIP})/@*)",
    ),
    Growth(
        "Namespaces of one element: the same",
        100_000,
        "input.xml",
        lambda size: "<a" + numbered(' xmlns:p#="urn:#"', size) + "/>",
        f"count(in-scope-prefixes({XML_ROUND_TRIP})) - 1",
    ),
    Growth(
        "Nested elements with a namespace each: the same",
        9_000,
        "input.xml",
        lambda size: numbered('<a xmlns:p#="urn:#">', size) + "</a>" * size,
        f"count(({XML_ROUND_TRIP})/descendant-or-self::a)",
    ),
    Growth(
        "Nested elements: `//a//a`, `//a/ancestor::a`",
        9_000,
        "input.xml",
        nested_xml,
        "count(//a//a | //a/ancestor::a)",
    ),
    Growth(
        "Siblings: `//b/following-sibling::b`, `//b/preceding::b`",
        100_000,
        "input.xml",
        lambda size: "<a>" + "<b/>" * size + "</a>",
        "count(//b/following-sibling::b | //b/preceding::b)",
    ),
    Growth(
        "Nested JSON arrays: serialize, parse, compare",
        9_000,
        "input.json",
        nested_json,
        f"string-length(serialize({JSON_ROUND_TRIP}, {{ 'method': 'json' }})) idiv 2",
    ),
    Growth(
        "Keys of one JSON object: the same",
        100_000,
        "input.json",
        lambda size: "{" + numbered('"k#":#,', size)[:-1] + "}",
        f"map:size({JSON_ROUND_TRIP})",
    ),
    Growth(
        "Rows of CSV",
        100_000,
        "input.xml",
        lambda size: "<a>" + numbered('#,"a, b",c\n', size) + "</a>",
        "count(csv-to-arrays(a))",
    ),
    Growth(
        "Recursion that is not a tail call",
        100_000,
        "input.xml",
        lambda size: f"<a>{size}</a>",
        RECURSION + "local:depth(xs:integer(a))",
    ),
]

EXCESS = [
    Excess("Entities, 10⁹ copies", "entity_expansion_bytes", ".", content=lambda: entities(9, 10)),
    Excess("Entities, 1,000 deep", "entity_depth", ".", content=lambda: entities(1_000, 1)),
    Excess("XML, 10⁷ deep", "nesting_depth", ".", content=lambda: nested_xml(10**7)),
    Excess("JSON, 10⁷ deep", "nesting_depth", "?*", "input.json", lambda: nested_json(10**7)),
    Excess("HTML, 10⁶ deep", "html_depth", "parse-html(string-join(replicate('<div>', 1000000)))"),
    Excess("Recursion without end", "recursion_bytes", RECURSION + "local:depth(-1)"),
    Excess(
        "A regular expression that backtracks",
        "regex_backtracking",
        r"matches(string-join(replicate('a', 100)) || '!', '^(a*)*(a*)*\1\2$')",
    ),
]


def run(command: list[str], folder: Path) -> Run:
    peak = folder / "peak"
    start = time.perf_counter()
    done = subprocess.run(
        ["time", "--quiet", "--format=%M", f"--output={peak}", "timeout", "30", *command],
        capture_output=True,
        text=True,
        check=False,
    )
    seconds = time.perf_counter() - start
    return Run(done.stdout, done.stderr, done.returncode, seconds, int(peak.read_text()) / 1024)


def build(xqc: str, query: str, folder: Path) -> str:
    program = str(folder / "program")
    subprocess.run([xqc, "build", "-e", query, "-o", program], check=True)
    return program


def growth_row(xqc: str, case: Growth, folder: Path) -> str:
    program, runs = build(xqc, case.query, folder), []
    for size in (case.size, 10 * case.size):
        (folder / case.file).write_text(case.content(size))
        tries = [run([program, str(folder / case.file)], folder) for _ in range(3)]
        best = min(tries, key=lambda each: each.seconds)
        if best.output.strip() != str(size):
            sys.exit(f"{case.title}: expected {size}, got {best}")
        runs.append(f"{best.seconds * 1000:,.0f} ms, {best.megabytes:.0f} MB")
    return f"| {case.title} | {case.size:,} | {runs[0]} | {runs[1]} |"


def refusal_row(title: str, named: str, refused: Run) -> str:
    if refused.status != 1 or named not in refused.errors:
        sys.exit(f"{title}: expected `{named}`, got {refused}")
    return f"| {title} | {refused.seconds:.2f} s | {refused.megabytes:.0f} MB |"


def excess_rows(xqc: str, folder: Path) -> list[str]:
    rows = []
    for case in EXCESS:
        (folder / case.file).write_text(case.content())
        refused = run([build(xqc, case.query, folder), str(folder / case.file)], folder)
        rows.append(refusal_row(case.title, case.named, refused))

    large = folder / "large.json"
    with large.open("wb") as file:
        file.truncate(3 << 30)
    refused = run([build(xqc, "?*", folder), str(large)], folder)
    rows.append(refusal_row("A file of 3 GiB", "document_bytes", refused))

    query = folder / "deep.xq"
    query.write_text("(" * 10**6 + ")" * 10**6)
    refused = run([xqc, "check", str(query)], folder)
    return [*rows, refusal_row("A query, 10⁶ deep", "500", refused)]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        xqc, folder = sys.argv[1], Path(name)
        print("| Input and work | Size | At that size | At ten times the size |\n|---|--:|--:|--:|")
        for case in GROWTH:
            print(growth_row(xqc, case, folder), flush=True)
        print("\n| Past a limit | Time to the error | Peak memory |\n|---|--:|--:|")
        print("\n".join(excess_rows(xqc, folder)))


if __name__ == "__main__":
    main()
