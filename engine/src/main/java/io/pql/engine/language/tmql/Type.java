package io.pql.engine.language.tmql;

import io.pql.engine.relational.Lists;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that the tuples of an expression could be.
 *
 * @param columns none for {@code null}, which fits any width
 * @param isWide whether the data decide the width; one column then stands for all
 */
record Type(List<Column> columns, boolean isWide) {
  /** In a mask of kinds, for an item, XML or an atom of an unknown type. */
  static final int OTHER = Kinds.mask(Kinds.OBJECT);

  /** In a mask of kinds, for a name or an occurrence that is not atomified. */
  static final int CHARACTERISTIC = Kinds.mask(Kinds.CONTAINER);

  static final int ANY = Kinds.SCALARS | OTHER;
  static final Type NULL = new Type(List.of(), false);
  static final Type ITEM = of(OTHER);
  static final Type INTEGER = of(Kinds.mask(Kinds.INT));
  static final Type STRING = of(Kinds.mask(Kinds.STRING));
  static final Type TRUTH = of(Kinds.mask(Kinds.BOOLEAN));

  /** {@code held} are the kinds that its characteristics give once they are atomified. */
  record Column(String label, int kinds, int held) {
    Column or(Column other) {
      return new Column(label, kinds | other.kinds, held | other.held);
    }
  }

  static Type of(int kinds) {
    return of(kinds, 0);
  }

  static Type of(int kinds, int held) {
    return new Type(List.of(new Column("value", kinds, held)), false);
  }

  /** That of any one of its values. */
  Type single() {
    Column all = columns.stream().reduce(new Column("value", 0, 0), Column::or);
    return new Type(List.of(all), false);
  }

  int kinds() {
    return single().columns.get(0).kinds;
  }

  int held() {
    return single().columns.get(0).held;
  }

  Type wide() {
    return new Type(single().columns, true);
  }

  /** Fails at an operator if both widths are known, and differ. */
  Type or(Type other, String operator, Position at) {
    if (columns.isEmpty() || other.columns.isEmpty()) {
      return columns.isEmpty() ? other : this;
    } else if (isWide || other.isWide) {
      return new Type(Lists.concat(columns, other.columns), false).wide();
    } else if (columns.size() != other.columns.size()) {
      throw StatementException.meaning(
          at,
          operator
              + " needs tuples of one width, and these have "
              + columns.size()
              + " and "
              + other.columns.size()
              + " values");
    }
    return new Type(
        IntStream.range(0, columns.size())
            .mapToObj(c -> columns.get(c).or(other.columns.get(c)))
            .toList(),
        false);
  }
}
