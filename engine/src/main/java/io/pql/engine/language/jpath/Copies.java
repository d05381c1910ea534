package io.pql.engine.language.jpath;

import io.pql.engine.language.jpath.Compiled.Context;
import io.pql.engine.sequence.Crew;
import io.pql.engine.sequence.Held;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Lets other threads run the steps and filters of a statement. */
final class Copies implements Crew.Sharing<Context> {
  private final Supplier<Crew<Context>> compiled;

  /** {@code compiled} gives the crew of a new copy of the code. */
  Copies(Supplier<Crew<Context>> compiled) {
    this.compiled = compiled;
  }

  @Override
  public Crew.Copy<Context> copy() {
    return new Crew.Copy<>(compiled.get(), UnaryOperator.identity());
  }

  @Override
  public boolean isPlain(Object value) {
    if (value instanceof Item.Structure object) {
      for (Held<Object> property : object.values()) {
        if (!arePlain(property)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Its current value does not count, since a loop replaces it. */
  @Override
  public boolean isPlainContext(Context context) {
    for (Compiled.Binding each = context.bindings(); each != null; each = each.outer()) {
      if (!arePlain(each.value())) {
        return false;
      }
    }
    return true;
  }

  private boolean arePlain(Held<Object> held) {
    if (!(held instanceof Held.Kept<Object> kept)) {
      return false;
    }
    for (Object value : kept.values()) {
      if (!isPlain(value)) {
        return false;
      }
    }
    return true;
  }
}
