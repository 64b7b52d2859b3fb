(: How much each person bought: a join on equal keys. :)
for $person in /site/people/person
let $bought := /site/sales/sale[buyer/@person = $person/@id]
return <buyer name="{ $person/name }">{ count($bought) }</buyer>
