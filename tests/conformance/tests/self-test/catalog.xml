<!-- The cases named right-… must pass, and all others must fail. -->
<catalog xmlns="http://www.w3.org/2010/09/qt-fots-catalog">
  <environment name="shelf"><source role="." file="shelf.xml"/></environment>
  <test-set name="assertions" file="assertions.xml"/>
  <test-set name="environments" file="environments.xml"/>
  <test-set name="accidents" file="accidents.xml"/>
</catalog>
