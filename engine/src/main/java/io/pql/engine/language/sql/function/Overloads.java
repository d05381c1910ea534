package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.ValueType.ANY;
import static io.pql.engine.expr.ValueType.COMPOSITE;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.NULL;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.SAME;
import static io.pql.engine.expr.ValueType.SMALL_INTEGER;
import static io.pql.engine.expr.ValueType.TEXT;
import static io.pql.engine.expr.ValueType.TIMESTAMP;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Chooses among the entries of one name by the types of the arguments. */
public final class Overloads {
  private static final int IMPOSSIBLE = 1 << 20;

  private Overloads() {}

  /** The entry that needs the least conversion; the first of those that need the same. */
  public static FunctionEntry choose(
      List<? extends FunctionEntry> entries, List<ValueType> arguments) {
    FunctionEntry best = null;
    long least = IMPOSSIBLE;
    for (FunctionEntry entry : entries) {
      long cost = entry.takes(arguments.size()) ? 0 : IMPOSSIBLE;
      for (int i = 0; i < arguments.size() && cost < IMPOSSIBLE; i++) {
        cost += cost(arguments.get(i), entry.parameter(i));
      }
      if (cost < least) {
        best = entry;
        least = cost;
      }
    }
    if (best == null) {
      List<String> forms =
          entries.stream().map(entry -> describe(entry.parameters())).distinct().limit(6).toList();
      throw new Unsupported(
          entries.get(0).name().toUpperCase(Locale.ROOT)
              + " does not take "
              + describe(arguments)
              + "; it takes "
              + String.join(" or ", forms));
    }
    return best;
  }

  private static int cost(ValueType from, ValueType to) {
    if (from == to || from == NULL) {
      return 0;
    } else if (to == ANY) {
      return 3;
    } else if (Casts.widens(from, to)) {
      return from == INTEGER && to == NUMBER ? 2 : 1;
    } else if (from == TEXT) {
      return to == COMPOSITE ? IMPOSSIBLE : to == NUMBER || to == TIMESTAMP ? 5 : 6;
    }
    return to == TEXT ? 8 : IMPOSSIBLE;
  }

  private static String describe(List<ValueType> types) {
    return "(" + String.join(", ", Lists.map(types, Casts::nameOf)) + ")";
  }

  /** The arguments, converted to the types of an entry's parameters. */
  public static List<Expr> convert(FunctionEntry entry, List<Expr> arguments) {
    List<Expr> converted = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      // Code that takes a number reads an integer as well.
      boolean fits = entry.parameter(i) == NUMBER && arguments.get(i).type() == INTEGER;
      converted.add(fits ? arguments.get(i) : Casts.convert(arguments.get(i), entry.parameter(i)));
    }
    return converted;
  }

  /** The type of what an entry gives for converted arguments. */
  public static ValueType result(FunctionEntry entry, List<Expr> arguments) {
    return switch (entry.result()) {
      case ANY, SAME -> arguments.get(0).type();
      case SMALL_INTEGER -> INTEGER;
      default -> entry.result();
    };
  }

  public static Expr call(List<? extends FunctionEntry> entries, List<Expr> arguments) {
    FunctionEntry entry = choose(entries, Lists.map(arguments, Expr::type));
    List<Expr> converted = convert(entry, arguments);
    return new Expr.Call((FunctionEntry.Scalar) entry, converted, result(entry, converted));
  }
}
