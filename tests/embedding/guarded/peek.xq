unparsed-text-available("Cargo.toml"),
try { let $[ $first, $second ] := [1] return $second } catch err:FOAY0001 { "2026" }
