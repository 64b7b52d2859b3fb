declare variable $name as xs:string external;

<p>Hello, {$name}!</p>
