module namespace even = "urn:even";
import module namespace odd = "urn:odd" at "odd.xqm";

declare variable $even:marker := <even/>;
declare %private variable $secret := 7;
declare record even:range(from as xs:integer, to as xs:integer := 10);

declare function even:test($n as xs:integer) { $n eq 0 or odd:test($n - 1) };
declare function even:reveal() { local:doubled($secret) };
declare %private function local:doubled($n) { 2 * $n };
declare %private function even:hidden() { 0 };
