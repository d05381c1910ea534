package io.pql.engine.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Cancellation;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.LogResult;
import io.pql.engine.result.Result;
import io.pql.engine.store.BlockStore;
import io.pql.engine.store.LogBuilder;
import io.pql.engine.store.LogHandler;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogName;
import io.pql.engine.store.NamedLog;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Reads a tree-shaped result back as logs that have only activities and times.
 *
 * @param scope the index of that column; likewise the others
 * @param activity those whose values, joined by plus signs, are the activity
 * @param groupSize how many traces a row stands for; empty if always one
 */
public record TreeLogs(int scope, int[] activity, OptionalInt time, OptionalInt groupSize) {
  /** An event as it will be stored. */
  private record Step(byte @Nullable [] activity, @Nullable Instant time) {}

  /** A trace that stands for several is there that often. */
  public List<NamedLog> read(Result result, Cancellation cancellation) throws IOException {
    Iterator<String> names =
        result instanceof LogResult logs ? logs.logNames().iterator() : Collections.emptyIterator();
    List<NamedLog> logs = new ArrayList<>();
    Cursor rows = result.open();
    for (boolean more = rows.next(); more; ) {
      LogBuilder log = new LogBuilder(new BlockStore.OnHeap());
      more = "log".equals(rows.value(scope)) ? rows.next() : more;
      while (more && !"log".equals(rows.value(scope))) {
        long times =
            groupSize.isPresent() && rows.value(groupSize.getAsInt()) instanceof Number size
                ? size.longValue()
                : 1;
        List<Step> steps = new ArrayList<>();
        for (more = rows.next(); more && "event".equals(rows.value(scope)); more = rows.next()) {
          cancellation.check();
          steps.add(stepOf(rows));
        }
        for (long i = 0; i < times; i++) {
          cancellation.check();
          add(steps, log);
        }
      }
      String name = names.hasNext() ? names.next() : "log";
      logs.add(
          new NamedLog(
              new LogName(name, name), log.build(new LogHeader.Builder().build(), List.of())));
    }
    return logs;
  }

  private Step stepOf(Cursor row) {
    StringJoiner joined = new StringJoiner("+");
    boolean hasAny = false;
    for (int column : activity) {
      Object value = row.value(column);
      joined.add(value == null ? "" : ValueText.of(value));
      hasAny |= value != null;
    }
    return new Step(
        hasAny ? joined.toString().getBytes(UTF_8) : null,
        time.isPresent() && row.value(time.getAsInt()) instanceof Instant instant ? instant : null);
  }

  private static void add(List<Step> steps, LogBuilder log) throws IOException {
    LogHandler.KeyHandler name = log.key(Scope.EVENT, "concept:name");
    LogHandler.KeyHandler timestamp = log.key(Scope.EVENT, "time:timestamp");
    for (Step step : steps) {
      if (step.activity != null) {
        name.text(Kinds.STRING, step.activity, 0, step.activity.length);
      }
      if (step.time != null) {
        timestamp.number(Kinds.DATE, step.time.toEpochMilli());
      }
      log.endEvent();
    }
    log.endTrace();
  }
}
