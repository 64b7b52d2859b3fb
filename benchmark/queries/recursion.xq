(: A binomial coefficient by Pascal's rule: calls of a typed function. :)
declare variable $n as xs:integer external;
declare function local:choose($all as xs:integer, $taken as xs:integer) as xs:integer {
  if ($taken = 0 or $taken = $all) then 1
  else local:choose($all - 1, $taken - 1) + local:choose($all - 1, $taken)
};
local:choose($n, $n idiv 2)
