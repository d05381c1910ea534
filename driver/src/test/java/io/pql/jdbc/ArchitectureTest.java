package io.pql.jdbc;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.pql");

  private static void onlyIn(String user, String... used) {
    noClasses()
        .that()
        .resideOutsideOfPackage(user)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(used)
        .check(PRODUCT);
  }

  @Test
  void dependenciesPointFromTheDriverToTheGrammar() {
    noClasses()
        .that()
        .resideInAPackage("io.pql.grammar..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.pql.engine..", "io.pql.jdbc..", "java.sql..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("io.pql.engine..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.pql.jdbc..", "java.sql..", "javax.sql..")
        .check(PRODUCT);
    onlyIn("io.pql.cli..", "io.pql.cli..", "picocli..");
    slices().matching("io.pql.engine.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void eachLibraryStaysInItsPackage() {
    onlyIn("io.pql.grammar..", "org.antlr..");
    onlyIn("io.pql.jdbc.sql..", "org.apache.calcite..", "org.codehaus..");
    onlyIn("io.pql.engine.openxes..", "org.deckfour..", "io.pql.engine.openxes..");
  }

  @Test
  void theDriverNeitherPrintsNorUsesTheNetwork() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.pql.cli..")
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .check(PRODUCT);
    noClasses()
        .should()
        .accessClassesThat()
        .haveNameMatching("java\\.net\\.(URL|.*Socket|.*Connection|InetAddress|http\\..*)")
        .check(PRODUCT);
  }

  @Test
  void theApiIsFourTypes() {
    classes()
        .that()
        .resideInAPackage("io.pql.jdbc")
        .and()
        .arePublic()
        .should()
        .haveNameMatching(".*\\.(PqlDriver|PqlDataSource|XesExport|LoadMonitor)")
        .check(PRODUCT);
  }
}
