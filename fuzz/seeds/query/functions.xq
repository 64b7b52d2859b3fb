0declare namespace p = "urn:p";
declare record p:point(x as xs:double, y? as xs:integer := 0);
declare variable $n as xs:integer external := 3;
declare function p:down($k, $done := 0) { if ($k le 0) then $done else p:down($k - 1, $done + 1) };
fold-left(1 to $n, {}, fn($m, $k) { map:put($m, $k, p:down(?, 1)($k)) })?*, p:point(1)?x =!> abs(), concat#2
