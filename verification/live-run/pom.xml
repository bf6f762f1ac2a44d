<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.flakeid</groupId>
    <artifactId>flake-id-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>live-run</artifactId>
  <description>Migrates a database under two running instances of an application, and checks every request</description>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.flakeid</groupId>
      <artifactId>id-hibernate</artifactId>
    </dependency>
    <!-- Only so that flake.jar is built first. -->
    <dependency>
      <groupId>dev.flakeid</groupId>
      <artifactId>id-cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.flakeid</groupId>
      <artifactId>test-support</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hibernate.orm</groupId>
      <artifactId>hibernate-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.zaxxer</groupId>
      <artifactId>HikariCP</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- mvn -q -pl verification/live-run -am package -Dmaven.test.skip -Dlive-run=faults -->
    <profile>
      <id>live-run</id>
      <activation>
        <property>
          <name>live-run</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <arguments>
                    <argument>-Xmx512m</argument>
                    <argument>-XX:+UseSerialGC</argument>
                    <argument>-XX:TieredStopAtLevel=1</argument>
                    <argument>-Dapplication.jar=${project.build.directory}/${project.build.finalName}.jar</argument>
                    <argument>-Dflake.jar=${project.basedir}/../../id-cli/target/flake.jar</argument>
                    <argument>-classpath</argument>
                    <classpath/>
                    <argument>dev.flakeid.liverun.LiveRun</argument>
                    <argument>${live-run}</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
