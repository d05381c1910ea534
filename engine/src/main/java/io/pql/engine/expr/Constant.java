package io.pql.engine.expr;

import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import org.jspecify.annotations.Nullable;

/** The same value at every place. */
public final class Constant implements Evaluator {
  private final Vector value;

  public Constant(@Nullable Object boxed, Dictionaries dictionaries) {
    value = new Vector(1, dictionaries);
    value.setBoxed(0, boxed);
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    out.fill(frame.size(), value, 0);
  }
}
