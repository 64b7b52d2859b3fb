(: The steps of Euclid's algorithm: tail calls of a function without types. :)
declare variable $n as xs:integer external;
declare function local:steps($a, $b, $taken) {
  if ($b = 0) then $taken else local:steps($b, $a mod $b, $taken + 1)
};
sum((1 to $n) ! local:steps(832040, ., 0))
