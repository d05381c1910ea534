package io.pql.engine.tables;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.VariantOperator;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.IntList;
import io.pql.engine.value.PairIds;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Scope;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The distinct sequences of activities in each log, numbered as they first appear. Immutable. */
final class Variants {
  /** About how many events are looked at at a time. */
  private static final int WINDOW = 8192;

  /** A log and a sequence each, which keeps the variants of different logs apart. */
  private final PairIds variants = new PairIds();

  private final VariantOperator sequences;
  private final IntList traceCounts = new IntList();
  private final int[] ofTrace;

  Variants(Field name, Worker worker) {
    Dataset data = worker.data();
    sequences = new VariantOperator(name, worker);
    ofTrace = new int[data.size(Scope.TRACE)];
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    IntList rows = new IntList();
    IntList lists = new IntList();
    int first = 0;
    while (first < ofTrace.length) {
      int end = first;
      lists.truncate(0);
      lists.add(0);
      while (end < ofTrace.length && starts[end] - starts[first] < WINDOW) {
        lists.add(starts[++end] - starts[first]);
      }
      rows.truncate(0);
      rows.addRange(starts[first], starts[end]);
      sequences.assign(rows.array(), lists.toArray(), ofTrace, first);
      first = end;
    }
    int log = 0;
    for (int trace = 0; trace < ofTrace.length; trace++) {
      log = Dataset.owner(data.firstRows(Scope.TRACE), trace, log);
      ofTrace[trace] = variants.idOf(log, ofTrace[trace]);
      if (ofTrace[trace] == traceCounts.size()) {
        traceCounts.add(0);
      }
      traceCounts.array()[ofTrace[trace]]++;
    }
  }

  int size() {
    return variants.size();
  }

  int ofTrace(int trace) {
    return ofTrace[trace];
  }

  int log(int variant) {
    return variants.first(variant);
  }

  int traceCount(int variant) {
    return traceCounts.get(variant);
  }

  synchronized List<@Nullable String> activities(int variant) {
    return sequences.texts(variants.second(variant));
  }

  /** JSON, because any separator could also be part of a name. */
  String activitiesAsJson(int variant) {
    StringJoiner json = new StringJoiner(", ", "[", "]");
    for (String activity : activities(variant)) {
      json.add(ValueText.json(activity));
    }
    return json.toString();
  }
}
