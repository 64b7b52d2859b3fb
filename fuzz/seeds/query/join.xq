0for $p at $i in /site/people/person[@id]
let $bought := //sale[@buyer = $p/@id]
where some $s in $bought satisfies $s/price > 1.5e1
group by $city := $p/city
order by count($p) descending empty least
count $rank
return <city name="{ $city }" rank="{ $rank }">{ sum($bought/price), $p[last()]/.. }</city>
