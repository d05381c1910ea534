package io.pql.engine.language.sql.function;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.FunctionEntry.Aggregate;
import io.pql.engine.expr.RowAccumulator;
import io.pql.engine.expr.ValueType;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Variances, correlation and regression. It keeps means and the sums of products of deviations from
 * them (Welford; Chan, Golub and LeVeque), which stay accurate for values that are large and close.
 */
final class MomentsAccumulator extends RowAccumulator {
  private static final int MEAN_Y = 0;
  private static final int MEAN_X = 1;
  private static final int YY = 2;
  private static final int XX = 3;
  private static final int XY = 4;
  private static final int WIDTH = 5;

  /** Of the first argument {@code y} and the last {@code x}. */
  private record Moments(double n, double meanY, double meanX, double yy, double xx, double xy) {
    double slope() {
      return xy / xx;
    }
  }

  private final int last;
  private final ToDoubleFunction<Moments> formula;
  private final double[] single = new double[WIDTH];
  private double[] states = {};

  private MomentsAccumulator(int arguments, ToDoubleFunction<Moments> formula) {
    this.last = arguments - 1;
    this.formula = formula;
  }

  /** Where a statistic is not defined, its formula divides zero by zero, which gives null. */
  static List<Aggregate> entries() {
    return List.of(
        entry("var_samp", 1, m -> m.yy / (m.n - 1)),
        entry("var_pop", 1, m -> m.yy / m.n),
        entry("stddev_samp", 1, m -> Math.sqrt(m.yy / (m.n - 1))),
        entry("stddev_pop", 1, m -> Math.sqrt(m.yy / m.n)),
        entry("covar_samp", 2, m -> m.xy / (m.n - 1)),
        entry("covar_pop", 2, m -> m.xy / m.n),
        entry("corr", 2, m -> m.xy / Math.sqrt(m.xx * m.yy)),
        entry("regr_slope", 2, Moments::slope),
        entry("regr_intercept", 2, m -> m.meanY - m.slope() * m.meanX),
        entry("regr_r2", 2, m -> m.yy == 0 && m.xx != 0 ? 1 : m.xy * m.xy / (m.xx * m.yy)),
        entry("regr_avgy", 2, Moments::meanY),
        entry("regr_avgx", 2, Moments::meanX),
        entry("regr_syy", 2, Moments::yy),
        entry("regr_sxx", 2, Moments::xx),
        entry("regr_sxy", 2, Moments::xy));
  }

  private static Aggregate entry(String name, int arguments, ToDoubleFunction<Moments> formula) {
    return new Aggregate(
        name,
        Collections.nCopies(arguments, ValueType.NUMBER),
        ValueType.NUMBER,
        (kinds, dictionaries) -> new MomentsAccumulator(arguments, formula));
  }

  @Override
  protected void grow(int capacity) {
    states = Arrays.copyOf(states, WIDTH * capacity);
  }

  @Override
  protected void add(int group, Vector[] arguments, int row) {
    if (!arguments[0].isNull(row) && !arguments[last].isNull(row)) {
      single[MEAN_Y] = arguments[0].number(row);
      single[MEAN_X] = arguments[last].number(row);
      add(group, single, 0, 1);
    }
  }

  private void add(int group, double[] other, int from, long count) {
    int at = WIDTH * group;
    if (counts[group] == 0) {
      System.arraycopy(other, from, states, at, WIDTH);
    } else {
      double share = (double) count / (double) (counts[group] + count);
      double weight = share * (double) counts[group];
      double dy = other[from + MEAN_Y] - states[at + MEAN_Y];
      double dx = other[from + MEAN_X] - states[at + MEAN_X];
      states[at + MEAN_Y] += dy * share;
      states[at + MEAN_X] += dx * share;
      states[at + YY] += other[from + YY] + dy * dy * weight;
      states[at + XX] += other[from + XX] + dx * dx * weight;
      states[at + XY] += other[from + XY] + dx * dy * weight;
    }
    counts[group] += count;
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    MomentsAccumulator source = (MomentsAccumulator) other;
    if (source.counts[otherGroup] > 0) {
      add(group, source.states, WIDTH * otherGroup, source.counts[otherGroup]);
    }
  }

  @Override
  public void result(int group, Vector out, int at) {
    int from = WIDTH * group;
    Moments moments =
        new Moments(
            (double) counts[group],
            states[from + MEAN_Y],
            states[from + MEAN_X],
            states[from + YY],
            states[from + XX],
            states[from + XY]);
    out.setFloat(at, counts[group] == 0 ? Double.NaN : formula.applyAsDouble(moments));
  }

  @Override
  public long bytes() {
    return (WIDTH + 1L) * Long.BYTES * counts.length;
  }
}
