<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.spillover</groupId>
    <artifactId>spillover-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>spillover-native</artifactId>
  <description>Loads OpenBLAS, and makes bounds-checked BLAS and LAPACK calls.</description>

  <dependencies>
    <dependency>
      <groupId>dev.ludovic.netlib</groupId>
      <artifactId>blas</artifactId>
      <version>${netlib.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.ludovic.netlib</groupId>
      <artifactId>lapack</artifactId>
      <version>${netlib.version}</version>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
      <scope>runtime</scope>
      <classifier>linux-x86_64</classifier>
      <exclusions>
        <exclusion>
          <groupId>org.bytedeco</groupId>
          <artifactId>javacpp</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
      <scope>runtime</scope>
      <classifier>linux-arm64</classifier>
      <exclusions>
        <exclusion>
          <groupId>org.bytedeco</groupId>
          <artifactId>javacpp</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <properties>
    <module.name>dev.spillover.lapack</module.name>
    <undocumented.packages>none</undocumented.packages>
    <netlib.version>3.2.0</netlib.version>
    <!-- OpenBlasBundle.VERSION names the cache folder after this. -->
    <openblas.version>0.3.31-1.5.13</openblas.version>
  </properties>
</project>
