(: How many sales each person could afford: a join on an inequality. :)
for $person in /site/people/person
let $affordable :=
  for $price in /site/sales/sale/price
  where $person/profile/@income > 100 * $price
  return $price
return count($affordable)
