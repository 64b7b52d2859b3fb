<shop>
  <customer id="c1" limit="20"><name>Ada</name><city>Oslo</city></customer>
  <customer id="c2" limit="5.5"><name>Bo</name><city>Rome</city></customer>
  <customer id="c3"><name>Cy</name><city>Oslo</city><city>Lima</city></customer>
  <order id="o1" by="c2"><price>10</price><tag>a</tag><tag>b</tag></order>
  <order id="o2" by="c1"><price>5.5</price><tag>b</tag></order>
  <order id="o3" by="c2"><price>30</price></order>
  <order id="o4" by="c9"><price>1e1</price><tag>c</tag><tag>c</tag></order>
  <order id="o5" by="c1"><price>2</price></order>
  <order id="o6"><price>20</price></order>
  <box n="1"><box n="2"><leaf n="3"/></box><leaf n="4"/></box>
</shop>
