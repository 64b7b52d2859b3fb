(: A new document, with copies of mixed content. :)
<catalog>{
  for $item in /site/items/item
  return <entry code="{ $item/@id }"><title>{ $item/name/text() }</title>{ $item/description }</entry>
}</catalog>
