package io.pql.spark;

import io.pql.engine.tables.TableKind;
import java.io.Serializable;
import java.util.OptionalLong;

/** How many of each thing that has an id there are: in a file, or in all files before one. */
record Ids(long logs, long traces, long events, long variants, long instances)
    implements Serializable {
  static final Ids NONE = new Ids(0, 0, 0, 0, 0);

  Ids plus(Ids other) {
    return new Ids(
        logs + other.logs,
        traces + other.traces,
        events + other.events,
        variants + other.variants,
        instances + other.instances);
  }

  /** The count that a column of a table goes by; empty if it is no id. */
  OptionalLong of(TableKind table, String column) {
    // An attribute may be called like the id of another table.
    boolean hasOwnIds =
        !table.hasAttributes()
            || table.primaryKey().contains(column)
            || table.foreignKeys().contains(column);
    return switch (hasOwnIds ? column : "") {
      case "log_id" -> OptionalLong.of(logs);
      case "trace_id" -> OptionalLong.of(traces);
      case "event_id", "start_event_id", "end_event_id" -> OptionalLong.of(events);
      case "variant_id" -> OptionalLong.of(variants);
      case "instance_id" -> OptionalLong.of(instances);
      default -> OptionalLong.empty();
    };
  }
}
