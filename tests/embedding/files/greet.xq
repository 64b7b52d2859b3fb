import module namespace shout = "urn:example:shout" at "shout.xqm";

declare option output:method "json";
declare variable $first-name as xs:string external;
declare variable $greeting external := "hello";

{ "says": shout:loudly($greeting || " " || $first-name) }
