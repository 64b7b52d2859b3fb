(: One person, by id. :)
declare variable $id as xs:string external;
/site/people/person[@id = $id]/name/string()
