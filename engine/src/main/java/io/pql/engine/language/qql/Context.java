package io.pql.engine.language.qql;

import io.pql.engine.relational.Symbol;
import io.pql.grammar.qql.QqlBlock;
import io.pql.grammar.qql.QqlBlock.Item;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A block as it is bound on one object: its variables, and what its aggregates reduce. */
final class Context {
  /**
   * What makes the block one of groups.
   *
   * @param members the rows before grouping
   * @param objects gives the members as a new list each time
   * @param listName the label of that list
   */
  record Grouping(
      Source members,
      Source.Group step,
      List<Selections.Chosen> keys,
      Supplier<Value> objects,
      String listName) {}

  final QqlBlock block;
  final @Nullable Context outer;
  final Entity current;

  /** The context that this one repeats for another object, and whose aggregates it shares. */
  final @Nullable Context origin;

  /** The variables whose assignments are being bound, the innermost first. */
  final Deque<Item> defining = new ArrayDeque<>();

  /** By assignment, or by the text of a chain. A list is bound anew for each use. */
  final Map<Object, Value> bound = new HashMap<>();

  /** The aggregates over its own rows or members. */
  final Set<Symbol> reduced = new HashSet<>();

  /** Its rows before paging; null while the sections that decide them are being bound. */
  @Nullable Source rows;

  @Nullable Grouping grouping;
  Selections.@Nullable Selection selection;

  /** Whether it only lends its variables to the members of a group. */
  boolean isForMembers;

  Context(QqlBlock block, @Nullable Context outer, Entity current, @Nullable Context origin) {
    this.block = block;
    this.outer = outer;
    this.current = current;
    this.origin = origin;
  }

  Context on(Entity other) {
    Context copy = new Context(block, outer, other, origin == null ? this : origin);
    copy.isForMembers = isForMembers;
    return copy;
  }

  /** The last assignment to a name or, inside one, the last before it. */
  @Nullable Item assignment(String name) {
    Item found = null;
    for (Item item : block.items()) {
      if (name.equalsIgnoreCase(item.variable())) {
        if (item.equals(defining.peek())) {
          break;
        }
        found = item;
      }
    }
    return found;
  }

  /** The names that it gives a meaning to, for a hint. */
  Stream<String> names() {
    return Stream.of(
            block.items().stream().map(Item::variable).filter(Objects::nonNull).toList(),
            current.type.named().keySet(),
            current.type.links().keySet(),
            current.type.loadgroups().keySet())
        .flatMap(Collection::stream);
  }
}
