xquery version "4.0-2026";
module namespace odd = "urn:odd";
import module namespace even = "urn:even" at "even.xqm";

declare %private variable $secret := 9;

declare function odd:test($n as xs:integer) { $n ne 0 and even:test($n - 1) };
declare function odd:marker() { $even:marker };
declare function odd:rest() { let $( $first, $rest ) := (1, 2, 3) return $rest };
