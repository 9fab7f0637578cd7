<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.spillover</groupId>
    <artifactId>spillover-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>spillover-kernels</artifactId>
  <description>Dense and sparse products, factorisations and log-determinants.</description>

  <properties>
    <module.name>dev.spillover.kernels</module.name>
    <undocumented.packages>none</undocumented.packages>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.spillover</groupId>
      <artifactId>spillover-native</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
          <!-- JDK 17 cannot silence its warning about an incubating module. -->
          <failOnWarning>false</failOnWarning>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <additionalOptions>--add-modules=jdk.incubator.vector</additionalOptions>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
