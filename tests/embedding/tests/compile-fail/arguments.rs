use xq_macros::{xquery, xquery_as};

fn main() {
    let _ = xquery! { 1 + $undefined };
    let _ = xquery!("$a", a = 1, b = 2);
    let _ = xquery!("$a", a = 1, a = 2);
    let _ = xquery!("$a", a);
    let _ = xquery_as!(i64, "1", => std::io::stdout());
    let _ = xquery!("module namespace m = 'urn:m';");
}
