(: How often each remainder of a square occurs: a map that is updated in a fold. :)
declare variable $n as xs:integer external;
let $tally := fold-left(1 to $n, {}, fn($tally, $i) {
  let $remainder := $i * $i mod 200003
  return map:put($tally, $remainder, ($tally($remainder) otherwise 0) + 1)
})
return (map:size($tally), max($tally?*))
