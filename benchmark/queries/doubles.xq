(: The escape times of a Julia set: floating-point arithmetic. :)
declare variable $n as xs:integer external;
declare function local:orbit($x as xs:double, $y as xs:double, $turn as xs:integer) as xs:integer {
  if ($turn = 250 or $x * $x + $y * $y > 4e0) then $turn
  else local:orbit($x * $x - $y * $y - 0.8e0, 2e0 * $x * $y + 0.156e0, $turn + 1)
};
sum(for $row in 1 to $n, $column in 1 to $n
    return local:orbit(3e0 * $column div $n - 1.5e0, 2e0 * $row div $n - 1e0, 0))
