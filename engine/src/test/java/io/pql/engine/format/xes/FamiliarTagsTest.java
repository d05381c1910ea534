package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pql.engine.TestLogs;
import io.pql.engine.format.ReadErrors;
import io.pql.engine.result.RowShape;
import io.pql.engine.session.MemoryStorage;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.NamedLog;
import io.pql.engine.store.Split;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A log must read as its twin does, in which a numbered comment makes every tag a stranger. */
class FamiliarTagsTest {
  private static final String ROOT = "<log xmlns:x='http://www.xes-standard.org/'>";
  private static final String USUAL =
      "\n"
          + "<trace>\n"
          + "<event>\n"
          + "<int key='n' value='1'/>\n"
          + "<x:int key='m' value='2'/>\n"
          + "</event>\n"
          + "</trace>";

  private static final List<String> TYPES =
      List.of("string", "date", "int", "float", "boolean", "id", "x:string");
  private static final List<String> VALUES =
      List.of(
          "",
          "7",
          "Zoë's 🚲",
          "-2.5",
          "nan",
          "true",
          "2020-03-13T16:45:50Z",
          "2020-03-13 16:45",
          "0A1B2C3D-0000-4000-8000-00000000000F",
          "long".repeat(200),
          "a &amp; b",
          "a & b");
  private static final List<String> ODD_CHILDREN =
      List.of(
          "text",
          "<!-- note -->",
          "<other/>",
          "<int key='Größe' value='1'/>",
          "<int key='R&D' value='1'/>",
          "<int key='k0'/>",
          "<int value='3' key='k1'/>",
          "<int key='k1' value='3'><int key='inner' value='4'/></int>",
          "<list key='k2'><values><int key='k0' value='1'/></values></list>",
          "<int\nkey='k3' value='bad'/>");

  private static List<Object> outcome(String document) throws IOException {
    try {
      NamedLog log = TestLogs.read("log", document.getBytes(UTF_8));
      List<Object> all = new ArrayList<>(log.log().warnings());
      all.addAll(
          TestLogs.rows(
              TestLogs.query(
                  TestLogs.session(new MemoryStorage(List.of(log)), RowShape.FULL_TREE),
                  "select *"),
              Split.WHOLE));
      return all;
    } catch (BadLogException e) {
      return List.of(ReadErrors.failure("log", e).getMessage());
    }
  }

  private static List<Object> sameAsItsTwin(String document) throws IOException {
    String twin =
        Pattern.compile("<(?!!)")
            .matcher(document)
            .replaceAll(tag -> "<!--" + tag.start() + "--><");
    List<Object> outcome = outcome(document);
    assertThat(outcome).containsExactlyElementsOf(outcome(twin));
    return outcome;
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static void addAttributes(StringBuilder xml, Random random, int rarity) {
    for (int key = 0; key < 5; key++) {
      if (random.nextInt(rarity) == 0) {
        xml.append(pick(random, ODD_CHILDREN));
      } else if (random.nextInt(3) > 0) {
        xml.append(random.nextInt(rarity) == 0 ? "\r\n<" : "\n\t<")
            .append(TYPES.get(random.nextInt(4) == 0 ? random.nextInt(TYPES.size()) : key))
            .append(" key=\"k" + (random.nextInt(rarity) == 0 ? 0 : key) + "\" value=\"")
            .append(pick(random, random.nextInt(rarity) == 0 ? VALUES : VALUES.subList(0, 9)))
            .append(random.nextBoolean() ? "\"/>" : "\" />");
      }
    }
  }

  private static void addEvents(StringBuilder xml, Random random, int rarity) {
    for (int left = random.nextInt(5); left > 0; left--) {
      xml.append(random.nextInt(rarity) == 0 ? "<event/><event id='1'>" : "\n<event>");
      addAttributes(xml, random, rarity);
      xml.append("\n</event>");
    }
  }

  static IntStream rarities() {
    return IntStream.of(2, 3, 10, 30, 100, 1000, 100_000);
  }

  @ParameterizedTest
  @MethodSource("rarities")
  void randomLogs(int rarity) throws IOException {
    Random random = new Random(rarity);
    StringBuilder xml = new StringBuilder(ROOT);
    for (int trace = 0; trace < 1500; trace++) {
      xml.append(random.nextInt(rarity) == 0 ? "<trace/>\n<trace>" : "\n<trace>");
      addAttributes(xml, random, rarity);
      addEvents(xml, random, rarity);
      if (random.nextInt(rarity) == 0) {
        addAttributes(xml, random, rarity);
      }
      xml.append("\n</trace>");
      if (random.nextInt(rarity) == 0) {
        addEvents(xml, random, rarity);
        addAttributes(xml, random, rarity);
      }
    }
    assertThat(sameAsItsTwin(xml + "</log>")).hasSizeGreaterThan(3000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\n<trace>\n<x:event>\n<int key='n' value='1'/>\n</event>\n</trace>",
        "\n<x:trace>\n<event>\n</event>\n</trace>",
        "\n<trace>\n<event>\n<event>\n</event>\n</event>\n</trace>",
        "\n<trace>\n<event>\n<int key='n' value='1'/>\n</trace>",
        "\n<trace>\n<event>\n<int key='n' value='1\"/>\n</event>\n</trace>",
        "\n<trace>\n<event>\n<int key='n' value='1'/ >\n</event>\n</trace>"
      })
  void faultsAmongFamiliarTags(String fault) throws IOException {
    assertThat(sameAsItsTwin(ROOT + USUAL.repeat(50) + fault + USUAL.repeat(50) + "</log>"))
        .singleElement()
        .asString()
        .contains("line 30");
  }

  @Test
  void badUtf8AmongFamiliarTags() {
    String latin = USUAL.replace("value='1'", "value='ë'");
    byte[] document =
        (ROOT + USUAL.repeat(50) + latin + USUAL.repeat(50) + "</log>").getBytes(ISO_8859_1);
    assertThatThrownBy(() -> TestLogs.read("log", document))
        .hasMessageContaining("0xeb is not valid UTF-8");
  }

  @Test
  void aPrefixThatChangesItsMeaning() throws IOException {
    for (String uri : List.of("urn:other", "http://www.xes-standard.org/")) {
      String odd = USUAL.replace("<event>", "<event xmlns:x='" + uri + "'>");
      List<Object> outcome =
          sameAsItsTwin(ROOT + USUAL.repeat(50) + odd + USUAL.repeat(50) + "</log>");
      assertThat(outcome.get(0).toString().contains("'x:int' is not part of XES here"))
          .isEqualTo(uri.equals("urn:other"));
    }
  }
}
