package io.pql.jdbc;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What some logs are like, each figure worked out when it is asked for. {@code
 * connection.unwrap(Overview.class)} gives that of all logs as they are then. {@code
 * resultSet.unwrap(Overview.class)} gives that of what {@link XesExport} writes of MATCH and SQL,
 * or of the activities and timestamps in a tree-shaped result of PQL, where a grouped trace counts
 * as often as it has members. Not safe for two threads at once.
 */
public interface Overview {
  /**
   * A sequence of activities in one log.
   *
   * @param activities null for an event without a name
   * @param json as in the table {@code variants}
   * @param cases how many traces follow it
   */
  record Variant(List<@Nullable String> activities, String json, long cases) {}

  /**
   * An attribute that occurs.
   *
   * @param scope log, trace or event
   * @param key as the file and SQL have it
   * @param spelling as PQL writes it
   * @param type the name of its JDBC type
   */
  record Attribute(String scope, String key, String spelling, String type) {}

  /**
   * A column of a CSV log.
   *
   * @param header trimmed
   * @param attribute what it became, as PQL writes that
   * @param type string, int, float, boolean or date
   */
  record Column(String header, String attribute, String type) {}

  /**
   * From the earliest timestamp to the latest.
   *
   * @param first the earliest
   * @param last the latest
   */
  record Period(Instant first, Instant last) {}

  /** An overview of each log by itself. */
  List<Overview> logs() throws SQLException;

  /** The names of the logs, with commas between. */
  String name();

  long caseCount();

  long eventCount();

  long variantCount() throws SQLException;

  /** At most so many, the commonest first. */
  List<Variant> topVariants(int count) throws SQLException;

  /** Empty if no event has a timestamp. */
  Optional<Period> period() throws SQLException;

  /** The milliseconds that each case with a timestamp lasts, ascending. */
  long[] durations() throws SQLException;

  /** How many events lie from each of some ascending instants up to, but not at, the next. */
  long[] eventsBetween(List<Instant> bounds) throws SQLException;

  /** How many executions of activities have both a start and a complete event. */
  long pairCount() throws SQLException;

  /** Median times take eight bytes of heap for each event. */
  ProcessMap map(boolean withTimes) throws SQLException;

  /** In the order of {@code select *}. */
  List<Attribute> attributes() throws SQLException;

  /** Empty for XES logs. */
  List<Column> columns();
}
