package io.pql.jdbc;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Activities and their direct successions, in the order they first appear.
 *
 * @param activities each with events
 * @param successions also those from the start of a trace and to its end
 * @see Overview#map
 */
public record ProcessMap(List<Activity> activities, List<Succession> successions) {
  /**
   * An activity.
   *
   * @param name its name, or "(no name)"
   * @param count how many events it has
   * @param cases in how many traces
   */
  public record Activity(String name, long count, long cases) {}

  /**
   * One activity right after another.
   *
   * @param from null for the start of a trace
   * @param to null for the end of a trace
   * @param count how often it occurs
   * @param medianSeconds from the one event to the other; NaN if unknown or not asked for
   */
  public record Succession(
      @Nullable String from, @Nullable String to, long count, double medianSeconds) {}
}
