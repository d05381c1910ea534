package io.pql.engine.operator;

import io.pql.engine.TestLogs;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data for the operators' tests. */
final class Batches {
  /** Runs a test with row counts on and around the boundaries of batches and of blocks. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1023, 1024, 1025, 2048, 8193})
  @interface AtBoundaries {}

  private Batches() {}

  /** Ints, equal and other floats, texts and nulls, with many repeats. */
  static List<Object> mixed(int count, long seed) {
    Random random = new Random(seed);
    List<Object> values = new ArrayList<>();
    while (values.size() < count) {
      long number = random.nextInt(40) - 5;
      values.add(
          switch (random.nextInt(6)) {
            case 0 -> null;
            case 1 -> "t" + number;
            case 2 -> number / 2.0;
            case 3 -> number << 40;
            default -> number;
          });
    }
    return values;
  }

  static Vector vectorOf(List<?> values, Dictionaries dictionaries) {
    Vector vector = new Vector(values.size(), dictionaries);
    for (int i = 0; i < values.size(); i++) {
      vector.setBoxed(i, values.get(i));
    }
    return vector;
  }

  /** Two logs whose traces have so many events in all, each with dictionaries of its own. */
  static Worker workerOn(List<String> traces) throws IOException {
    int half = traces.size() / 2;
    return new Worker(
        new Dataset(
            List.of(
                TestLogs.of("a", traces.subList(0, half)),
                TestLogs.of("b", traces.subList(half, traces.size()))),
            new Dictionaries()),
        TestLogs.execution());
  }

  /** Random traces with exactly so many events. */
  static List<String> traces(int events) {
    List<String> traces = new ArrayList<>();
    int left = events;
    for (String trace : TestLogs.randomTraces(events + 10)) {
      traces.add(trace.substring(0, Math.min(left, trace.length())));
      left -= Math.min(left, trace.length());
      if (left == 0) {
        break;
      }
    }
    return traces;
  }

  static Field names(Worker worker) {
    return new Fields(worker.data(), worker.execution())
        .standard(Scope.EVENT, StandardAttribute.NAME);
  }
}
