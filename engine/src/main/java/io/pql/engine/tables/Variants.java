package io.pql.engine.tables;

import io.pql.engine.Cancellation;
import io.pql.engine.analysis.Field;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.IntList;
import io.pql.engine.value.SequenceIds;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Scope;
import java.util.Arrays;
import java.util.StringJoiner;

/** The distinct sequences of activities in each log, numbered as they first appear. */
final class Variants {
  private final Activities activities;

  /** Each sequence starts with its log, which keeps the variants of different logs apart. */
  private final SequenceIds sequences = new SequenceIds();

  private final IntList traceCounts = new IntList();
  private final int[] ofTrace;

  Variants(Dataset data, Field name, Cancellation cancellation) {
    activities = new Activities(data, name);
    ofTrace = new int[data.size(Scope.TRACE)];
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    IntList sequence = new IntList();
    int log = 0;
    for (int trace = 0; trace < ofTrace.length; trace++) {
      cancellation.check();
      log = Dataset.owner(data.firstRows(Scope.TRACE), trace, log);
      sequence.truncate(0);
      sequence.add(log);
      for (int event = starts[trace]; event < starts[trace + 1]; event++) {
        sequence.add(activities.of(event));
      }
      ofTrace[trace] = sequences.idOf(sequence.array(), 0, sequence.size());
      if (ofTrace[trace] == traceCounts.size()) {
        traceCounts.add(0);
      }
      traceCounts.array()[ofTrace[trace]]++;
    }
  }

  int size() {
    return sequences.size();
  }

  int ofTrace(int trace) {
    return ofTrace[trace];
  }

  int log(int variant) {
    return sequences.sequence(variant)[0];
  }

  int traceCount(int variant) {
    return traceCounts.get(variant);
  }

  int[] activities(int variant) {
    int[] sequence = sequences.sequence(variant);
    return Arrays.copyOfRange(sequence, 1, sequence.length);
  }

  /** JSON, because any separator could also be part of a name. */
  String activitiesAsJson(int variant) {
    StringJoiner json = new StringJoiner(", ", "[", "]");
    for (int activity : activities(variant)) {
      json.add(ValueText.json(activities.name(activity)));
    }
    return json.toString();
  }
}
