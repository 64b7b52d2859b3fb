module namespace shout = "urn:example:shout";

declare function shout:loudly($text as xs:string) { upper-case($text) || "!" };
