use xq_macros::xquery;

fn main() {
    let _ = xquery! { for $x at $x in 1 to 3 return $x };
    let _ = xquery! { for $x in 1 to 3 retrun $x };
    let _ = xquery! { declare variable $local:total := 1; $local:totl };
    let _ = xquery! { string-lenght("a"), count(1, 2) };
    let _ = xquery! { mat:pi() };
    let _ = xquery! { 1 + "a" };
}
