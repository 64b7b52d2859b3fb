use xq_macros::xquery;

fn main() {
    // FLWOR
    let _ = xquery! { for key $k value $k in {} return $k };
    let _ = xquery! { for tumbling window $w in 1 to 3 start $w when true() return $w };
    let _ = xquery! { for $x in 1 to 3 group by $y return $x };
    let _ = xquery! { for $x in 1 to 3 order by $x collation "urn:none" return $x };
    // Maps and records
    let _ = xquery! { { a:b } };
    let _ = xquery! { {} instance of record(a, a) };
    // Function items
    let _ = xquery! { fn($a, $a) { $a } };
    let _ = xquery! { %private fn() { 1 } };
    let _ = xquery! { %method fn { . } };
    let _ = xquery! { substring("abc", strat := 2), count #2 };
    let _ = xquery! { declare function local:f($a := 1, $b) { $a }; 1 };
    // Constructors
    let _ = xquery! { <a b="1" b="2"/> };
    let _ = xquery! { <a></b> };
    let _ = xquery! { <a xmlns:p="{1}"/> };
    let _ = xquery! { <a xmlns:p="urn:a" xmlns:p="urn:b"/> };
    let _ = xquery! { <a xmlns:xml="urn:a"/> };
    let _ = xquery! { element "not a name" {} };
}
