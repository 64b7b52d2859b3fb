let $( $first, $rest ) := (1, 2, 3)
return (unparsed-text-available("Cargo.toml"), $rest)
