(:~ The prices of a catalogue in a currency. :)
declare option output:method "text";
declare option output:item-separator ";";

declare context value as document-node() external;
(:~ An ISO 4217 code. :)
declare variable $currency as xs:string external;
declare variable $max-count as xs:integer external := 10;
declare function local:rate($currency as xs:string) as xs:decimal external;

(//price ! (xs:decimal(.) * local:rate($currency)))[position() le $max-count]
