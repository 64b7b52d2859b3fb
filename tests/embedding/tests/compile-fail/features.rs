fn main() {
    let _ = xq_macros::xquery! { hash("text") };
}
