<!DOCTYPE a PUBLIC "-//P" "a.dtd" [
<!ELEMENT a (#PCDATA|b)*><!ELEMENT b (c?,(d|e)+)>
<!ENTITY % p "<!ENTITY x 'y&#38;#60;'>">%p;
<!ENTITY e "<b>&x;</b>"><!NOTATION n SYSTEM "n"><!ENTITY u SYSTEM "u" NDATA n>
<!ATTLIST a i ID #IMPLIED k (l|m) "l" xmlns:p CDATA #FIXED "urn:&x;">
]><a i=" j ">&e;</a>
