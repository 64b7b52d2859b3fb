<test-set xmlns="http://www.w3.org/2010/09/qt-fots-catalog" name="accidents">
  <test-case name="right-first">
    <test>1 = 1</test>
    <result><assert-true/></result>
  </test-case>
  <test-case name="hang">
    <test>some $a in 1 to 2000000000, $b in 1 to 2000000000 satisfies $a * $b mod 7 = 7</test>
    <result><error code="*"/></result>
  </test-case>
  <test-case name="right-after-a-hang">
    <test>1 = 1</test>
    <result><assert-true/></result>
  </test-case>
  <test-case name="crash">
    <environment><source role="." file="absent.xml"/></environment>
    <test>.</test>
    <result><error code="*"/></result>
  </test-case>
  <test-case name="right-after-a-crash">
    <test>1 = 1</test>
    <result><assert-true/></result>
  </test-case>
  <test-case name="bad-rust">
    <test>"spoil this module"</test>
    <result><assert-count>1</assert-count></result>
  </test-case>
  <test-case name="right-after-bad-rust">
    <test>1 = 1</test>
    <result><assert-true/></result>
  </test-case>
</test-set>
