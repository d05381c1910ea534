<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.pql</groupId>
    <artifactId>pql-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>pql-engine</artifactId>

  <dependencies>
    <dependency>
      <groupId>io.pql</groupId>
      <artifactId>pql-grammar</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.google.re2j</groupId>
      <artifactId>re2j</artifactId>
      <version>1.8</version>
    </dependency>
    <dependency>
      <groupId>de.uni.freiburg.iig.telematik</groupId>
      <artifactId>SEWOL</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.mockito</groupId>
      <artifactId>mockito-core</artifactId>
      <version>5.24.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
