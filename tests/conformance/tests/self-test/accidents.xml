<test-set xmlns="http://www.w3.org/2010/09/qt-fots-catalog" name="accidents">
  <test-case name="right-first">
    <test>1 = 1</test>
    <result><assert-true/></result>
  </test-case>
  <test-case name="hang">
    <test>declare function local:spin($n) { if ($n &lt; 0) then $n else local:spin(1 - $n) }; local:spin(0)</test>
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
