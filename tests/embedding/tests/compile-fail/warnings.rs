#![deny(warnings)]

fn main() {
    let _ = xq_macros::xquery! { matches("a", "[a") };
}
