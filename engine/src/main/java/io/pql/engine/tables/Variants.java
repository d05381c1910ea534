package io.pql.engine.tables;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.VariantOperator;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.LongIntMap;
import io.pql.engine.value.ValueText;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The distinct sequences of activities in each log, numbered as they first appear. Immutable. */
final class Variants {

  /** Those of one log, with variants and traces numbered within it. */
  private record OfLog(int[] ofTrace, int[] firstTraces, int[] traceCounts) {}

  /** What the variants of a log are kept under. */
  private record Key(@Nullable String classifier) {}

  private final Dataset data;
  private final Field activity;
  private final List<OfLog> logs = new ArrayList<>();

  /** The number of each log's first variant, and then the total. */
  private final int[] firsts;

  /** {@code classifier} is the one that {@code activity} stands for, if any. */
  Variants(Field activity, @Nullable String classifier, Worker worker) {
    this.data = worker.data();
    this.activity = activity;
    this.firsts = new int[data.size(Scope.LOG) + 1];
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    VariantOperator sequences = new VariantOperator(activity, worker);
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      int from = data.firstRows(Scope.TRACE)[log];
      int to = data.firstRows(Scope.TRACE)[log + 1];
      logs.add(
          data.log(log)
              .derived(
                  new Key(classifier),
                  OfLog.class,
                  () -> number(sequences.ofRanges(starts, from, to - from))));
      firsts[log + 1] = firsts[log] + logs.get(log).firstTraces.length;
    }
  }

  /** Replaces the numbers of sequences, which count through all logs, by those of variants. */
  private static OfLog number(int[] ofTrace) {
    LongIntMap numbers = new LongIntMap();
    IntList firstTraces = new IntList();
    IntList counts = new IntList();
    for (int trace = 0; trace < ofTrace.length; trace++) {
      if (numbers.get(ofTrace[trace]) == LongIntMap.ABSENT) {
        numbers.put(ofTrace[trace], counts.size());
        firstTraces.add(trace);
        counts.add(0);
      }
      ofTrace[trace] = numbers.get(ofTrace[trace]);
      counts.array()[ofTrace[trace]]++;
    }
    return new OfLog(ofTrace, firstTraces.toArray(), counts.toArray());
  }

  int size() {
    return firsts[logs.size()];
  }

  /** Gives the ids, from 1, of the variants of consecutive traces. */
  void idsOf(Rows traces, Vector out) {
    int[] firstTraces = data.firstRows(Scope.TRACE);
    long[] ids = out.bits;
    Arrays.fill(out.kinds, 0, traces.size(), Kinds.INT);
    for (int at = 0, log = 0; at < traces.size(); ) {
      log = Dataset.owner(firstTraces, traces.get(at), log);
      int[] ofTrace = logs.get(log).ofTrace;
      long base = firsts[log] + 1L;
      int first = traces.get(at) - firstTraces[log];
      int count = Math.min(traces.size() - at, ofTrace.length - first);
      for (int i = 0; i < count; i++) {
        ids[at + i] = base + ofTrace[first + i];
      }
      at += count;
    }
  }

  int log(int variant) {
    return Dataset.owner(firsts, variant, 0);
  }

  int traceCount(int variant) {
    return logs.get(log(variant)).traceCounts[variant - firsts[log(variant)]];
  }

  private int firstTrace(int variant) {
    return data.firstRows(Scope.TRACE)[log(variant)]
        + logs.get(log(variant)).firstTraces[variant - firsts[log(variant)]];
  }

  int length(int variant) {
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    return starts[firstTrace(variant) + 1] - starts[firstTrace(variant)];
  }

  /** JSON, because any separator could also be part of a name. */
  String activitiesAsJson(int variant) {
    StringJoiner json = new StringJoiner(", ", "[", "]");
    for (String name : activities(variant)) {
      json.add(ValueText.json(name));
    }
    return json.toString();
  }

  List<@Nullable String> activities(int variant) {
    List<@Nullable String> activities = new ArrayList<>();
    FieldReader names = new FieldReader(data, Term.Read.of(activity));
    Vector name = data.newVector(1);
    int first = data.starts(Scope.TRACE, Scope.EVENT)[firstTrace(variant)];
    for (int event = first, end = first + length(variant); event < end; event++) {
      names.read(event, name);
      activities.add(name.isNull(0) ? null : name.text(0));
    }
    return activities;
  }
}
