package io.pql.engine.language.sql.function;

import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What was made of the last text. Patterns and zones are nearly always the same in every row. */
final class LastText<T> {
  private final Function<String, T> parser;
  private byte[] text = {};
  private @Nullable T parsed;

  LastText(Function<String, T> parser) {
    this.parser = parser;
  }

  T of(Vector texts, int i) {
    byte[] next = texts.bytes(i);
    if (parsed == null || !Arrays.equals(next, text)) {
      parsed = parser.apply(texts.text(i));
      text = next;
    }
    return parsed;
  }
}
