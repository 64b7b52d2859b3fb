(:~ The rules by which invoices are priced and checked. :)
module namespace rules = "urn:example:invoice-rules";

(:~ The class of goods that decides the rate of tax. :)
declare type rules:tax-class as enum("standard", "reduced", "exempt");

(:~ One line of an invoice. :)
declare record rules:line(
  description as xs:string,
  quantity as xs:integer,
  unit-price as xs:decimal,
  tax-class as rules:tax-class
);

(:~ What an invoice comes to. :)
declare record rules:totals(net as xs:decimal, tax as xs:decimal, gross as xs:decimal);

declare %private variable $rules:rates := { "standard": 0.20, "reduced": 0.05, "exempt": 0 };

(:~
 : Prices an invoice. Tax is rounded to the cent once for each class.
 : @param $discount the share that is taken off every line
 :)
declare function rules:price($lines as rules:line*, $discount as xs:decimal := 0) as rules:totals {
  let $classes :=
    for $line in $lines
    group by $class := $line?tax-class
    let $net := round(sum($line ! (?quantity * ?unit-price)) * (1 - $discount), 2)
    return { "net": $net, "tax": round($net * $rules:rates($class), 2) }
  let $net := sum($classes?net), $tax := sum($classes?tax)
  return rules:totals($net, $tax, $net + $tax)
};

(:~ What is wrong with the lines, if anything. :)
declare function rules:problems($lines as rules:line*) as xs:string* {
  for $line at $number in $lines
  return (
    if ($line?quantity le 0) { `line { $number }: the quantity must be positive` },
    if (not(normalize-space($line?description))) { `line { $number }: the description is empty` }
  )
};

(:~ The day on which an invoice is due. :)
declare function rules:due-date($issued as xs:date, $days as xs:integer := 30) as xs:date {
  $issued + $days * xs:dayTimeDuration("P1D")
};
