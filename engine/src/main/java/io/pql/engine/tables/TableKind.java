package io.pql.engine.tables;

import java.util.List;
import java.util.Locale;

/** The tables that every schema has, with their keys. */
public enum TableKind {
  ACTIVITIES("Each activity of each log", List.of("log_id", "activity"), List.of("log_id")),
  ACTIVITY_INSTANCES(
      "Each execution of an activity, from its start to its completion",
      List.of("instance_id"),
      List.of("log_id", "trace_id")),
  DIRECTLY_FOLLOWS(
      "How often one activity comes right after another",
      List.of("log_id", "from_activity", "to_activity"),
      List.of("log_id")),
  EVENT_LOG(
      "Events with the attributes of their traces",
      List.of("event_id"),
      List.of("log_id", "trace_id")),
  EVENTS("One row for each event", List.of("event_id"), List.of("log_id", "trace_id")),
  LOGS("One row for each log", List.of("log_id"), List.of()),
  TRACES("One row for each trace", List.of("trace_id"), List.of("log_id", "variant_id")),
  VARIANTS(
      "Each distinct sequence of activities in each log", List.of("variant_id"), List.of("log_id"));

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> primaryKey;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> foreignKeys;

  TableKind(String description, List<String> primaryKey, List<String> foreignKeys) {
    this.description = description;
    this.primaryKey = primaryKey;
    this.foreignKeys = foreignKeys;
  }

  public String tableName() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String description() {
    return description;
  }

  public List<String> primaryKey() {
    return primaryKey;
  }

  /** The columns that refer to another table, each named like that table's primary key. */
  public List<String> foreignKeys() {
    return foreignKeys;
  }

  /** The table that a foreign key refers to. */
  public static TableKind keyedBy(String column) {
    return column.equals("log_id") ? LOGS : column.equals("trace_id") ? TRACES : VARIANTS;
  }

  /** Whether its columns depend on the attributes in the logs. */
  public boolean hasAttributes() {
    return this == LOGS || this == TRACES || this == EVENTS || this == EVENT_LOG;
  }
}
