struct Opaque;

fn main() {
    let value = Opaque;
    let _ = xq_macros::xquery! { $value };
    let _ = xq_macros::xquery_as!(Opaque, 1);
}
