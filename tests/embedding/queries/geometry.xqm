module namespace g = "urn:example:geometry";

import module namespace shapes = "urn:example:shapes";

(:~
 : Moves each point.
 : @param $by the distance on both axes
 : @return the points in their order
 :)
declare function g:shift($points as shapes:point*, $by as xs:double := 1) as shapes:point* {
  $points ! shapes:point(?x + $by, ?y + $by)
};

declare function g:label($words as xs:string*) as xs:string { string-join($words, " ") };

declare function g:label($words as xs:string*, $style as shapes:line-style) as xs:string {
  g:label($words) || g:mark($style)
};

declare function g:nextDay($day as xs:date) as xs:date { $day + xs:dayTimeDuration("P1D") };

declare function g:match($in as element(), $small as xs:unsignedByte?) as element()* {
  $in/*[position() le ($small otherwise 1)]
};

declare function g:untyped($value) { reverse($value) };

declare %private function g:mark($style) { " (" || $style || ")" };
