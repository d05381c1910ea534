package io.pql.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Random;

/** A few small random logs, as XES files and as three plain tables in H2. */
final class RandomLogs implements AutoCloseable {
  static final List<String> ACTIVITIES = List.of("a", "b", "c", "ab");
  static final List<String> RESOURCES = List.of("Ann", "Bob", "ann");
  static final Instant START = Instant.parse("2021-03-27T20:00:00Z");

  final Path directory = Fixtures.scratch();

  /** Has L, T and E. The attribute code, an int or a string, is the two columns num and str. */
  final Connection h2 =
      DriverManager.getConnection("jdbc:h2:mem:;DEFAULT_NULL_ORDERING=HIGH;TIME ZONE=UTC");

  private final Random random;
  private int traces;
  private int events;

  RandomLogs(Random random) throws IOException, SQLException {
    this.random = random;
    Sql.update(h2, "CREATE TABLE L(id INT, name VARCHAR, region VARCHAR)");
    Sql.update(h2, "CREATE TABLE T(id INT, log INT, name VARCHAR, total DOUBLE, channel VARCHAR)");
    Sql.update(
        h2,
        "CREATE TABLE E(id INT, trace INT, log INT, place INT, name VARCHAR, total DOUBLE, resource"
            + " VARCHAR, qty BIGINT, at TIMESTAMP(3) WITH TIME ZONE, num BIGINT, str VARCHAR)");
    for (int log = 1, logs = 1 + random.nextInt(3); log <= logs; log++) {
      String region = pick(List.of("north", "south"));
      Sql.update(h2, "INSERT INTO L VALUES (?, ?, ?)", log, "log" + log, region);
      StringBuilder content =
          new StringBuilder(
              Xes.attribute("string", "concept:name", "log" + log)
                  + Xes.attribute("string", "region", region));
      for (int left = log == 1 ? 2 + random.nextInt(6) : random.nextInt(6); left > 0; left--) {
        content.append(trace(log));
      }
      Files.writeString(directory.resolve(log + ".xes"), Xes.log(content.toString()));
    }
  }

  private String trace(int log) throws SQLException {
    // The first trace and event have every attribute, so that every column exists.
    boolean full = ++traces == 1;
    Double total = full ? Double.valueOf(1) : number();
    String channel = full ? "web" : pick(List.of("web", "shop"));
    Sql.update(
        h2, "INSERT INTO T VALUES (?, ?, ?, ?, ?)", traces, log, "t" + traces, total, channel);
    StringBuilder content =
        new StringBuilder(
            Xes.attribute("float", "cost:total", total)
                + Xes.attribute("string", "channel", channel));
    for (int place = 1, count = full ? 3 : random.nextInt(5); place <= count; place++) {
      content.append(event(log, place, full && place == 1));
    }
    return Xes.trace("t" + traces, content.toString());
  }

  private String event(int log, int place, boolean full) throws SQLException {
    String name = full ? "a" : pick(ACTIVITIES);
    Double total = full ? Double.valueOf(2) : number();
    String resource = full ? "Ann" : pick(RESOURCES);
    Long qty = full ? Long.valueOf(1) : pick(List.of(0L, 1L, 2L, 3L));
    Instant at =
        full || random.nextInt(8) > 0 ? START.plusMillis(random.nextInt(24) * 1_800_250L) : null;
    Object code = pick(List.<Object>of(1L, 2L, "1", "x"));
    Sql.update(
        h2,
        "INSERT INTO E VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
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

  private Double number() {
    return pick(List.of(0.0, 1.0, 2.0, 2.5, -1.5, 4.0));
  }

  /** One of the values or, now and then, null. */
  private <T> T pick(List<T> values) {
    return random.nextInt(7) == 0 ? null : values.get(random.nextInt(values.size()));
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
    h2.close();
  }
}
