package io.pql.engine.language.tmql;

import io.pql.engine.sequence.Crew;
import io.pql.engine.sequence.Held;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Lets other threads run the loops of a statement, each on a map of its own. */
final class Copies implements Crew.Sharing<Context> {
  private final Supplier<Compiler> compilers;

  /** The compilers must work alone, and their statement may make no content. */
  Copies(Supplier<Compiler> compilers) {
    this.compilers = compilers;
  }

  @Override
  public Crew.Copy<Context> copy() {
    Compiler compiler = compilers.get();
    compiler.compile();
    return new Crew.Copy<>(
        compiler.crew,
        new UnaryOperator<>() {
          private @Nullable View theirs;
          private View ours = View.of(compiler.source);

          @Override
          public Context apply(Context context) {
            // What has been worked out for a view is kept for as long as it stays the same.
            if (!context.view().equals(theirs)) {
              theirs = context.view();
              ours = context.view().on(compiler.source);
            }
            return context.in(ours);
          }
        });
  }

  @Override
  public boolean isPlain(Object value) {
    return value instanceof Loops.Keyed keyed
        ? arePlain(keyed.binding())
        : !(value instanceof Held<?>) || value instanceof Held.Kept<?>;
  }

  @Override
  public boolean isPlainContext(Context context) {
    return arePlain(context.binding());
  }

  private boolean arePlain(Context.@Nullable Binding innermost) {
    for (Context.Binding binding = innermost; binding != null; binding = binding.outer()) {
      if (!isPlain(binding.value())) {
        return false;
      }
    }
    return true;
  }
}
