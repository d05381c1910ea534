package io.pql.engine.store;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.grammar.Scope;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One event log. Immutable, and shared by every statement that reads it. */
public final class Log {
  private final LogHeader header;
  private final List<Table> tables;
  private final int[] eventStarts;
  private final List<String> warnings;
  private final Map<String, Optional<StandardColumn>> standardColumns = new ConcurrentHashMap<>();

  private final Map<Object, Object> derived = new ConcurrentHashMap<>();

  Log(LogHeader header, List<Table> tables, int[] eventStarts, List<String> warnings) {
    this.header = header;
    this.tables = tables;
    this.eventStarts = eventStarts;
    this.warnings = warnings;
  }

  public LogHeader header() {
    return header;
  }

  public Table table(Scope scope) {
    return tables.get(scope.depth());
  }

  /**
   * Trace {@code t} has the event rows from entry {@code t} up to entry {@code t + 1}. Do not
   * change.
   */
  public int[] eventStarts() {
    return eventStarts;
  }

  /** What was odd about the file. */
  public List<String> warnings() {
    return warnings;
  }

  /** The key that this log uses for a standard attribute, whether or not it has any values. */
  public String keyOf(Scope scope, StandardAttribute attribute) {
    Map<String, Column> columns = table(scope).columns();
    String unused = null;
    for (LogHeader.Extension extension : header.extensions()) {
      String key = attribute.keyUnder(extension);
      if (key != null && columns.containsKey(key)) {
        return key;
      }
      unused = key == null ? unused : key;
    }
    // Some writers declare one prefix and then use the standard one.
    return unused == null || columns.containsKey(attribute.key()) ? attribute.key() : unused;
  }

  /** The standard attribute that a key of this log stands for, if any. */
  public @Nullable StandardAttribute standardOf(Scope scope, String key) {
    StandardAttribute attribute =
        StandardAttribute.named(scope, key.substring(key.lastIndexOf(':') + 1));
    return attribute != null && !attribute.isOnRoot() && keyOf(scope, attribute).equals(key)
        ? attribute
        : null;
  }

  /** The values of a standard attribute, in its PQL type; null if the log has none. */
  public @Nullable StandardColumn standard(Scope scope, StandardAttribute attribute) {
    String name = scope.prefix() + attribute.key();
    Optional<StandardColumn> column = standardColumns.get(name);
    if (column == null) {
      column = Optional.ofNullable(StandardColumn.of(this, scope, attribute));
      standardColumns.put(name, column);
    }
    return column.orElse(null);
  }

  /** Has a log that stands in for another claim values that are not of the attribute's type. */
  void markUnconvertible(Scope scope, StandardAttribute attribute) {
    Column column = requireNonNull(standard(scope, attribute)).column();
    standardColumns.put(
        scope.prefix() + attribute.key(),
        Optional.of(
            new StandardColumn(
                column, List.of("some values of " + attribute.key() + " are of another type"))));
  }

  /**
   * Something that follows from the log and a key, and is worked out only once. It must be
   * immutable, and small beside the log.
   */
  public <T> T derived(Object key, Class<T> type, Supplier<T> work) {
    Object known = derived.get(key);
    if (known == null) {
      known = work.get();
      derived.put(key, known);
    }
    return type.cast(known);
  }

  /** The keys of a classifier, or null if this log has none of that name. */
  public @Nullable List<String> classifier(Scope scope, String name) {
    for (LogHeader.Classifier classifier : header.classifiers()) {
      if (classifier.scope() == scope && classifier.name().equals(name)) {
        return classifier.split(
            key -> table(scope).columns().containsKey(key) || isGlobal(scope, key));
      }
    }
    return null;
  }

  private boolean isGlobal(Scope scope, String key) {
    return header.globals().stream()
        .anyMatch(global -> global.scope() == scope && global.attribute().key().equals(key));
  }

  /** The same log with the keys and types that its rows have, which in a subset may be fewer. */
  public Log recounted(Cancellation cancellation) {
    return new Log(
        header,
        tables.stream().map(table -> table.recounted(cancellation)).toList(),
        eventStarts,
        warnings);
  }

  /** A view of this log with only the given rows, both in ascending order. */
  public Log subset(int[] traces, int[] events) {
    int[] starts = new int[traces.length + 1];
    int event = 0;
    for (int i = 0; i < traces.length; i++) {
      while (event < events.length && events[event] < eventStarts[traces[i] + 1]) {
        event++;
      }
      starts[i + 1] = event;
    }
    return new Log(
        header,
        List.of(
            table(Scope.LOG), table(Scope.TRACE).subset(traces), table(Scope.EVENT).subset(events)),
        starts,
        warnings);
  }
}
