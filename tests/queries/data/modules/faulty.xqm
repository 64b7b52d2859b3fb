module namespace faulty = "urn:faulty";

declare context value := 1;
declare variable $outside := 1;
declare option output:indent "yes";
