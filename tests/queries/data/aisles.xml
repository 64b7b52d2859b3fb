<?xml version="1.0"?>
<!DOCTYPE shop [<!ENTITY brand "<b>Acme</b>"><!ATTLIST item stock CDATA "0">]>
<!-- spring -->
<shop xmlns:x="urn:x" xml:lang="en">
  <aisle name="tools" xml:base="tools/">
    <item id="a" kind="hand" stock="3"><name>&brand; saw<!-- c -->, long</name><price>12</price></item>
    <item id="b" kind="power" x:new="yes"><name>drill</name><price>80</price><item id="c" kind="hand"><name>bit</name><price>2</price></item></item>
  </aisle>
  <aisle name="garden" xml:lang="de">
    <item id="d" kind="hand" stock="1"><name>Harke</name><price>9</price></item>
    <x:note>closed</x:note>
  </aisle>
</shop>
