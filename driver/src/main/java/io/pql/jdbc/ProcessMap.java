package io.pql.jdbc;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The activities of a result and their direct successions, in the order they first appear. Get one
 * with {@code resultSet.unwrap(ProcessMap.class)}, which takes a pass of its own over a tree-shaped
 * result that has {@code e:name}, or over what {@link XesExport} writes of MATCH and SQL. A grouped
 * trace, such as a variant, counts as often as it has members.
 */
public interface ProcessMap {
  /**
   * An activity.
   *
   * @param name its name, or "(no name)"
   * @param count how many events it has
   */
  record Activity(String name, long count) {}

  /**
   * One activity right after another.
   *
   * @param from null for the start of a trace
   * @param to null for the end of a trace
   * @param count how often it occurs
   */
  record Succession(@Nullable String from, @Nullable String to, long count) {}

  List<Activity> activities();

  List<Succession> successions();
}
