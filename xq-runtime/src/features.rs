//! A macro for each Cargo feature, which stops the build of a query that needs it if it is off.

macro_rules! features {
    ($($feature:literal $name:ident $exported:ident,)*) => {$(
        #[cfg(feature = $feature)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported {
            () => {};
        }

        #[cfg(not(feature = $feature))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported {
            () => {
                ::core::compile_error!(::core::concat!(
                    "this query needs the feature `", $feature, "` of xq-runtime: add `features = [\"",
                    $feature, "\"]` to that dependency",
                ));
            };
        }

        pub use $exported as $name;
    )*};
}

features! {
    "collation" collation __collation,
    "encodings" encodings __encodings,
    "hash" hash __hash,
    "html" html __html,
    "ixml" ixml __ixml,
    "regex" regex __regex,
    "time-zones" time_zones __time_zones,
    "unicode" unicode __unicode,
}
