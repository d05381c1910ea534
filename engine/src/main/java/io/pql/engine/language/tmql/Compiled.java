package io.pql.engine.language.tmql;

import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Sequence;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An expression, ready for one pass.
 *
 * @param level that of the innermost binding that it reads; 0 if it reads none
 */
record Compiled(Type type, int level, Function<Context, Sequence<Object>> code) {
  /** More values are computed again each time they are read. */
  static final int MOST_HELD = 1 << 12;

  /** The compiler finds its level. */
  Compiled(Type type, Function<Context, Sequence<Object>> code) {
    this(type, 0, code);
  }

  static Compiled single(Type type, Function<Context, @Nullable Object> value) {
    return new Compiled(type, context -> Sequence.of(value.apply(context)));
  }

  static Compiled test(Predicate<Context> test) {
    return single(Type.TRUTH, context -> test.test(context) ? true : null);
  }

  Sequence<Object> run(Context context) {
    return code.apply(context);
  }

  boolean isTrue(Context context) {
    return run(context).next() != null;
  }

  Held<Object> held(Context context) {
    return Held.upTo(MOST_HELD, () -> run(context));
  }

  /**
   * Something that follows from its values, and is worked out again only once they can have
   * changed.
   */
  <T> Function<Context, T> once(Function<Context, T> work) {
    return new Function<>() {
      private @Nullable T value;
      private Context.@Nullable Binding binding;
      private @Nullable View view;

      @Override
      @SuppressWarnings("ReferenceEquality") // An equal binding may have other ones outside it.
      public T apply(Context context) {
        Context.Binding now = context.at(level);
        T known = value;
        if (known == null || now != binding || context.view() != view) {
          known = work.apply(context);
          value = known;
          binding = now;
          view = context.view();
        }
        return known;
      }
    };
  }
}
