package io.pql.engine.format.csv;

import java.util.List;
import java.util.function.IntPredicate;

/** What a column can be to a log, with the headers that say so, the best first. */
enum Role {
  CASE(
      "caseColumn",
      "concept:name",
      "t:name",
      "case:concept:name",
      "case id",
      "case",
      "trace id",
      "process instance id",
      "process id"),
  ACTIVITY(
      "activityColumn",
      "concept:name",
      "e:name",
      "concept:name",
      "activity",
      "activity name",
      "activity id",
      "event name",
      "event",
      "task"),
  TIME(
      "timeColumn",
      "time:timestamp",
      "e:timestamp",
      "time:timestamp",
      "timestamp",
      "end time",
      "end timestamp",
      "end date",
      "end",
      "complete timestamp",
      "complete time",
      "completion time",
      "complete",
      "datetime",
      "time",
      "date"),
  START(
      "startColumn",
      "start_timestamp",
      "[e:start_timestamp]",
      "start timestamp",
      "start time",
      "start date",
      "start"),
  RESOURCE("resourceColumn", "org:resource", "e:resource", "org:resource", "resource"),
  TRANSITION("", "lifecycle:transition", "e:transition", "lifecycle:transition", "lifecycle");

  static final int ABSENT = -1;

  /** The property that names the column; empty if there is none. */
  final String property;

  final String key;
  final String inPql;
  private final String headers;

  Role(String property, String key, String inPql, String... headers) {
    this.property = property;
    this.key = key;
    this.inPql = inPql;
    this.headers = String.join(",", headers);
  }

  boolean isTime() {
    return this == TIME || this == START;
  }

  boolean isRequired() {
    return this == CASE || this == ACTIVITY;
  }

  /** The column that the property names or, if that is not given, the best that is not taken. */
  int find(List<String> header, CsvOptions options, IntPredicate taken) {
    String named = options.given().get(property);
    List<String> plain = header.stream().map(Role::plain).toList();
    if (named != null) {
      return header.contains(named) ? header.indexOf(named) : plain.indexOf(plain(named));
    }
    for (String name : plain(headers).split(",", -1)) {
      int column = plain.indexOf(name);
      if (column != ABSENT && !taken.test(column)) {
        return column;
      }
    }
    return ABSENT;
  }

  /** A header without what is ignored when it is matched. */
  static String plain(String header) {
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < header.length(); i++) {
      char c = header.charAt(i);
      if (c != '_' && c != '-' && !Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
        plain.append(Character.toLowerCase(c));
      }
    }
    return plain.toString();
  }
}
