package io.pql.engine.language.match;

import io.pql.engine.Execution;
import io.pql.engine.Oddities;
import io.pql.engine.Suggestions;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.TypeRules;
import io.pql.engine.expr.ValueType;
import io.pql.engine.store.Column;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Operator;
import io.pql.grammar.Position;
import io.pql.grammar.match.MatchPattern;
import io.pql.grammar.match.MatchPattern.Operand;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * Warns of tests that can never be true. Types are masks of kinds, and zero where nothing is known.
 */
final class MatchChecks {
  private static final int DATE = Kinds.mask(Kinds.DATE);
  private static final int STRING = Kinds.mask(Kinds.STRING);

  /** A name that is misspelt is looked for among so many activities. */
  private static final int MOST_SUGGESTIONS = 10_000;

  private final Field activity;
  private final ToIntFunction<Operand> leafKinds;
  private final Execution execution;

  /** {@code leafKinds} gives the type of an operand that is no calculation. */
  MatchChecks(Field activity, ToIntFunction<Operand> leafKinds, Execution execution) {
    this.activity = activity;
    this.leafKinds = leafKinds;
    this.execution = execution;
  }

  /** {@code accepted} are the activities that pass a test for {@code type}. */
  void checkActivity(String type, Collection<String> accepted, Position position) {
    Set<String> known = new LinkedHashSet<>();
    for (int log = 0; log < activity.logCount(); log++) {
      Column column = activity.column(log);
      for (int code = 0; column != null && code < column.dictionary().size(); code++) {
        String name = column.dictionary().text(code);
        if (accepted.contains(name)) {
          return;
        } else if (known.size() < MOST_SUGGESTIONS) {
          known.add(name);
        }
      }
    }
    String nearest = Suggestions.nearest(type, known);
    if (nearest != null) {
      TypeRules.warn(
          position,
          "no event has the activity "
              + Oddities.quote(type)
              + "; the nearest is "
              + Oddities.quote(nearest),
          execution);
    }
  }

  void checkComparison(MatchPattern.Comparison comparison) {
    int left = kinds(comparison.left());
    int right = comparison.operator() == Operator.MATCHES ? STRING : kinds(comparison.right());
    if (left != 0 && right != 0) {
      TypeRules.checkComparable(left, right, comparison.position(), execution);
    }
  }

  int kinds(Operand operand) {
    if (!(operand instanceof MatchPattern.Calculation calculation)) {
      int kinds = leafKinds.applyAsInt(operand);
      return (kinds & Kinds.COLLECTIONS) != 0 ? 0 : TypeRules.types(kinds);
    }
    int[] given = calculation.operands().stream().mapToInt(this::kinds).toArray();
    FunctionEntry.Scalar function = Calculation.functionOf(calculation);
    int result =
        function.result() == ValueType.ANY
            ? ofArithmetic(calculation.name(), given[0], given[1])
            : function.result().gives();
    for (int k = 0; k < given.length; k++) {
      result = given[k] == 0 || (given[k] & function.parameter(k).accepts()) != 0 ? result : 0;
    }
    if (result == 0 && Arrays.stream(given).allMatch(kinds -> kinds != 0)) {
      String types =
          Arrays.stream(given).mapToObj(TypeRules::describe).collect(Collectors.joining(" and "));
      TypeRules.warn(
          calculation.position(),
          "'" + calculation.name() + "' gives null for " + types,
          execution);
    }
    return TypeRules.types(result);
  }

  private static int ofArithmetic(String symbol, int left, int right) {
    boolean adds = symbol.equals("+");
    boolean subtracts = symbol.equals("-");
    boolean movesLeft = (left & DATE) != 0 && (right & Kinds.NUMBERS) != 0;
    boolean movesRight = (right & DATE) != 0 && (left & Kinds.NUMBERS) != 0;
    return (left & right & (Kinds.NUMBERS | (adds ? STRING : 0)))
        | (subtracts && (left & right & DATE) != 0 ? Kinds.NUMBERS : 0)
        | ((adds && (movesLeft || movesRight)) || (subtracts && movesLeft) ? DATE : 0);
  }
}
