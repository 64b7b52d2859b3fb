<test-set xmlns="http://www.w3.org/2010/09/qt-fots-catalog" name="environments">
  <test-case name="right-shared">
    <environment ref="shelf"/>
    <test>count(//book)</test>
    <result><assert-string-value>2</assert-string-value></result>
  </test-case>
  <test-case name="right-source-variable">
    <environment><source role="$shelf" file="shelf.xml"/></environment>
    <test>$shelf//book[2]</test>
    <result><assert-string-value>B</assert-string-value></result>
  </test-case>
  <test-case name="right-source-uri">
    <environment><source role="." file="shelf.xml" uri="urn:shelf"/></environment>
    <test>doc("urn:shelf") is .</test>
    <result><assert-string-value>true</assert-string-value></result>
  </test-case>
  <test-case name="right-resource">
    <environment><resource file="latin1.text" uri="urn:text" encoding="iso-8859-1"/></environment>
    <test>unparsed-text("urn:text")</test>
    <result><assert-string-value>café</assert-string-value></result>
  </test-case>
  <test-case name="right-collection">
    <environment><collection uri=""><source file="shelf.xml"/></collection></environment>
    <test>count(collection()//book)</test>
    <result><assert-string-value>2</assert-string-value></result>
  </test-case>
  <test-case name="right-collection-of-items">
    <environment><collection uri="urn:c"><query>1, 2</query></collection></environment>
    <test>collection("urn:c")</test>
    <result><assert-string-value>1 2</assert-string-value></result>
  </test-case>
  <test-case name="right-parameter">
    <environment><param name="n" select="2"/></environment>
    <test>$n + 1</test>
    <result><assert-string-value>3</assert-string-value></result>
  </test-case>
  <test-case name="right-declared-parameter">
    <environment><param name="n" select="2" declared="true"/></environment>
    <test>declare variable $n external; $n + 1</test>
    <result><assert-string-value>3</assert-string-value></result>
  </test-case>
  <test-case name="right-context-item">
    <environment><context-item select="'a'"/></environment>
    <test>. || "b"</test>
    <result><assert-string-value>ab</assert-string-value></result>
  </test-case>
  <test-case name="right-namespace">
    <environment><namespace prefix="p" uri="urn:p"/></environment>
    <test>namespace-uri(&lt;p:a/&gt;)</test>
    <result><assert-string-value>urn:p</assert-string-value></result>
  </test-case>
  <test-case name="right-base-uri">
    <environment><static-base-uri uri="urn:base"/></environment>
    <test>static-base-uri()</test>
    <result><assert-string-value>urn:base</assert-string-value></result>
  </test-case>
  <test-case name="right-decimal-format">
    <environment><decimal-format decimal-separator="!"/></environment>
    <test>format-number(1.5, "0!0")</test>
    <result><assert-string-value>1!5</assert-string-value></result>
  </test-case>
  <test-case name="right-collation">
    <environment><collation uri="http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive" default="true"/></environment>
    <test>"a" = "A"</test>
    <result><assert-string-value>true</assert-string-value></result>
  </test-case>
  <test-case name="right-module">
    <module uri="urn:m" file="twice.xqm"/>
    <test>import module namespace m = "urn:m"; m:twice(2)</test>
    <result><assert-string-value>4</assert-string-value></result>
  </test-case>
  <test-case name="right-xpath">
    <dependency type="spec" value="XP40+"/>
    <test>"&amp;amp;"</test>
    <result><assert-string-value>&amp;amp;</assert-string-value></result>
  </test-case>
  <test-case name="right-query-file">
    <test file="answer.xq"/>
    <result><assert-eq>42</assert-eq></result>
  </test-case>
  <test-case name="wrong-unknown-environment">
    <environment ref="nothing"/>
    <test>1 = 1</test>
    <result><assert-true/></result>
  </test-case>
</test-set>
