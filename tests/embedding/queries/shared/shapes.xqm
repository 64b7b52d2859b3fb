(:~ Types that other modules use. :)
module namespace shapes = "urn:example:shapes";

(:~ How a shape is drawn. :)
declare type shapes:line-style as enum("solid", "dash-dot", "3d", "");

declare record shapes:point(x as xs:double, y as xs:double);

(:~
 : A list of points.
 :
 :     an indented line, which is no doctest
 :)
declare record shapes:path(
  at as shapes:point,
  type as shapes:line-style,
  tags as xs:string*,
  drawn? as xs:date,
  next? as shapes:path
);

declare function shapes:length($path as shapes:path?) as xs:integer {
  if ($path instance of map(*)) then 1 + shapes:length($path?next) else 0
};

declare function shapes:copy($path as shapes:path) as shapes:path { $path };

declare function shapes:year($path as shapes:path) as xs:integer? { year-from-date($path?drawn) };
