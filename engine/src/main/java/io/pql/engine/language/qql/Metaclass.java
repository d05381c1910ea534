package io.pql.engine.language.qql;

import io.pql.engine.tables.TableKind;
import io.pql.grammar.Scope;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The kinds of object, each of which is the rows of a table. */
enum Metaclass {
  LOG(TableKind.LOGS, Scope.LOG),
  TRACE(TableKind.TRACES, Scope.TRACE),
  EVENT(TableKind.EVENTS, Scope.EVENT),
  VARIANT(TableKind.VARIANTS, null),
  ACTIVITY(TableKind.ACTIVITIES, null),
  DIRECTLY_FOLLOWS(TableKind.DIRECTLY_FOLLOWS, null);

  /**
   * A way to other objects: those whose columns {@code to} have the values of one's own columns
   * {@code from}. Previous and Next have neither.
   */
  record Link(
      String name, Metaclass target, boolean isToMany, List<String> from, List<String> to) {}

  final TableKind table;

  /** Null for a summary. */
  final @Nullable Scope scope;

  Metaclass(TableKind table, @Nullable Scope scope) {
    this.table = table;
    this.scope = scope;
  }

  /** {@code event_index} as {@code EventIndex}. */
  static String camel(String name) {
    StringBuilder words = new StringBuilder();
    for (String word : name.split("_", -1)) {
      words
          .append(Character.toUpperCase(word.charAt(0)))
          .append(word.substring(1).toLowerCase(Locale.ROOT));
    }
    return words.toString();
  }

  String title() {
    return camel(name());
  }

  static @Nullable Metaclass named(String name) {
    return Arrays.stream(values())
        .filter(each -> each.title().equalsIgnoreCase(name))
        .findFirst()
        .orElse(null);
  }

  List<Link> links() {
    Link log = toOne("Log", LOG, "log_id");
    return switch (this) {
      case LOG ->
          List.of(
              toMany("Traces", TRACE, "log_id"),
              toMany("Events", EVENT, "log_id"),
              toMany("Variants", VARIANT, "log_id"),
              toMany("Activities", ACTIVITY, "log_id"),
              toMany("DirectlyFollows", DIRECTLY_FOLLOWS, "log_id"));
      case TRACE ->
          List.of(
              log, toOne("Variant", VARIANT, "variant_id"), toMany("Events", EVENT, "trace_id"));
      case EVENT ->
          List.of(
              log,
              toOne("Trace", TRACE, "trace_id"),
              toOne("Activity", ACTIVITY, "log_id", "activity"),
              toOne("Previous", EVENT),
              toOne("Next", EVENT));
      case VARIANT -> List.of(log, toMany("Traces", TRACE, "variant_id"));
      case ACTIVITY ->
          List.of(
              log,
              toMany("Events", EVENT, "log_id", "activity"),
              toMany("Incoming", DIRECTLY_FOLLOWS, "log_id", "to_activity"),
              toMany("Outgoing", DIRECTLY_FOLLOWS, "log_id", "from_activity"));
      case DIRECTLY_FOLLOWS ->
          List.of(
              log,
              toOne("Source", ACTIVITY, "log_id", "from_activity"),
              toOne("Target", ACTIVITY, "log_id", "to_activity"));
    };
  }

  private static Link toOne(String name, Metaclass target, String... from) {
    return new Link(name, target, false, List.of(from), target.table.primaryKey());
  }

  private Link toMany(String name, Metaclass target, String... to) {
    return new Link(name, target, true, table.primaryKey(), List.of(to));
  }
}
