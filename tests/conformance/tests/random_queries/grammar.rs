//! Templates of queries that raise an error only where they guard against it or catch it.
//!
//! Between backticks, `SORT` is any expression of that sort, `$` is a new variable, `0` is the
//! template's first variable, and `0:SORT` brings that variable into scope with a sort.

pub type Templates = &'static [&'static str];

/// The leaves and the other templates of a sort.
pub fn productions(sort: &str) -> (Templates, Templates) {
    match sort {
        "NAME" => (&["a", "b", "c", "*", "*", "(a|b)"], &[]),
        "AXIS" => (AXES, &[]),
        "RELATION" => (&["=", "=", "=", "!=", "<", "<=", ">", ">="], &[]),
        "INTEGER" => (&["0", "1", "2", "3", "-1", "xs:byte(2)"], INTEGER),
        "NUMBER" => (&["1.5", "2e0", "`INTEGER`", "xs:float(2)"], NUMBER),
        "NUMBERS" => (&["1 to 6", "", "3, 1, 2, 1.0, 2e0, 5", "$json?*?n"], NUMBERS),
        "STRING" => (&["'x'", "'y'", "''", "'a string too long to be inline'"], STRING),
        "STRINGS" => (&["'x', 'z', 'y', 'x', 'w'", "$json?*?k", "`NODES`/@k"], STRINGS),
        "BOOLEAN" => (&["true()", "`INTEGER` > 1"], BOOLEAN),
        "NODE" => (&["$open/r", "$typed/r/a[1]", "($open//a)[2]"], NODE),
        "NODES" => (&["$open//b", "$typed/r//*", "$open/r/*", "$typed//a", "`NODE`/*"], NODES),
        "MAP" => (&["{}", "{ 1: 2, 2: 3 }"], MAP),
        _ => (&["`NUMBERS`", "`STRINGS`", "`NODES`"], ITEMS),
    }
}

const AXES: Templates = &[
    "child",
    "child",
    "descendant",
    "descendant-or-self",
    "self",
    "following-sibling",
    "preceding-sibling",
    "following",
    "preceding",
    "ancestor",
    "following-or-self",
    "preceding-sibling-or-self",
];

const INTEGER: Templates = &[
    "(`INTEGER` + `INTEGER` * `INTEGER`) mod 7",
    "count(`ITEMS`)",
    "count(`NODES`)",
    "string-length(`STRING`) mod 5",
    "if (`BOOLEAN`) then `INTEGER` else `INTEGER`",
    "let `$` := `INTEGER` `0:INTEGER` return if (`0` = 0) then 0 else `INTEGER` idiv `0`",
    "let `$` := `INTEGER` return try { 6 idiv `0` } catch err:FOAR0001 { `INTEGER` }",
    "local:add(`INTEGER` mod 4, `INTEGER`) mod 9",
    "local:twice(`INTEGER`, fn(`$`) { `0:INTEGER` `INTEGER` mod 9 })",
    "fold-left(`NODES`, `INTEGER`, fn(`$`, `$`) { `0:INTEGER` `1:NODE` `INTEGER` mod 9 })",
    "(`NODE`/@n ! xs:integer(.), 0)[1]",
    "map:size(`MAP`)",
];

const NUMBER: Templates = &[
    "`INTEGER`",
    "`NUMBER` - `NUMBER`",
    "`NUMBER` * `INTEGER` mod 8",
    "sum(`NUMBERS`)",
    "sum(`NODES`/@n)",
    "max(`NUMBERS`) otherwise `NUMBER`",
    "abs(-`NUMBER`)",
    "(`NUMBERS`, 1)[last()]",
    "`MAP`(`INTEGER`) otherwise 0",
];

const NUMBERS: Templates = &[
    "`NUMBER`, `NUMBERS`",
    "`INTEGER` mod 3 to `INTEGER` mod 6",
    "`NODES`/@n ! number()",
    "`NUMBERS`[`INTEGER`]",
    "`NUMBERS`[position() `RELATION` `INTEGER`]",
    "`NUMBERS`[. `RELATION` `NUMBER`]",
    "for `$` at `$` in `NUMBERS` `0:NUMBER` `1:INTEGER` where `BOOLEAN` return `NUMBER`",
    "for `$` in `NUMBERS` `0:NUMBER` for `$` in `NUMBERS` where `0` `RELATION` `1` return `1`",
    "for `$` in `NODES` `0:NODE` return count(`NODES`[@n `RELATION` number(`0`/@n)])",
    "for `$` in `NODES` group by `$` := string(`0`/@k) return (count(`0`), sum(`0`/@n))",
    "for `$` in `NUMBERS` group by `$` := `0` > 1 where `BOOLEAN` return max(`0`)",
    "for tumbling window `$` in `NUMBERS` start `$` when `1` > `NUMBER` `0:NUMBERS` return `NUMBER`",
    "for-each(`NUMBERS`, fn(`$`, `$`) { `0:NUMBER` `1:INTEGER` `NUMBER` })",
    "fold-left(1 to 3, `NUMBERS`, fn(`$`, `$`) { `0:NUMBERS` `0`, `NUMBER` })",
    "local:repeat(`INTEGER` mod 3, `NUMBERS`)",
    "`MAP`?*",
];

