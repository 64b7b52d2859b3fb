<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>Notes from the allotment</title>
  <id>urn:example:allotment</id>
  <updated>2026-05-02T08:15:00Z</updated>
  <author><name>The allotment society</name></author>
  <entry>
    <title>Frost &amp; what survived it</title>
    <id>urn:example:allotment:1</id>
    <link href="https://example.org/frost"/>
    <updated>2026-04-11T19:00:00+02:00</updated>
    <category term="weather"/>
    <summary>Nights below 0 °C took the beans and spared the peas.</summary>
  </entry>
  <entry>
    <title>Sowing in May</title>
    <id>urn:example:allotment:2</id>
    <link rel="edit" href="https://example.org/edit/2"/>
    <link rel="alternate" href="https://example.org/may"/>
    <updated>2026-05-02T08:15:00Z</updated>
    <category term="sowing"/>
    <category term="beans"/>
    <summary>Wait for soil that is &gt; 12 °C.</summary>
  </entry>
</feed>
