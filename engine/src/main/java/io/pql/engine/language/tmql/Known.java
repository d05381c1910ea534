package io.pql.engine.language.tmql;

import java.util.HashMap;
import java.util.Map;

/**
 * What is known of a {@link Context} before there is one.
 *
 * @param variables by name; the current tuple is {@code @_}
 */
record Known(Map<String, Bound> variables, int level, Axes axes) {
  static final String CURRENT = "@_";

  /** Where a variable is, and what it holds. */
  record Bound(int level, Type type) {}

  Known with(String name, Type type) {
    Map<String, Bound> more = new HashMap<>(variables);
    more.put(name, new Bound(level + 1, type));
    return new Known(more, level + 1, axes);
  }
}
