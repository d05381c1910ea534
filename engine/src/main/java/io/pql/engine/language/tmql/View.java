package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Component;
import io.pql.engine.language.tmql.Item.Made;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.Scope;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The context map, {@code %_}: the whole source, the maps of some logs, or the items of a {@code
 * from}.
 */
final class View {
  final SourceMap source;

  /** The topic map content among its items, merged. */
  final @Nullable MadeMap made;

  private final @Nullable BitSet logs;
  private final @Nullable TupleSet items;
  private @Nullable View widened;

  private View(
      SourceMap source, @Nullable BitSet logs, @Nullable TupleSet items, @Nullable MadeMap made) {
    this.source = source;
    this.logs = logs;
    this.items = items;
    this.made = made;
  }

  static View of(SourceMap source) {
    return new View(source, null, null, null);
  }

  /** One that finds all of the source, and the same content. */
  View widened() {
    if (widened == null) {
      widened = isWhole() ? this : new View(source, null, null, made);
    }
    return widened;
  }

  /** The same items of another pass's map. It must have no content. */
  View on(SourceMap other) {
    return new View(other, logs, items, null);
  }

  View ofLogs(BitSet chosen) {
    return new View(source, chosen, null, null);
  }

  View ofItems(Sequence<Item> chosen) {
    TupleSet ofSource = new TupleSet();
    MadeMap merged = new MadeMap();
    chosen.forEach(
        item -> {
          if (item instanceof Made topic) {
            merged
                .declare(topic.identity())
                .addAll(requireNonNull(topic.map().of(topic.identity())));
          } else if (item instanceof Association association && association.home() != null) {
            merged.add(association);
          } else {
            ofSource.add(item);
          }
        });
    return new View(source, null, ofSource, merged.items().next() == null ? null : merged);
  }

  boolean isWhole() {
    return logs == null && items == null;
  }

  /** Whether it can have items of the source. */
  boolean hasSource() {
    return items == null || items.size() > 0;
  }

  Topic lifted(Topic topic) {
    return made == null ? topic : made.lifted(topic);
  }

  boolean contains(Object value) {
    if (made != null
        && (value instanceof Topic topic
            ? made.of(Item.identity(topic)) != null
            : value instanceof Association association && made.has(association))) {
      return true;
    } else if (items != null || logs != null) {
      return value instanceof Item item
          && (items != null ? items.contains(item) : source.isIn(item, requireNonNull(logs)));
    }
    return value instanceof Association association
        ? association.home() == null && Link.of(association.type()) != null
        : value instanceof Topic topic && !(Item.identity(topic) instanceof Item.Word);
  }

  /** Whether the steps that search can give an item. */
  boolean finds(Object item) {
    return isWhole()
        || contains(item)
        || (item instanceof Item.Characteristic characteristic
            ? finds(characteristic.owner())
            : item instanceof Item.Word word && source.vocabulary.of(word) != null);
  }

  Sequence<Object> all() {
    Sequence<Object> ofSource =
        items != null
            ? items.values()
            : logs == null
                ? source.items(null).map(item -> item)
                : logs.cardinality() == 1
                    ? source.items(logs.nextSetBit(0)).map(item -> item)
                    : source.items(null).map(item -> contains(item) ? item : null);
    MadeMap content = made;
    return content == null
        ? ofSource
        : ofSource.filter(item -> !isShadowed(item)).then(content::items);
  }

  /** Whether its content has an item of the source too, and stands for it. */
  boolean isShadowed(Object item) {
    return made != null
        && (item instanceof Topic topic
            ? made.of(topic) != null
            : item instanceof Association association && made.has(association));
  }

  /** The row of a log, or -1 for any other value. */
  static int logOf(Object value) {
    return value instanceof Component log && log.scope() == Scope.LOG ? log.row() : -1;
  }
}
