use xq_macros::{xquery, xquery_as};

fn main() {
    let text = "1";
    let _ = xquery! { declare variable $text as xs:integer external; $text };
    let _ = xquery!("declare variable $n as xs:integer external; $n", n = vec![1i64, 2]);
    let _ = xquery!("declare variable $n as xs:integer external; $n", n = Some(1i64));
    let _ = xquery!("declare context value as node() external; .", . = true);
    let _ = xquery_as!(Vec<String>, 1 to 3);
    let _ = xquery_as!(bool, "'yes'");
    let _ = xquery!("declare function local:f($s as xs:string) as xs:integer external; 1", f = |_| true);
}
