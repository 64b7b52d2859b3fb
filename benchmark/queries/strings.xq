(: Labels that are built, sorted, told apart and joined. :)
declare variable $n as xs:integer external;
let $labels :=
  for $i in 1 to $n
  let $label := lower-case(substring("NORTHEASTWEST", $i mod 9 + 1, 4) || "/" || $i * 613 mod 50021)
  order by $label
  return $label
return (count(distinct-values($labels)), string-length(string-join($labels, "; ")), head($labels))
