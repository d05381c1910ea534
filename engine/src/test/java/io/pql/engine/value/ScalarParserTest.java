package io.pql.engine.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The JDK's own parsers and formatters are the reference. */
class ScalarParserTest {
  private final ScalarParser parser = new ScalarParser();

  private Object parse(byte declared, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    byte kind = parser.parse(declared, bytes, 0, bytes.length);
    Vector value = new Vector(1, new Dictionaries());
    value.set(0, kind, parser.bits());
    return kind == ScalarParser.INVALID ? "invalid" : value.boxed(0);
  }

  @Test
  void agreesWithTheJdkOnRandomValues() {
    Random random = new Random(7);
    for (int i = 0; i < 20_000; i++) {
      String decimal =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(18))
              .toPlainString();
      assertThat(parse(Kinds.FLOAT, decimal)).as(decimal).isEqualTo(Double.parseDouble(decimal));
      long whole = random.nextLong() >> random.nextInt(64);
      assertThat(parse(Kinds.INT, Long.toString(whole))).isEqualTo(whole);
      Instant instant = Instant.ofEpochMilli(random.nextLong() >> (13 + random.nextInt(20)));
      String date =
          instant.atOffset(ZoneOffset.ofTotalSeconds(900 * (random.nextInt(100) - 50))).toString();
      assertThat(parse(Kinds.DATE, date)).as(date).isEqualTo(instant);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2021-03-01 10:00:00.1234567 +01:00        | 2021-03-01T09:00:00.123Z
          2021-03-01 10:00:00+01                    | 2021-03-01T09:00:00Z
          2021-03-01 10:00:00 UTC                   | 2021-03-01T10:00:00Z
          2021-03-01T10:00+01:00[Europe/Warsaw]     | 2021-03-01T09:00:00Z
          2021/3/1 9:05                             | 2021-03-01T09:05:00Z
          20210301T100000Z                          | 2021-03-01T10:00:00Z
          2021-03-01T10:00:00,5Z                    | 2021-03-01T10:00:00.5Z
          2021-02-28T24:00:00                       | 2021-03-01T00:00:00Z
          0001-01-01T00:00:00                       | 0001-01-01T00:00:00Z
          9999-12-31T23:59:59.9999999               | 9999-12-31T23:59:59.999Z
          Mon Mar 01 10:00:00 CET 2021              | 2021-03-01T09:00:00Z
          """)
  void readsDatesAsOthersWriteThem(String text, Instant expected) {
    assertThat(parse(Kinds.DATE, text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01/02/2024",
        "1.2.2024",
        "2021-02-30",
        "2021-02-29T10:00:00Z",
        "2021-04-31T10:00:00.000+01:00",
        "2021-03-01T10:00:00,01:00",
        "2021-03-01T10:00:00.12x+01:00",
        "2021-03-01T10:60:00Z",
        "2021-13-01",
        "2021-03-01T25:00",
        "2021-03-01 10:00 PM",
        "2021-03-01 10:00:00 IST",
        "2021-03-01T10:00[Europe/Warsaw]",
        "NaT",
        "1614592800",
        "2021",
        "-"
      })
  void refusesDatesThatAreAmbiguousOrImpossible(String text) {
    assertThat(parse(Kinds.DATE, text)).isEqualTo("invalid");
  }

  @Test
  void readsObviousSpellingsAndNoOthers() {
    assertThat(Stream.of("3.0", " 3 ", "+3", "3e+00").map(text -> parse(Kinds.INT, text)))
        .containsOnly(3L);
    assertThat(
            Stream.of("3.5", "9223372036854775808", "1e999999999", "1,000", "0x10", "-", "None")
                .map(text -> parse(Kinds.INT, text)))
        .containsOnly("invalid");
    assertThat(Stream.of("-INF", "-inf", "-Infinity").map(text -> parse(Kinds.FLOAT, text)))
        .containsOnly(Double.NEGATIVE_INFINITY);
    assertThat(Stream.of("1d", "1f", "0x1p3", "1.2.3", ".").map(text -> parse(Kinds.FLOAT, text)))
        .containsOnly("invalid");
    assertThat(Stream.of("TRUE", "T", "1").map(text -> parse(Kinds.BOOLEAN, text)))
        .containsOnly(true);
    assertThat(Stream.of("NA", "2", "").map(text -> parse(Kinds.BOOLEAN, text)))
        .containsOnly("invalid");
  }
}
