package io.pql.engine.language.tmql;

import org.jspecify.annotations.Nullable;

/** What an expression is evaluated in: the context map, and the innermost binding. */
record Context(View view, @Nullable Binding binding) {
  /**
   * A variable, or the current tuple with its position.
   *
   * @param level how many bindings are outside it, and one more
   */
  record Binding(int level, Object value, long position, @Nullable Binding outer) {}

  Context with(Object value, long position) {
    return new Context(
        view, new Binding(binding == null ? 1 : binding.level + 1, value, position, binding));
  }

  Context in(View other) {
    return new Context(other, binding);
  }

  /** Null for level 0. */
  @Nullable Binding at(int level) {
    Binding found = binding;
    while (found != null && found.level > level) {
      found = found.outer;
    }
    return found;
  }
}
