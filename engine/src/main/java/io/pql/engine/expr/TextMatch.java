package io.pql.engine.expr;

import com.google.re2j.Pattern;
import io.pql.engine.Cancellation;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@code like} and {@code matches}: false unless both sides are strings. */
public final class TextMatch extends BinaryEvaluator {
  private final Matcher matcher;

  TextMatch(Matcher matcher, Evaluator text, Evaluator pattern, Scratch scratch) {
    super(text, pattern, scratch);
    this.matcher = matcher;
  }

  @Override
  void apply(Vector left, Vector right, int size) {
    for (int i = 0; i < size; i++) {
      if (isUnknown(left, right, i)) {
        left.kinds[i] = Kinds.UNKNOWN;
      } else {
        left.setBoolean(i, matcher.holds(left, i, right, i));
      }
    }
  }

  /** Matches one text against one pattern, which it compiles only when it changes. */
  public static final class Matcher {
    private final Operator operator;
    private final Cancellation cancellation;
    private byte[] source = {};
    private @Nullable Pattern pattern;

    public Matcher(Operator operator, Cancellation cancellation) {
      this.operator = operator;
      this.cancellation = cancellation;
    }

    public boolean holds(Vector text, int i, Vector patterns, int j) {
      if (text.kinds[i] != Kinds.STRING || patterns.kinds[j] != Kinds.STRING) {
        return false;
      }
      cancellation.check();
      byte[] wanted = patterns.bytes(j);
      if (pattern == null || !Arrays.equals(source, wanted)) {
        pattern = Patterns.compile(operator, patterns.text(j));
        source = wanted;
      }
      return pattern.matcher(text.text(i)).find();
    }
  }
}
