0for tumbling window $w in (1, 2.5, "é") start $s at $i end when $i mod 2 = 0
return try {
  typeswitch ($s) case $t as xs:string | xs:anyURI return `a{ $t }` default return switch ($i) { case 1 return [$w] default return () }
} catch err:* { element e { attribute a { $err:code }, text { $w castable as xs:date? } } }
