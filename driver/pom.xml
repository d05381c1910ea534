<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.pql</groupId>
    <artifactId>pql-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>pql-jdbc</artifactId>
  <name>pql-jdbc</name>

  <dependencies>
    <dependency>
      <groupId>io.pql</groupId>
      <artifactId>pql-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Calcite logs through SLF4J, which complains on stderr unless it has a provider. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
      <version>4.6.0</version>
      <!-- Bundled all the same. Other modules of this build must not get it in place of their own. -->
      <optional>true</optional>
      <exclusions>
        <exclusion>
          <groupId>org.jline</groupId>
          <artifactId>jline-native</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.eclipse.elk</groupId>
      <artifactId>org.eclipse.elk.alg.layered</artifactId>
      <version>0.12.1</version>
    </dependency>
    <!-- ELK needs this, and does not say so. -->
    <dependency>
      <groupId>org.eclipse.xtext</groupId>
      <artifactId>org.eclipse.xtext.xbase.lib</artifactId>
      <version>2.42.0</version>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.parquet</groupId>
      <artifactId>parquet-format-structures</artifactId>
      <version>1.18.2</version>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>pql-jdbc</finalName>
    <plugins>
      <plugin>
        <!-- Some bundled libraries ship no licence text. CycloneDX has SPDX's copy of each. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.cyclonedx</groupId>
                  <artifactId>cyclonedx-core-java</artifactId>
                  <version>12.2.0</version>
                  <includes>licenses/Apache-2.0.txt,licenses/BSD-3-Clause.txt,licenses/EPL-2.0.txt,licenses/MIT.txt</includes>
                </artifactItem>
              </artifactItems>
              <outputDirectory>${project.build.outputDirectory}/META-INF</outputDirectory>
              <overWriteReleases>true</overWriteReleases>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- Otherwise a second build would shade the shaded jar. -->
          <forceCreation>true</forceCreation>
          <archive>
            <manifest>
              <mainClass>io.pql.cli.Main</mainClass>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
            <manifestEntries>
              <Automatic-Module-Name>io.pql.jdbc</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <relocations>
                <relocation>
                  <pattern>com.fasterxml.</pattern>
                  <shadedPattern>io.pql.shaded.com.fasterxml.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.google.</pattern>
                  <shadedPattern>io.pql.shaded.com.google.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.jayway.</pattern>
                  <shadedPattern>io.pql.shaded.com.jayway.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>de.siegmar.</pattern>
                  <shadedPattern>io.pql.shaded.de.siegmar.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.antlr.</pattern>
                  <shadedPattern>io.pql.shaded.org.antlr.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.</pattern>
                  <shadedPattern>io.pql.shaded.org.apache.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.codehaus.</pattern>
                  <shadedPattern>io.pql.shaded.org.codehaus.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.eclipse.</pattern>
                  <shadedPattern>io.pql.shaded.org.eclipse.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.jline.</pattern>
                  <shadedPattern>io.pql.shaded.org.jline.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>shaded.parquet.org.apache.</pattern>
                  <shadedPattern>io.pql.shaded.org.apache.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.joou.</pattern>
                  <shadedPattern>io.pql.shaded.org.joou.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.jspecify.</pattern>
                  <shadedPattern>io.pql.shaded.org.jspecify.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.locationtech.</pattern>
                  <shadedPattern>io.pql.shaded.org.locationtech.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.slf4j.</pattern>
                  <shadedPattern>io.pql.shaded.org.slf4j.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>picocli.</pattern>
                  <shadedPattern>io.pql.shaded.picocli.</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>META-INF/proguard/**</exclude>
                    <exclude>META-INF/DEPENDENCIES</exclude>
                    <exclude>META-INF/*.SF</exclude>
                    <exclude>META-INF/*.DSA</exclude>
                    <exclude>META-INF/*.RSA</exclude>
                    <exclude>META-INF/services/com.fasterxml.*</exclude>
                    <exclude>**/*.proto</exclude>
                    <exclude>*.thrift</exclude>
                    <exclude>codegen/**</exclude>
                    <exclude>META-INF/README.txt</exclude>
                  </excludes>
                </filter>
                <filter>
                  <!-- Their JDBC drivers must be neither listed nor registered. -->
                  <artifact>org.apache.calcite*:*</artifact>
                  <excludes>
                    <exclude>META-INF/services/java.sql.Driver</exclude>
                    <exclude>org/apache/calcite/jdbc/Driver.class</exclude>
                    <exclude>org/apache/calcite/jdbc/Driver$*</exclude>
                    <exclude>org/apache/calcite/avatica/remote/Driver*</exclude>
                    <exclude>org/apache/calcite/avatica/proto/**</exclude>
                    <exclude>org/apache/calcite/model/ModelHandler*</exclude>
                  </excludes>
                </filter>
                <filter>
                  <artifact>org.eclipse.*:*</artifact>
                  <includes>
                    <include>org/**/*.class</include>
                    <include>META-INF/services/*</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>org.jline:*</artifact>
                  <includes>
                    <include>org/**</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>org.apache.commons:commons-math3</artifact>
                  <includes>
                    <include>META-INF/*.txt</include>
                    <include>org/apache/commons/math3/*.class</include>
                    <include>org/apache/commons/math3/exception/**</include>
                    <include>org/apache/commons/math3/fraction/**</include>
                    <include>org/apache/commons/math3/util/**</include>
                  </includes>
                </filter>
                <filter>
                  <!-- Names a class, so src/main/resources has a relocated copy. -->
                  <artifact>org.codehaus.janino:janino</artifact>
                  <excludes>
                    <exclude>org.codehaus.commons.compiler.properties</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/NOTICE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/NOTICE.txt</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE.txt</resource>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- Stores the classes of a first PQL statement as they are: inflating them is 4% of its time. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <id>store-first-classes</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="jar" location="${project.build.directory}/${project.build.finalName}.jar"/>
                <property name="first" value="io/pql/jdbc/ io/pql/grammar/* io/pql/grammar/pql/ io/pql/engine/*
                    io/pql/engine/catalog/ io/pql/engine/expr/ io/pql/engine/format/ io/pql/engine/language/pql/
                    io/pql/engine/language/spi/ io/pql/engine/operator/* io/pql/engine/result/ io/pql/engine/session/
                    io/pql/engine/store/ io/pql/engine/value/ io/pql/shaded/org/antlr/"/>
                <move file="${jar}" tofile="${jar}.all"/>
                <delete file="${jar}.first"/>
                <zip destfile="${jar}.first" compress="false" filesonly="true">
                  <zipfileset src="${jar}.all" includes="${first}"/>
                </zip>
                <zip destfile="${jar}" keepcompression="true" modificationtime="${project.build.outputTimestamp}">
                  <!-- A reader that streams the jar wants the manifest in front. -->
                  <zipfileset src="${jar}.all" includes="META-INF/MANIFEST.MF"/>
                  <zipfileset src="${jar}.first"/>
                  <zipfileset src="${jar}.all" excludes="META-INF/MANIFEST.MF ${first}"/>
                </zip>
                <delete file="${jar}.first"/>
                <delete file="${jar}.all"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <!-- Only the API. -->
          <sourceFileIncludes>
            <include>io/pql/jdbc/package-info.java</include>
            <include>io/pql/jdbc/PqlDriver.java</include>
            <include>io/pql/jdbc/PqlDataSource.java</include>
            <include>io/pql/jdbc/XesExport.java</include>
            <include>io/pql/jdbc/ProcessMap.java</include>
            <include>io/pql/jdbc/OutputFiles.java</include>
            <include>io/pql/jdbc/DeleteReport.java</include>
            <include>io/pql/jdbc/LoadMonitor.java</include>
            <include>io/pql/jdbc/Overview.java</include>
            <include>io/pql/jdbc/Syntax.java</include>
            <include>io/pql/jdbc/SaveRequests.java</include>
            <include>io/pql/jdbc/JsonRows.java</include>
          </sourceFileIncludes>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
