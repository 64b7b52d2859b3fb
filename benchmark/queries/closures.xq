(: A pipeline of functions that other functions make. :)
declare variable $n as xs:integer external;
declare function local:affine($factor, $offset) { fn($x) { ($x * $factor + $offset) mod 4093 } };
declare function local:twice($f) { fn($x) { $f($f($x)) } };
(1 to $n)
=> for-each(local:twice(local:affine(5, 7)))
=> filter(fn($x) { $x mod 3 != 0 })
=> fold-left(0, fn($total, $x) { $total + $x })
