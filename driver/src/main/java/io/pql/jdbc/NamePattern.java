package io.pql.jdbc;

import io.pql.engine.expr.Patterns;
import io.pql.grammar.Operator;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A pattern of JDBC's metadata: % and _, escaped by a backslash. Null matches everything. */
final class NamePattern {
  private NamePattern() {}

  /** Names match in any case, as they do in statements. */
  static Predicate<String> of(@Nullable String pattern) {
    if (pattern == null || pattern.equals("%")) {
      return name -> true;
    }
    com.google.re2j.Pattern compiled =
        Patterns.compile(Operator.LIKE, pattern.toLowerCase(Locale.ROOT));
    // Some clients do not escape, and a backslash is then part of the name.
    return name -> name.equals(pattern) || compiled.matcher(name.toLowerCase(Locale.ROOT)).find();
  }

  /** For the arguments that are names, not patterns. */
  static Predicate<String> exactly(@Nullable String name) {
    return other -> name == null || name.equalsIgnoreCase(other);
  }
}
