package io.pql.grammar.qql;

import io.pql.grammar.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What stands between the braces after a metaclass or a relation.
 *
 * @param isGrouping whether the word group came before it
 * @param items those of all sections, as they were written
 * @param isDistinct whether it has that section, with or without items
 */
public record QqlBlock(
    Position position,
    boolean isGrouping,
    List<Item> items,
    boolean isDistinct,
    @Nullable QqlExpression offset,
    @Nullable QqlExpression limit) {
  /** Where an item stands. */
  public enum Section {
    VAR,
    SELECT,
    DISTINCT,
    WHERE,
    GROUPBY,
    HAVING,
    ORDERBY
  }

  /** One line of a section, which declares a variable if it has one. */
  public record Item(
      Position position,
      Section section,
      @Nullable String variable,
      QqlExpression expression,
      Ordering ordering) {
    /** What it stands for in its section: the variable, or else the expression. */
    public QqlExpression used() {
      return variable == null
          ? expression
          : new QqlExpression.Name(position, variable, QqlExpression.Lookup.ANY);
    }
  }

  /** What follows a key to sort by. */
  public record Ordering(
      boolean isDescending, @Nullable QqlExpression place, @Nullable QqlExpression priority) {}

  /** That of a relation which is written without one. */
  public static QqlBlock empty(Position position) {
    return new QqlBlock(position, false, List.of(), false, null, null);
  }

  public List<Item> in(Section section) {
    return items.stream().filter(item -> item.section == section).toList();
  }
}
