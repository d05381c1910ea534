package io.pql.engine.language.jpath;

import static java.util.Objects.requireNonNull;

import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Sequence;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An expression, ready for one pass. */
record Compiled(Type type, Function<Context, Sequence<Object>> code) {
  /** What {@code _} and the variables of {@code let} stand for. */
  record Context(Held<Object> current, @Nullable Binding bindings) {
    static final Context START = new Context(() -> Sequence.of(Item.Root.ROOT), null);

    Context at(Object value) {
      return new Context(() -> Sequence.of(value), bindings);
    }

    Context with(String name, Held<Object> value) {
      return new Context(current, new Binding(name, value, bindings));
    }

    Sequence<Object> variable(String name) {
      Binding binding = requireNonNull(bindings);
      while (!binding.name.equals(name)) {
        binding = requireNonNull(binding.outer);
      }
      return binding.value.open();
    }
  }

  /** A variable, and those outside it. */
  record Binding(String name, Held<Object> value, @Nullable Binding outer) {}

  /** One with at most one value. */
  static Compiled scalar(Type type, Function<Context, @Nullable Object> value) {
    return new Compiled(type, context -> Sequence.of(value.apply(context)));
  }

  Sequence<Object> run(Context context) {
    return code.apply(context);
  }

  /** Its first two values at most: enough to tell none, one and several apart. */
  static List<Object> peek(Sequence<Object> values) {
    Object first = values.next();
    Object second = first == null ? null : values.next();
    return first == null ? List.of() : second == null ? List.of(first) : List.of(first, second);
  }

  /** The only one of some values, without its children; or null. */
  static @Nullable Object only(List<Object> values) {
    return values.size() == 1 ? Item.bare(values.get(0)) : null;
  }

  boolean isTrue(Context context) {
    List<Object> first = peek(run(context));
    Object only = only(first);
    return !first.isEmpty()
        && !(Boolean.FALSE.equals(only)
            || "".equals(only)
            || (only instanceof Number number && number.doubleValue() == 0));
  }
}
