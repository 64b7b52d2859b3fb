<!DOCTYPE staff [
  <!ATTLIST person key ID #IMPLIED reports IDREFS #IMPLIED>
]>
<staff xml:lang="en-GB">
  <person key="ann" reports="bob cy"/>
  <person key="bob" reports="cy" xml:lang="de"/>
  <person xml:id="cy"/>
</staff>
