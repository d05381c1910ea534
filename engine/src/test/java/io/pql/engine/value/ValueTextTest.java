package io.pql.engine.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ValueTextTest {
  @Test
  void floatsAndInstantsAreSpelledAsTheJdkSpellsThem() {
    Random random = new Random(1);
    DateTimeFormatter iso =
        new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);
    for (int i = 0; i < 100_000; i++) {
      double number =
          random.nextInt() % (1 << random.nextInt(31)) / Math.pow(10, random.nextInt(5));
      assertThat(new BigDecimal(ValueText.of(number)))
          .isEqualByComparingTo(BigDecimal.valueOf(number));
      Instant instant = Instant.ofEpochMilli(random.nextLong() >> (14 + random.nextInt(20)));
      assertThat(ValueText.of(instant)).isEqualTo(iso.format(instant));
    }
    assertThat(Stream.of(-0.0, 1.0, 0.001, 2.50, 1e7, Double.NaN).map(ValueText::of))
        .containsExactly("-0.0", "1.0", "0.001", "2.5", "10000000.0", "NaN");
  }
}
