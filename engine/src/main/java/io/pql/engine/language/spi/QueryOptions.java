package io.pql.engine.language.spi;

import io.pql.engine.Threads;
import io.pql.engine.result.RowShape;
import java.nio.file.Path;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What a connection says about how statements are answered.
 *
 * @param prefersJson whether a language that can nest its answers gives each as JSON instead
 * @param zone null for each language's default
 * @param ontology a file of activity types
 * @param scratchDirectory where a statement may keep what does not fit the heap; null for nowhere
 * @param filter a condition that all statements see the logs through
 * @param classifier the event classifier that stands for the activity in summaries
 */
public record QueryOptions(
    RowShape shape,
    boolean prefersJson,
    @Nullable ZoneId zone,
    @Nullable Path ontology,
    @Nullable Path scratchDirectory,
    @Nullable String filter,
    @Nullable String classifier,
    Threads threads) {
  public static final QueryOptions DEFAULT =
      new QueryOptions(RowShape.TREE, false, null, null, null, null, null, Threads.NONE);

  public ZoneId zoneOf(QueryLanguage language) {
    return zone == null ? language.defaultZone() : zone;
  }
}
