package io.pql.engine.language.qql;

import io.pql.engine.relational.Symbol;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One item of an answer. */
sealed interface Output {
  String label();

  /** A value, which may be a set or the values of a list. */
  record Cell(String label, Symbol value, boolean isList) implements Output {}

  /** A related object, which is null where {@code presence} is. */
  record Related(String label, Symbol presence, List<Output> items) implements Output {}

  /**
   * A list.
   *
   * @param source null if it has one row for each owner
   */
  record Rows(String label, @Nullable Source source, List<Output> items) implements Output {}
}
