package io.pql.engine.language.qql;

import io.pql.engine.relational.Query;
import java.util.List;

/**
 * One selected list as a query. Its rows come in the order of their owners' rows, and its first
 * columns are those that tell the owners apart.
 *
 * @param scope the path to it from the metaclass
 * @param identityWidth how many of its columns tell its own rows apart
 */
record Level(String scope, Query query, int identityWidth, List<Slot> slots, List<Level> lists) {
  /** Where an item of the answer is in the rows. */
  sealed interface Slot {
    String name();
  }

  /** {@code column} is the query's, and {@code place} the answer's. */
  record Cell(String name, int column, int place) implements Slot {}

  /** An object that is null where a column is. */
  record Related(String name, int column, List<Slot> slots) implements Slot {}

  /** One of the lists of the level. */
  record Listing(String name, int list) implements Slot {}
}
