package io.pql.engine;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts what was odd about a log but did not stop it being read: one warning per key and cause.
 */
public final class Oddities {
  private static final int MOST_WARNINGS = 200;
  private static final int LONGEST_EXAMPLE = 40;

  private static final class Tally {
    long count;
    long line;
    @Nullable String example;
  }

  private final Map<String, Tally> tallies = new LinkedHashMap<>();

  /** Notes one occurrence. {@code line} is 0 and {@code example} null where there is none. */
  public void add(String cause, long line, @Nullable String example) {
    add(cause, line, example == null ? null : quote(example), 1);
  }

  /** Notes those of a later part of the log, before whose first line there are so many. */
  public void addAll(Oddities later, long lines) {
    for (Map.Entry<String, Tally> entry : later.tallies.entrySet()) {
      Tally tally = entry.getValue();
      add(entry.getKey(), tally.line == 0 ? 0 : lines + tally.line, tally.example, tally.count);
    }
  }

  private void add(String cause, long line, @Nullable String quoted, long count) {
    String counted =
        tallies.size() < MOST_WARNINGS || tallies.containsKey(cause)
            ? cause
            : "there are further oddities";
    Tally tally = tallies.computeIfAbsent(counted, unused -> new Tally());
    if (tally.count == 0) {
      tally.line = line;
      tally.example = quoted;
    }
    tally.count += count;
  }

  public void clear() {
    tallies.clear();
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (Map.Entry<String, Tally> entry : tallies.entrySet()) {
      Tally tally = entry.getValue();
      warnings.add(
          entry.getKey()
              + " ("
              + times(tally.count)
              + (tally.line > 0 ? ", first at line " + tally.line : "")
              + (tally.example == null ? "" : ": " + tally.example)
              + ")");
    }
    return warnings;
  }

  public static String times(long count) {
    return count + (count == 1 ? " time" : " times");
  }

  /** Text from a file, in quotes and short enough for a message. */
  public static String quote(String text) {
    return "'"
        + (text.length() > LONGEST_EXAMPLE ? text.substring(0, LONGEST_EXAMPLE) + "..." : text)
        + "'";
  }
}
