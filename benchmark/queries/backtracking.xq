(: The orders of 1 to n in which no neighbours are consecutive: short sequences that grow. :)
declare variable $n as xs:integer external;
declare function local:orders($placed as xs:integer*) as xs:integer {
  if (count($placed) = $n) then 1 else sum(
    for $next in 1 to $n
    where not($placed = $next) and not(abs($placed[last()] - $next) = 1)
    return local:orders(($placed, $next))
  )
};
local:orders(())
