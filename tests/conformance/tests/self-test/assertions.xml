<test-set xmlns="http://www.w3.org/2010/09/qt-fots-catalog" name="assertions">
  <test-case name="right-assert">
    <test>1, 2</test>
    <result><assert>$result[2] = 2</assert></result>
  </test-case>
  <test-case name="wrong-assert">
    <test>1, 2</test>
    <result><assert>$result[2] = 1</assert></result>
  </test-case>
  <test-case name="right-eq">
    <test>1 + 1</test>
    <result><assert-eq>2.0</assert-eq></result>
  </test-case>
  <test-case name="wrong-eq">
    <test>1 + 1</test>
    <result><assert-eq>3</assert-eq></result>
  </test-case>
  <test-case name="wrong-eq-of-two">
    <test>2, 2</test>
    <result><assert-eq>2</assert-eq></result>
  </test-case>
  <test-case name="wrong-eq-of-a-string">
    <test>"2"</test>
    <result><assert-eq>2</assert-eq></result>
  </test-case>
  <test-case name="right-deep-eq">
    <test>1, [2]</test>
    <result><assert-deep-eq>1, [2]</assert-deep-eq></result>
  </test-case>
  <test-case name="wrong-deep-eq">
    <test>1, [2]</test>
    <result><assert-deep-eq>1, 2</assert-deep-eq></result>
  </test-case>
  <test-case name="right-permutation">
    <test>1, 2, 2</test>
    <result><assert-permutation>2, 1, 2</assert-permutation></result>
  </test-case>
  <test-case name="wrong-permutation">
    <test>1, 2, 2</test>
    <result><assert-permutation>2, 1, 1</assert-permutation></result>
  </test-case>
  <test-case name="right-type">
    <test>1, 2</test>
    <result><assert-type>xs:integer+</assert-type></result>
  </test-case>
  <test-case name="wrong-type">
    <test>1, 2</test>
    <result><assert-type>xs:integer</assert-type></result>
  </test-case>
  <test-case name="right-count">
    <test>1 to 3</test>
    <result><assert-count>3</assert-count></result>
  </test-case>
  <test-case name="wrong-count">
    <test>1 to 3</test>
    <result><assert-count>2</assert-count></result>
  </test-case>
  <test-case name="right-string-value">
    <test>1, &lt;a&gt;b&lt;/a&gt;</test>
    <result><assert-string-value>1 b</assert-string-value></result>
  </test-case>
  <test-case name="wrong-string-value">
    <test>1, &lt;a&gt;b&lt;/a&gt;</test>
    <result><assert-string-value>1  b</assert-string-value></result>
  </test-case>
  <test-case name="right-normalized">
    <test>" a  b"</test>
    <result><assert-string-value normalize-space="true">a b </assert-string-value></result>
  </test-case>
  <test-case name="wrong-normalized">
    <test>" a  b"</test>
    <result><assert-string-value normalize-space="true">ab</assert-string-value></result>
  </test-case>
  <test-case name="right-xml">
    <test>&lt;a x="1" y="2"/&gt;</test>
    <result><assert-xml>&lt;a y='2' x='1'&gt;&lt;/a&gt;</assert-xml></result>
  </test-case>
  <test-case name="wrong-xml">
    <test>&lt;a x="1" y="2"/&gt;</test>
    <result><assert-xml>&lt;a x="1"/&gt;</assert-xml></result>
  </test-case>
  <test-case name="right-prefixes">
    <test>&lt;p:a xmlns:p="u"/&gt;</test>
    <result><assert-xml ignore-prefixes="true">&lt;q:a xmlns:q="u"/&gt;</assert-xml></result>
  </test-case>
  <test-case name="wrong-prefixes">
    <test>&lt;p:a xmlns:p="u"/&gt;</test>
    <result><assert-xml>&lt;q:a xmlns:q="u"/&gt;</assert-xml></result>
  </test-case>
  <test-case name="right-matches">
    <test>&lt;a&gt;B&lt;/a&gt;</test>
    <result><serialization-matches flags="i">&lt;a&gt;b</serialization-matches></result>
  </test-case>
  <test-case name="wrong-matches">
    <test>&lt;a&gt;B&lt;/a&gt;</test>
    <result><serialization-matches flags="i">&lt;a&gt;c</serialization-matches></result>
  </test-case>
  <test-case name="right-true">
    <test>1 = 1</test>
    <result><assert-true/></result>
  </test-case>
  <test-case name="wrong-true">
    <test>1 = 1</test>
    <result><assert-false/></result>
  </test-case>
  <test-case name="right-false">
    <test>1 = 2</test>
    <result><assert-false/></result>
  </test-case>
  <test-case name="wrong-false">
    <test>1 = 2</test>
    <result><assert-true/></result>
  </test-case>
  <test-case name="wrong-true-of-a-string">
    <test>"true"</test>
    <result><assert-true/></result>
  </test-case>
  <test-case name="right-empty">
    <test>()</test>
    <result><assert-empty/></result>
  </test-case>
  <test-case name="wrong-empty">
    <test>""</test>
    <result><assert-empty/></result>
  </test-case>
  <test-case name="right-error-code">
    <test>1 idiv 0</test>
    <result><error code="FOAR0001"/></result>
  </test-case>
  <test-case name="wrong-error-code">
    <test>1 idiv 0</test>
    <result><error code="FOAR0002"/></result>
  </test-case>
  <test-case name="right-static-error">
    <test>1 +</test>
    <result><error code="XPST0003"/></result>
  </test-case>
  <test-case name="wrong-static-error">
    <test>1 +</test>
    <result><error code="XPST0008"/></result>
  </test-case>
  <test-case name="right-any-error">
    <test>error()</test>
    <result><error code="*"/></result>
  </test-case>
  <test-case name="wrong-any-error">
    <test>1</test>
    <result><error code="*"/></result>
  </test-case>
  <test-case name="right-serialization-error">
    <test>attribute a {}</test>
    <result><assert-serialization-error code="SENR0001"/></result>
  </test-case>
  <test-case name="wrong-serialization-error">
    <test>attribute a {}</test>
    <result><assert-serialization-error code="SEPM0004"/></result>
  </test-case>
  <test-case name="right-any-of">
    <test>1 = 1</test>
    <result><any-of><assert-false/><assert-true/></any-of></result>
  </test-case>
  <test-case name="wrong-any-of">
    <test>1 = 1</test>
    <result><any-of><assert-false/><error code="*"/></any-of></result>
  </test-case>
  <test-case name="right-all-of">
    <test>1 = 1</test>
    <result><all-of><assert-true/><assert-count>1</assert-count></all-of></result>
  </test-case>
  <test-case name="wrong-all-of">
    <test>1 = 1</test>
    <result><all-of><assert-true/><assert-false/></all-of></result>
  </test-case>
  <test-case name="right-not">
    <test>1 = 1</test>
    <result><not><assert-false/></not></result>
  </test-case>
  <test-case name="wrong-not">
    <test>1 = 1</test>
    <result><not><assert-true/></not></result>
  </test-case>
  <test-case name="wrong-not-of-an-error">
    <test>error()</test>
    <result><not><assert-true/></not></result>
  </test-case>
  <test-case name="wrong-not-of-a-broken-assertion">
    <test>1</test>
    <result><not><assert>1 +</assert></not></result>
  </test-case>
  <test-case name="wrong-unknown-assertion">
    <test>1</test>
    <result><assert-anything/></result>
  </test-case>
</test-set>
