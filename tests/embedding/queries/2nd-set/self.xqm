(:~ Names and comments that could break Rust: */ " \ } /* :)
module namespace o = "urn:example:odd";

declare type o:self as enum("self", "a b", "a-b", "\");
declare record o:option(type as o:self, string as xs:string?, node as node()?, "two words" as map(*)?);

declare variable $o:step as xs:integer external := 1;
declare function o:arguments($n as xs:integer) as xs:integer external;

declare function o:fn($crate as xs:integer, $step as xs:integer := $o:step * 10) as xs:integer {
  o:arguments($crate) + $step + $o:step
};

declare function o:result() as o:option { o:option("\", (), <a/>, {}) };