const STRING: Templates = &[
    "`STRING` || `INTEGER`",
    "fold-right(1 to 3, `STRING`, fn(`$`, `$`) { `0:INTEGER` `1:STRING` `1` || `STRING` })",
    "string(`NODE`/@k)",
    "name(`NODE`)",
    "string(`NODE`)",
    "substring(string-join(`STRINGS`, '-'), 1, 30)",
    "if (`BOOLEAN`) then `STRING` else `STRING`",
    "switch (`INTEGER`) case 1 return `STRING` case 2 return 'y' default return `STRING`",
];

const STRINGS: Templates = &[
    "`STRING`, `STRINGS`",
    "data(`NODES`/@k)",
    "`NODES`/text() ! string()",
    "distinct-values(`STRINGS`)",
    "for `$` in `NODES` `0:NODE` order by `STRING` descending return `STRING`",
    "for `$` in `STRINGS` for `$` in $json?* where `1`?k = `0` return `1`?k || `1`?n",
    "filter(`STRINGS`, fn(`$`) { `0` = `STRINGS` })",
    "$json/*[n `RELATION` `NUMBER`]/k ! string()",
];

const BOOLEAN: Templates = &[
    "`NUMBER` `RELATION` `NUMBER`",
    "`NUMBERS` `RELATION` `NUMBERS`",
    "`STRINGS` `RELATION` `STRING`",
    "`NODE`/@k = `NODES`/@k",
    "`NODE`/b `RELATION` `NUMBER`",
    "`BOOLEAN` and `BOOLEAN`",
    "`BOOLEAN` or not(`BOOLEAN`)",
    "exists(`ITEMS`)",
    "`ITEMS` instance of xs:decimal*",
    "some `$` in `NODES` `0:NODE` satisfies `BOOLEAN`",
    "every `$` in `NUMBERS` `0:NUMBER` satisfies `BOOLEAN`",
];

const NODE: Templates = &["(`NODES`, $open/r)[1]", "if (`BOOLEAN`) then `NODE` else `NODE`"];

const NODES: Templates = &[
    "`NODES`/`AXIS`::`NAME`",
    "`NODE`/`AXIS`::`NAME`",
    "`NODES`//`NAME`",
    "`NODES`/ancestor-or-self::*",
    "`NODES`/`AXIS`::`NAME`[`INTEGER`]",
    "`NODES`/`AXIS`::`NAME`[`BOOLEAN`]",
    "`NODES`//`NAME`[last()]",
    "`NODES`//b[@k = `STRING`]",
    "`NODES`/`NAME`[@k = `NODE`/@k][`BOOLEAN`]",
    "`NODE`//`NAME`[@k = /r/*/@k]",
    "`NODES`[@n `RELATION` //c/@n]",
    "`NODES`[let `$` := . `0:NODE` return `BOOLEAN`]",
    "`NODE`/b | `NODE`/self::*[false()]",
    "for `$` in `NODES` `0:NODE` for `$` in `NODES` where `1`/@k `RELATION` `0`/@k return `1`",
    "let `$` := `NODES` `0:NODES` return `NODES`",
];

const MAP: Templates = &[
    "map:put(`MAP`, `INTEGER`, `NUMBER`)",
    "let `$` := `MAP` `0:MAP` return map:put(`0`, `INTEGER`, `NUMBER`)",
    "fold-left(1 to 3, `MAP`, fn(`$`, `$`) { `0:MAP` `1:INTEGER` map:put(`0`, `INTEGER`, `NUMBER`) })",
    "if (`BOOLEAN`) then `MAP` else map:remove(`MAP`, 1)",
];

const ITEMS: Templates = &[
    "`NUMBERS`",
    "`STRINGS`",
    "`NODES`",
    "`ITEMS`, `BOOLEAN`, `MAP`?1",
    "<e a='{ `STRINGS` }'>{ `ITEMS` ! (if (. instance of attribute()) then 0 else .) }t{ `NUMBER` }</e>",
    "local:wrap(`INTEGER` mod 3, `NODES`)",
    "for `$` in `NODES` `0:NODE` let `$` := `NUMBERS` `1:NUMBERS` where `BOOLEAN` return `ITEMS`",
    "for `$` allowing empty at `$` in `NUMBERS` `0:NUMBERS` `1:INTEGER` return `ITEMS`",
    "for `$` in `NUMBERS` `0:NUMBER` let `$` := `STRING` order by `0` count `$` `1:STRING` `2:INTEGER` while `BOOLEAN` return `ITEMS`",
    "let `$` := fn(`$`) { `1:INTEGER` `NUMBERS` } return (`0`(1), (`0`, `0`)[2](2))",
    "typeswitch (`ITEMS`) case `$` as xs:integer+ return sum(`0`) case `$` as element() `1:NODE` return `ITEMS` default return 0",
];
