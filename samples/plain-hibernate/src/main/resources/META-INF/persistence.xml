<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
             xsi:schemaLocation="https://jakarta.ee/xml/ns/persistence https://jakarta.ee/xml/ns/persistence/persistence_3_0.xsd"
             version="3.0">
  <persistence-unit name="blog">
    <class>dev.flakeid.sample.plain.Author</class>
    <class>dev.flakeid.sample.plain.Post</class>
    <class>dev.flakeid.sample.plain.Comment</class>
    <properties>
      <property name="jakarta.persistence.jdbc.url" value="jdbc:h2:mem:blog;DB_CLOSE_DELAY=-1"/>
      <property name="jakarta.persistence.jdbc.user" value="sa"/>
      <property name="hibernate.hbm2ddl.auto" value="update"/>
      <property name="hibernate.jdbc.batch_size" value="50"/>

      <!-- No flake.* setting is required. This one leaves the worker numbers 0 to 15 to other programs. -->
      <property name="flake.lease.workers" value="16-1023"/>
    </properties>
  </persistence-unit>
</persistence>
