package io.pql.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ScalarParser;
import io.pql.engine.value.ValueText;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A standard attribute in its PQL type. Usually that is the stored column itself. Where a file
 * writes names as ints or timestamps as strings, it is a converted copy on the heap.
 */
public record StandardColumn(Column column, List<String> warnings) {
  static @Nullable StandardColumn of(Log log, Scope scope, StandardAttribute attribute) {
    try {
      if (attribute.isOnRoot()) {
        return constant(
            attribute == StandardAttribute.VERSION
                ? log.header().version()
                : log.header().features());
      }
      String key = log.keyOf(scope, attribute);
      Column stored = log.table(scope).columns().get(key);
      if (stored == null) {
        return null;
      }
      return stored.kinds() == Kinds.mask(attribute.kind())
          ? new StandardColumn(stored, List.of())
          : convert(
              stored,
              log.table(scope).rows(),
              attribute.kind(),
              scope + " attribute '" + key + "'",
              "; it is ["
                  + scope.prefix()
                  + key
                  + "] as written, or \"raw:"
                  + attribute.key()
                  + "\" in SQL");
    } catch (IOException e) {
      throw EngineException.io("cannot convert " + attribute.key(), e);
    }
  }

  private static @Nullable StandardColumn constant(@Nullable String text) throws IOException {
    if (text == null) {
      return null;
    }
    byte[] utf8 = text.getBytes(UTF_8);
    return new StandardColumn(
        ColumnBuilder.onHeap(1, builder -> builder.addText(0, Kinds.STRING, utf8, 0, utf8.length)),
        List.of());
  }

  private static StandardColumn convert(
      Column stored, int rows, byte wanted, String subject, String advice) throws IOException {
    Oddities oddities = new Oddities();
    String cause =
        subject + " is not a valid " + Kinds.elementName(wanted) + " and was read as null";
    Column converted =
        ColumnBuilder.onHeap(
            rows,
            builder -> copy(stored, rows, wanted, builder, text -> oddities.add(cause, 0, text)));
    return new StandardColumn(
        converted, oddities.warnings().stream().map(warning -> warning + advice).toList());
  }

  private static void copy(
      Column stored, int rows, byte wanted, ColumnBuilder builder, Consumer<String> invalid)
      throws IOException {
    Dictionaries dictionaries = new Dictionaries();
    long base = dictionaries.baseOf(stored.dictionary());
    Vector cell = new Vector(1, dictionaries);
    ScalarParser parser = new ScalarParser();

    builder.declare(wanted);
    for (int row = 0; row < rows; row++) {
      stored.layout().read(row, cell, 0, base);
      if (cell.isNull(0)) {
        continue;
      }
      Object value = cell.boxed(0);
      String text = value == null ? "" : ValueText.of(value);
      byte[] utf8 = text.getBytes(UTF_8);
      byte kind =
          value == null
              ? ScalarParser.INVALID
              : wanted == Kinds.STRING ? wanted : parser.parse(wanted, utf8, 0, utf8.length);
      if (Kinds.isInDictionary(kind)) {
        builder.addText(row, kind, utf8, 0, utf8.length);
      } else if (kind == ScalarParser.INVALID) {
        invalid.accept(text);
      } else if (kind != Kinds.NULL) {
        builder.add(row, kind, parser.bits());
      }
    }
  }
}
