package io.pql.jdbc;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.sql.Wrapper;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.pql");

  private static final String API =
      "io\\.pql\\.jdbc\\.(PqlDriver|PqlDataSource|XesExport|LoadMonitor|DeleteReport|OutputFiles|ProcessMap|Overview|Syntax|SaveRequests|JsonRows)(\\$.*)?";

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
    onlyIn(
        "io.pql.cli..",
        "io.pql.cli..",
        "picocli..",
        "org.jline..",
        "org.eclipse..",
        "org.apache.parquet..");
  }

  @Test
  void noTwoPackagesFormACircle() {
    slices().matching("io.pql.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void whatStandsBehindASeamIsNamedOnlyByItsList() {
    for (String language : List.of("pql", "match", "sql", "jpath", "qql", "tmql")) {
      onlyInOrBy("io.pql.engine.language." + language + "..", "Languages");
    }
    onlyInOrBy("io.pql.engine.format.xes..", "Formats");
    onlyInOrBy("io.pql.engine.format.csv..", "Formats");
    noClasses()
        .that()
        .resideOutsideOfPackages("io.pql.grammar..", "io.pql.engine.language..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.pql.grammar.pql..",
            "io.pql.grammar.match..",
            "io.pql.grammar.jpath..",
            "io.pql.grammar.qql..",
            "io.pql.grammar.tmql..")
        .check(PRODUCT);
  }

  private static void onlyInOrBy(String room, String list) {
    noClasses()
        .that()
        .resideOutsideOfPackage(room)
        .and()
        .doNotHaveSimpleName(list)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(room)
        .check(PRODUCT);
  }

  @Test
  void theStoreKnowsNoFormatAndOfTheGrammarOnlyTheScopes() {
    noClasses()
        .that()
        .resideInAnyPackage("io.pql.engine.store", "io.pql.engine.value")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("io\\.pql\\.(engine\\.format\\..*|grammar\\.(?!Scope$).*)")
        .check(PRODUCT);
  }

  @Test
  void theCommandLineUsesOnlyTheApi() {
    noClasses()
        .that()
        .resideInAPackage("io.pql.cli..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("(?!io\\.pql\\.cli\\.|" + API + "$)io\\.pql\\..*")
        .check(PRODUCT);
  }

  @Test
  void eachLibraryStaysInItsPackage() {
    onlyIn("io.pql.grammar..", "org.antlr..");
    onlyIn("io.pql.engine.format.csv", "de.siegmar..");
    onlyIn("io.pql.engine.language.sql..", "org.apache.calcite..", "org.codehaus..");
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
  void whatIsPublicInTheDriverIsTheApiOrImplementsJdbc() {
    classes()
        .that()
        .resideInAPackage("io.pql.jdbc")
        .and()
        .arePublic()
        .should()
        .haveNameMatching(API)
        .orShould()
        .beAssignableTo(Wrapper.class)
        .check(PRODUCT);
  }
}
