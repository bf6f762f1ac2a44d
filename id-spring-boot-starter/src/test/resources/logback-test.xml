<configuration>
  <!-- Many tests provoke failures, and assert on them instead of reading the log. -->
  <root level="OFF"/>
</configuration>
