<catalog>
  <product sku="spade" price="24.50" stock="12"><name>Border spade</name></product>
  <product sku="rake" price="15.00" stock="0"><name>Soil rake</name></product>
  <product sku="twine" price="1.20" stock="340"><name>Jute twine</name></product>
</catalog>
