package io.pql.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Random logs, as XES files and as three plain tables in another database. */
final class RandomLogs implements AutoCloseable {
  static final List<String> ACTIVITIES = List.of("a", "b", "c", "ab");
  static final List<String> RESOURCES = List.of("Ann", "Bob", "ann");
  static final Instant START = Instant.parse("2021-03-27T20:00:00Z");

  /** How much data there is, and which database can answer for it in time. */
  enum Size {
    /** A few dozen events, in H2. */
    SMALL,
    /**
     * Forty files and over 20,000 events, in DuckDB. One log crosses the blocks of a column, one
     * trace crosses a vector, and attributes are rare or absent for long stretches.
     */
    LARGE
  }

  final Path directory = Fixtures.scratch();

  /** Has L, T and E. The attribute code, an int or a string, is the two columns num and str. */
  final Connection oracle;

  private final Size size;
  private final Random random;
  private final Map<String, StringJoiner> inserts = new HashMap<>();
  private int traces;
  private int events;

  RandomLogs(Random random, Size size) throws IOException, SQLException {
    this.random = random;
    this.size = size;
    oracle =
        size == Size.SMALL
            ? DriverManager.getConnection("jdbc:h2:mem:;DEFAULT_NULL_ORDERING=HIGH;TIME ZONE=UTC")
            : DuckDb.connect();
    update("CREATE TABLE L(id INT, name VARCHAR, region VARCHAR)");
    update("CREATE TABLE T(id INT, log INT, name VARCHAR, total DOUBLE, channel VARCHAR)");
    update(
        "CREATE TABLE E(id INT, trace INT, log INT, place INT, name VARCHAR, total DOUBLE, resource"
            + " VARCHAR, qty BIGINT, moment TIMESTAMP WITH TIME ZONE, num BIGINT, str VARCHAR)");
    for (int log = 1, logs = size == Size.SMALL ? 1 + random.nextInt(3) : 40; log <= logs; log++) {
      String region = pick(List.of("north", "south"));
      insert("L", log, "log" + log, region);
      StringBuilder content =
          new StringBuilder(
              Xes.attribute("string", "concept:name", "log" + log)
                  + Xes.attribute("string", "region", region));
      int count = log == 1 ? 2 + random.nextInt(6) : random.nextInt(6);
      for (int left = size == Size.LARGE && log == 3 ? 10_000 : count; left > 0; left--) {
        content.append(trace(log));
      }
      Files.writeString(directory.resolve("%02d.xes".formatted(log)), Xes.log(content.toString()));
    }
    for (Map.Entry<String, StringJoiner> rows : inserts.entrySet()) {
      update("INSERT INTO " + rows.getKey() + " VALUES " + rows.getValue());
    }
  }

  private void insert(String table, Object... values) {
    inserts
        .computeIfAbsent(table, unused -> new StringJoiner(","))
        .add(
            Arrays.stream(values)
                .map(
                    value ->
                        value == null || value instanceof Number ? "" + value : "'" + value + "'")
                .collect(Collectors.joining(",", "(", ")")));
  }

  private String trace(int log) {
    // The first trace and event have every attribute, so that every column exists.
    boolean full = ++traces == 1;
    Double total = full ? Double.valueOf(1) : number();
    String channel = full ? "web" : pick(List.of("web", "shop"));
    insert("T", traces, log, "t" + traces, total, channel);
    StringBuilder content =
        new StringBuilder(
            Xes.attribute("float", "cost:total", total)
                + Xes.attribute("string", "channel", channel));
    int count = full ? 3 : traces == 3000 ? 1100 : random.nextInt(5);
    for (int place = 1; place <= count; place++) {
      content.append(event(log, place, full && place == 1));
    }
    return Xes.trace("t" + traces, content.toString());
  }

  private String event(int log, int place, boolean full) {
    String name = full ? "a" : pick(ACTIVITIES);
    Double total = full ? Double.valueOf(2) : number();
    String resource = full ? "Ann" : sparse(3000, pick(RESOURCES));
    Long qty = full ? Long.valueOf(1) : sparse(700, pick(List.of(0L, 1L, 2L, 3L)));
    Instant at =
        full || random.nextInt(8) > 0 ? START.plusMillis(random.nextInt(24) * 1_800_250L) : null;
    Object code = sparse(9000, pick(List.<Object>of(1L, 2L, "1", "x")));
    insert(
        "E",
        ++events,
        traces,
        log,
        place,
        name,
        total,
        resource,
        qty,
        at,
        code instanceof Long ? code : null,
        code instanceof String ? code : null);
    return Xes.event(
        name,
        Xes.attribute("int", "n", events),
        Xes.attribute("float", "cost:total", total),
        Xes.attribute("string", "org:resource", resource),
        Xes.attribute("int", "qty", qty),
        Xes.attribute("date", "time:timestamp", at),
        Xes.attribute(code instanceof Long ? "int" : "string", "code", code));
  }

  /** In stretches of so many events, a value is usual, then rare, then absent. */
  private <T> T sparse(int stretch, T value) {
    int phase = events / stretch % 3;
    return phase == 0 || (phase == 1 && random.nextInt(40) == 0) ? value : null;
  }

  private Double number() {
    return pick(List.of(0.0, 1.0, 2.0, 2.5, -1.5, 4.0));
  }

  /** One of the values or, now and then, null. */
  private <T> T pick(List<T> values) {
    return random.nextInt(7) == 0 ? null : values.get(random.nextInt(values.size()));
  }

  void update(String sql) throws SQLException {
    try (Statement statement = oracle.createStatement()) {
      statement.execute(inDialect(sql));
    }
  }

  /** The oracle's answer to SQL as H2 spells it, {@link #normalized}. */
  List<List<Object>> expected(String sql) throws SQLException {
    return normalized(Sql.rows(oracle, inDialect(sql)));
  }

  private String inDialect(String sql) {
    return size == Size.SMALL
        ? sql
        : sql.replace("DATEDIFF(MILLISECOND", "DATEDIFF('millisecond'")
            .replaceAll("\\)\\s+WITHIN GROUP \\(", " ");
  }

  /** Rows in a form in which both databases' numbers and times compare equal. */
  static List<List<Object>> normalized(List<List<Object>> rows) {
    return rows.stream()
        .map(
            row ->
                row.stream()
                    .map(
                        value ->
                            value instanceof Number number
                                ? (Object) (Math.rint(number.doubleValue() * 1e6) / 1e6 + 0.0)
                                : value instanceof OffsetDateTime time ? time.toInstant() : value)
                    .toList())
        .toList();
  }

  @Override
  public void close() throws SQLException {
    oracle.close();
  }
}
