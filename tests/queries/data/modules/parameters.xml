<?xml version="1.0"?>
<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization">
  <method value="text"/>
  <item-separator value=";"/>
  <use-character-maps>
    <character-map character="{" map-string="(open)"/>
  </use-character-maps>
</serialization-parameters>
