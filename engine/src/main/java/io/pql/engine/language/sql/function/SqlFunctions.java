package io.pql.engine.language.sql.function;

import io.pql.engine.expr.FunctionTable;
import io.pql.engine.relational.Expr;
import java.util.List;
import java.util.stream.Stream;

/** The scalar functions and operators that need no more than their name. */
public final class SqlFunctions {
  public static final FunctionTable TABLE =
      new FunctionTable(
          Stream.of(
                  NumberFunctions.entries(),
                  TimeArithmetic.entries(),
                  TimeFunctions.entries(),
                  TextFunctions.entries(),
                  PatternFunctions.entries(),
                  CollectionFunctions.entries(),
                  CollectionFunctions.setOperations())
              .flatMap(List::stream)
              .toList());

  private SqlFunctions() {}

  public static Expr call(String name, Expr... arguments) {
    return Overloads.call(TABLE.named(name), List.of(arguments));
  }
}
