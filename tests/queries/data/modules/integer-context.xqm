module namespace context = "urn:context";

declare context value as xs:integer external;
