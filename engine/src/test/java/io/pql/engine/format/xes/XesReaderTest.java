package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pql.engine.TestLogs;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.Column;
import io.pql.engine.store.Log;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Our scanner against the JDK's XML parser, on layouts that fall across its buffer in every way.
 */
class XesReaderTest {
  private static final List<String> PIECES =
      List.of(
          "a",
          "Zoë",
          "李",
          "🚲",
          "&amp;",
          "&lt;",
          "&#10;",
          "&#x1F6B2;",
          "&quot;",
          ">",
          "\t",
          "\r\n",
          " ",
          "/>",
          "]]>",
          "-->");
  private static final List<String> BETWEEN =
      List.of("", "\n", "\r\n\t", "<!-- <event> -->", "<?note <trace> ?>", "<![CDATA[<event/>]]>");

  static Log read(byte[] document) throws IOException {
    return TestLogs.read("log", document).log();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "GB18030"})
  void readsWhatTheJdkReads(String encoding) throws Exception {
    Random random = new Random(encoding.hashCode());
    StringBuilder xml =
        new StringBuilder(
            "<?xml version='1.0' encoding='"
                + encoding
                + "'?><x:log xmlns:x='http://www.xes-standard.org/'><x:trace>");
    for (int event = 0; event < 20_000; event++) {
      String value =
          random
              .ints(random.nextInt(8), 0, PIECES.size())
              .mapToObj(PIECES::get)
              .collect(Collectors.joining());
      xml.append(BETWEEN.get(random.nextInt(BETWEEN.size())))
          .append("<x:event >")
          .append(
              random.nextBoolean()
                  ? "<x:string key=\"k\" value=\"" + value + "\"/>"
                  : "<x:string\n value = '" + value + "' note='' key='k' ></x:string\n>")
          .append("</x:event>");
    }
    byte[] document = xml.append("</x:trace></x:log>").toString().getBytes(encoding);
    List<String> expected = new ArrayList<>();
    XMLStreamReader jdk =
        XMLInputFactory.newDefaultFactory().createXMLStreamReader(new StringReader(xml.toString()));
    while (jdk.hasNext()) {
      if (jdk.next() == XMLStreamConstants.START_ELEMENT && jdk.getLocalName().equals("string")) {
        expected.add(jdk.getAttributeValue(null, "value"));
      }
    }
    Column column = read(document).table(Scope.EVENT).columns().get("k");
    Dictionaries dictionaries = new Dictionaries();
    Vector values = new Vector(expected.size(), dictionaries);
    column
        .layout()
        .readRange(0, expected.size(), values, 0, dictionaries.baseOf(column.dictionary()));
    assertThat(IntStream.range(0, expected.size()).mapToObj(values::text).toList())
        .isEqualTo(expected);
  }

  @Test
  void servesNoPrefixOfALog() throws IOException {
    byte[] whole =
        "<?xml version='1.0'?><!-- c --><log><trace><list key='l'><values><int key='i' value='1'/></values></list><event/></trace></log>"
            .getBytes(UTF_8);
    assertThat(read(whole).table(Scope.EVENT).rows()).isEqualTo(1);
    for (int length = 0; length < whole.length; length++) {
      byte[] prefix = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> read(prefix))
          .as("%d bytes", length)
          .isInstanceOf(BadLogException.class);
    }
  }
}
