use xq_macros::{xpath, xquery, xquery_file};

macro_rules! count_to {
    ($last:literal) => {
        xquery! { 1 to $last }
    };
}

fn main() {
    let _ = xquery!(
        r#"for $n in 1 to 3
           return lenght($n)"#
    );
    let _ = xquery! {
        <a/>//book[lenght(.) > 1]
    };
    let _ = xpath!("<a/>");
    let _ = xquery_file!("/absent.xq");
    let _ = count_to!(3);
}
