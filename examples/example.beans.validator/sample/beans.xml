<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:task="http://example.org/schema/task"
       xmlns:cache="http://example.org/schema/cache">

  <!-- Shop has a setter for currency and inherits one for name. For label it has only a getter. -->
  <bean id="shop" class="example.beans.validator.sample.Shop">
    <property name="currency" value="CHF"/>
    <property name="name" value="Corner shop"/>
    <property name="label" value="Open"/>
  </bean>

  <!-- There is no such class. -->
  <bean id="till" class="example.beans.validator.sample.Till"/>

  <!-- The rest has no handler until example.beans.namespaces is installed. Then these two are right, -->
  <task:run class="example.beans.validator.sample.Shop" every="10m" name="Night shop"/>
  <cache:region id="prices" size="500"/>

  <!-- the handlers object to these two, -->
  <task:run class="example.beans.validator.sample.Shop" every="often"/>
  <cache:region id="stock"/>

  <!-- and the element provider shows that this one sets a property which Shop does not have. -->
  <task:run class="example.beans.validator.sample.Shop" every="1h"
            colour="green"/>
</beans>
