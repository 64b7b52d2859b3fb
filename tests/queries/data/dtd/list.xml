<!DOCTYPE list SYSTEM "list.dtd">
<list>
  <item id="a"> </item>
</list>
