module namespace m = "urn:m"; declare function m:twice($n) { 2 * $n };
