//! Templates of queries over a context document, and of such documents. See `grammar` for the form.

use crate::grammar::Templates;

pub fn productions(sort: &str) -> (Templates, Templates) {
    match sort {
        "ELEMENT" => (&["<a/>", "<b k='x'>1</b>", "<c k='y'>2</c>", "<a k='y'>3</a>"], ELEMENT),
        "CONTENT" => (&["`ELEMENT`", "t", "<!--c-->", "`ELEMENT`u`ELEMENT`"], &[]),
        "NAME" => (&["a", "a", "b", "b", "c", "*", "(a|b)", "*:c"], &[]),
        "SLASH" => (&["/", "/", "//"], &[]),
        "FILTER" => (
            &["", "", "", "", "[@k = 'x']", "[1]", "[last()]", "[b]", "[not(c)]", "[. = '1']"],
            &[],
        ),
        "STEP" => (&["`SLASH``NAME``FILTER`"], &[]),
        "TAIL" => (TAIL, &[]),
        "PATH" => (
            &["/r`STEP`", "/r`STEP``STEP`", "//`NAME``FILTER`", "/*`STEP``TAIL`", "//`NAME``TAIL`"],
            &[],
        ),
        "VALUE" => (VALUE, &[]),
        "ITEMS" => (&["`PATH`"], ITEMS),
        _ => (&["`ITEMS`"], QUERY),
    }
}

const ELEMENT: Templates = &[
    "<a>`CONTENT``CONTENT``CONTENT`</a>",
    "<a k='x'>`CONTENT``CONTENT`</a>",
    "<b>`CONTENT``CONTENT``CONTENT`</b>",
    "<b k='y' xml:lang='de'>`CONTENT``CONTENT`</b>",
    "<c k='x'>`CONTENT``CONTENT`</c>",
    "<p:c xmlns:p='urn:p' p:k='x'>`CONTENT``CONTENT`</p:c>",
];

const TAIL: Templates = &[
    "`STEP`",
    "`STEP``STEP`",
    "`SLASH`text()",
    "`SLASH`node()",
    "/comment()",
    "/..",
    "`SLASH`@k/..",
    "/ancestor::b",
    "/self::a",
    "/descendant-or-self::b",
    "/following-sibling::`NAME`[1]",
    "/preceding-sibling::node()",
    "/preceding::c",
];

/// What to make of the context item.
const VALUE: Templates = &[
    ".",
    "name()",
    "string()",
    "string(@k)",
    "lang('de')",
    "has-children()",
    "count(.`TAIL`)",
    ".`TAIL`",
    "<v n='{ name() }'>{ .`TAIL` }</v>",
    "[.`STEP`]?* ! name()",
    "if (@k = 'x') then name(..) else string-join(text())",
    "string-join(.//@k)",
];

const ITEMS: Templates = &[
    "`PATH` ! (`VALUE`)",
    "`PATH`/(`VALUE`) ! string()",
    "`PATH`/<e/>",
    "for `$` in `PATH` return `0``TAIL`",
    "for `$` in `PATH`, `$` in `0``STEP` return `1` ! (`VALUE`)",
    "for `$` in `PATH` where `0``TAIL` return `0` ! (`VALUE`)",
    "for `$` at `$` in `PATH` return (`1`, `0` ! (`VALUE`))",
    "for `$` in `PATH` count `$` while `1` < 5 return `0` ! (`VALUE`)",
    "for `$` in `PATH` order by string(`0`/@k) return `0` ! (`VALUE`)",
    "for `$` in `PATH` group by `$` := name(`0`) return (`1`, count(`0`), count(`0`/*))",
    "let `$` := `PATH` return `0``TAIL`",
    "let `$` := `PATH` return (count(`0`), exists(`0``TAIL`))",
    "(`PATH`)[2]",
    "`PATH` | `PATH`",
];

const QUERY: Templates = &[
    "`ITEMS`",
    "`ITEMS`",
    "count(`ITEMS`)",
    "sum((`ITEMS`) ! string-length(string()))",
    "<w>{ `ITEMS` }</w>",
    "<w k='1'>x{ 0 }<i>{ `ITEMS` }{ 9 }</i><j/></w>",
    "(0, `ITEMS`, 9)",
    "<w n='{ count(`PATH`) }'>{ max(`PATH` ! count(*)) }</w>",
];
