package io.pql.engine.language.match;

import io.pql.engine.Execution;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Hints;
import io.pql.engine.expr.WallClock;
import io.pql.engine.language.match.MatchPlan.EventValue;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Expression;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import io.pql.grammar.match.MatchPattern;
import io.pql.grammar.match.MatchPattern.Operand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the columns and constants of a pattern stand for, in one run on some logs. */
final class Leaves {
  private final Dataset data;
  private final Fields fields;
  private final Execution execution;
  private final Map<String, EventValue> values = new HashMap<>();

  Leaves(Dataset data, Fields fields, Execution execution) {
    this.data = data;
    this.fields = fields;
    this.execution = execution;
  }

  EventValue value(String name) {
    return values.computeIfAbsent(name, this::resolve);
  }

  /** An attribute of that key comes before what the name stands for. */
  private EventValue resolve(String name) {
    Field own = fields.raw(Scope.EVENT, name);
    boolean isId = name.equals("id");
    StandardAttribute standard =
        isId
            ? null
            : StandardAttribute.named(
                Scope.EVENT,
                name.equals("type") ? "name" : name.equals("time") ? "timestamp" : name);
    List<Field> sources = new ArrayList<>();
    if (own.exists() || (standard == null && !isId)) {
      sources.add(own);
    }
    if (standard != null) {
      sources.add(fields.standard(Scope.EVENT, standard));
    } else if (!isId && !own.exists() && data.size(Scope.LOG) > 0) {
      execution.warn(new Hints(data).absentKey(Scope.EVENT, name));
    }
    return new EventValue(List.copyOf(sources), isId);
  }

  static boolean isConstant(Operand operand) {
    return !(operand instanceof MatchPattern.Subject
        || operand instanceof MatchPattern.Joined
        || operand instanceof MatchPattern.Inherited
        || operand instanceof MatchPattern.Calculation
        || operand instanceof MatchPattern.ValueExpression);
  }

  boolean isScalarConstant(Operand operand) {
    return isConstant(operand) && constant(operand) != null && !(constant(operand) instanceof List);
  }

  @Nullable Object constant(Operand operand) {
    if (operand instanceof MatchPattern.Regex regex) {
      throw StatementException.meaning(
          regex.position(), "a regular expression can stand only after =~");
    } else if (operand instanceof MatchPattern.Ago ago) {
      return execution.now().minus(execution.countOf(ago.amount(), "AGO"), ago.unit());
    } else if (operand instanceof MatchPattern.Span span) {
      return days(span);
    } else if (operand instanceof MatchPattern.ListOf list) {
      return list.items().stream().map(this::constant).toList();
    }
    return valueOf(((MatchPattern.Constant) operand).value());
  }

  /** A length of time is a number of days, as the difference of two datetimes is. */
  private @Nullable Object days(MatchPattern.Span span) {
    Object amount = valueOf(span.amount());
    if (amount != null && !(amount instanceof Number)) {
      throw StatementException.meaning(span.amount().position(), "a length of time takes a number");
    }
    return amount == null
        ? null
        : ((Number) amount).doubleValue()
            * (double) span.unit().getDuration().toMillis()
            / WallClock.MILLIS_PER_DAY;
  }

  @Nullable Object valueOf(Expression constant) {
    Object value = execution.valueOf(constant);
    return value == Execution.Unbound.PARAMETER ? null : value;
  }

  boolean isActivity(Operand operand) {
    return operand instanceof MatchPattern.Subject subject
        && value(subject.column().name())
            .fields()
            .equals(List.of(fields.standard(Scope.EVENT, StandardAttribute.NAME)));
  }

  int kindsOf(Operand operand) {
    if (operand instanceof MatchPattern.Inherited inherited) {
      return fields.named(inherited.attribute()).kinds();
    } else if (operand instanceof MatchPattern.ValueExpression values) {
      return values.reduction() == MatchPattern.Reduction.UNION
          ? 0
          : values.reduction() == MatchPattern.Reduction.COUNT
                  || values.reduction() == MatchPattern.Reduction.SUM
              ? Kinds.NUMBERS
              : value(values.column().name()).kinds();
    } else if (isConstant(operand)) {
      return Kinds.mask(Kinds.of(constant(operand))) & Kinds.SCALARS;
    }
    return value(
            (operand instanceof MatchPattern.Joined joined
                    ? joined.column()
                    : ((MatchPattern.Subject) operand).column())
                .name())
        .kinds();
  }
}
