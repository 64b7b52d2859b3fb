(: Interest less a fee, rounded to cents: exact arithmetic. :)
declare variable $n as xs:integer external;
sum(for $account in 1 to $n
    let $balance := ($account mod 1013) * 12.75
    return round-half-to-even($balance * 1.0325 - $balance * 0.004, 2))
