package io.pql.grammar.match;

import io.pql.grammar.Expression;
import io.pql.grammar.Literals;
import io.pql.grammar.Operator;
import io.pql.grammar.Parsers;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.match.MatchPattern.Condition;
import io.pql.grammar.match.MatchPattern.Operand;
import io.pql.grammar.match.MatchPattern.Selector;
import io.pql.grammar.match.antlr.MatchLexer;
import io.pql.grammar.match.antlr.MatchParser;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.ParseTree;

/** Builds a {@link MatchPattern} from ANTLR's parse tree, visiting it in text order. */
final class MatchTreeBuilder {
  private int parameters;
  private int depth;

  private MatchTreeBuilder() {}

  static MatchPattern parse(String text) {
    MatchParser parser =
        new MatchParser(Parsers.tokens(new MatchLexer(Parsers.characters(text)), true));
    Parsers.configure(parser, new MatchSyntaxErrors());
    MatchTreeBuilder builder = new MatchTreeBuilder();
    List<MatchPattern.Step> steps = parser.block().statement().stream().map(builder::step).toList();
    return new MatchPattern(steps, builder.parameters);
  }

  private MatchPattern.Step step(MatchParser.StatementContext statement) {
    return new MatchPattern.Step(
        Position.of(statement.start),
        reversed(statement.selector().stream().map(this::selector).toList()),
        statement.name == null ? null : statement.name.getText(),
        statement.filter == null ? null : condition(statement.filter),
        statement.join == null
            ? null
            : new MatchPattern.Join(
                Position.of(statement.joined),
                statement.joined.getText(),
                condition(statement.join)));
  }

  private static List<Selector> reversed(List<Selector> selectors) {
    List<Selector> copy = new ArrayList<>(selectors);
    Collections.reverse(copy);
    return List.copyOf(copy);
  }

  private Selector selector(MatchParser.SelectorContext selector) {
    if (selector.cardinality != null) {
      return MatchPattern.Cardinality.valueOf(selector.cardinality.getText());
    }
    return selector.subset() != null
        ? subset(selector.subset())
        : new MatchPattern.GroupedBy(key(selector.column()));
  }

  private Selector subset(MatchParser.SubsetContext subset) {
    if (subset.end == null) {
      return new MatchPattern.OrderedBy(key(subset.column()), subset.DESCENDING() != null);
    }
    Expression count =
        subset.getChildCount() == 1 ? whole(subset.end, 1) : scalar(subset.getChild(1));
    return new MatchPattern.Take(subset.LAST() != null, count);
  }

  private Condition condition(MatchParser.ConditionContext condition) {
    List<Condition> alternatives = new ArrayList<>();
    for (MatchParser.ConjunctionContext conjunction : condition.conjunction()) {
      List<Condition> tests = new ArrayList<>();
      for (MatchParser.TestContext test : conjunction.test()) {
        tests.add(test(test));
      }
      alternatives.add(junction(Operator.AND, tests));
    }
    return junction(Operator.OR, alternatives);
  }

  private static Condition junction(Operator operator, List<Condition> operands) {
    return operands.size() == 1
        ? operands.get(0)
        : new MatchPattern.Junction(operator, List.copyOf(operands));
  }

  private Condition test(MatchParser.TestContext test) {
    if (test instanceof MatchParser.NestedContext nested) {
      return condition(nested.condition());
    } else if (test instanceof MatchParser.TypeTestContext type) {
      return new MatchPattern.TypeTest(scalar(type.getChild(1)));
    } else if (test instanceof MatchParser.NegatedContext negated) {
      return new MatchPattern.Negation(test(negated.test()));
    }
    MatchParser.ComparisonContext comparison = (MatchParser.ComparisonContext) test;
    Position position = Position.of(comparison.operator().start);
    Operand left = operand(comparison.value(0));
    Operand right = operand(comparison.value(1));
    String word =
        comparison.operator().children.stream()
            .map(ParseTree::getText)
            .collect(Collectors.joining(" "));
    return switch (word) {
      case "IN", "INCLUDES", "INTERSECTS" ->
          new MatchPattern.Overlap(position, word, false, left, right);
      case "NOT IN", "DOES NOT INCLUDE", "DISJOINT" ->
          new MatchPattern.Overlap(position, word, true, left, right);
      case "IS" -> new MatchPattern.Comparison(position, Operator.EQUAL, left, right);
      case "IS NOT" -> new MatchPattern.Comparison(position, Operator.NOT_EQUAL, left, right);
      case "=~" -> new MatchPattern.Comparison(position, Operator.MATCHES, left, right);
      default -> new MatchPattern.Comparison(position, Operator.of(word), left, right);
    };
  }

  private Operand operand(MatchParser.ValueContext value) {
    if (++depth > StatementLimits.MAX_DEPTH) {
      throw StatementLimits.tooDeep(Position.of(value.start));
    }
    Operand operand;
    if (value instanceof MatchParser.GroupedContext grouped) {
      operand = operand(grouped.value());
    } else if (value instanceof MatchParser.ArithmeticContext arithmetic) {
      operand = calculation(arithmetic.op, arithmetic.value());
    } else {
      operand =
          value instanceof MatchParser.CallContext call
              ? calculation(call.start, call.value())
              : leaf(value);
    }
    depth--;
    return operand;
  }

  private Operand calculation(Token name, List<MatchParser.ValueContext> values) {
    List<Operand> operands = new ArrayList<>();
    for (MatchParser.ValueContext value : values) {
      operands.add(operand(value));
    }
    return new MatchPattern.Calculation(Position.of(name), name.getText(), List.copyOf(operands));
  }

  private static Operand inherited(String text, Position position) {
    boolean isBracketed = text.startsWith("[");
    String scoped = isBracketed ? text.substring(1, text.length() - 1) : text;
    return new MatchPattern.Inherited(
        new Expression.Reference(
            position,
            0,
            scoped.startsWith("t") ? Scope.TRACE : Scope.LOG,
            isBracketed ? Expression.Form.BRACKETED : Expression.Form.STANDARD,
            scoped.substring(scoped.indexOf(':') + 1)));
  }

  private Operand leaf(MatchParser.ValueContext value) {
    Position position = Position.of(value.start);
    if (value instanceof MatchParser.ConstantContext constant) {
      return literal(constant.literal());
    } else if (value instanceof MatchParser.SubjectContext subject) {
      return new MatchPattern.Subject(position, subject.CARET().size(), key(subject.column()));
    } else if (value instanceof MatchParser.InheritedContext) {
      return inherited(value.getText(), position);
    } else if (value instanceof MatchParser.JoinedContext joined) {
      return new MatchPattern.Joined(position, joined.NAME().getText(), key(joined.column()));
    }
    MatchParser.SelectionContext selection = (MatchParser.SelectionContext) value;
    return new MatchPattern.ValueExpression(
        selection.reduction == null
            ? null
            : MatchPattern.Reduction.valueOf(selection.reduction.getText()),
        key(selection.column()),
        reversed(selection.subset().stream().map(this::subset).toList()),
        selection.condition() == null ? null : condition(selection.condition()));
  }

  private Operand literal(MatchParser.LiteralContext literal) {
    if (literal instanceof MatchParser.DurationContext duration) {
      String word = duration.UNIT().getText();
      ChronoUnit unit = ChronoUnit.valueOf(word.endsWith("S") ? word : word + "S");
      Expression amount = scalar(duration.getChild(0));
      return duration.AGO() == null
          ? new MatchPattern.Span(amount, unit)
          : new MatchPattern.Ago(amount, unit);
    } else if (literal instanceof MatchParser.ListContext list) {
      List<Operand> items = new ArrayList<>();
      for (MatchParser.LiteralContext item : list.literal()) {
        items.add(literal(item));
      }
      return new MatchPattern.ListOf(List.copyOf(items));
    }
    Token token = literal.start;
    String text = token.getText();
    return switch (token.getType()) {
      case MatchLexer.NOW -> new MatchPattern.Ago(whole(token, 0), ChronoUnit.SECONDS);
      case MatchLexer.REGEX ->
          new MatchPattern.Regex(Position.of(token), text.substring(1, text.length() - 1));
      default -> new MatchPattern.Constant(scalar(literal.getChild(0)));
    };
  }

  private Expression scalar(ParseTree node) {
    if (node instanceof MatchParser.NumberContext number) {
      return new Expression.Literal(
          Position.of(number.start), null, Literals.number(number.getText()), number.getText());
    }
    Token token = (Token) node.getPayload();
    if (token.getType() == MatchLexer.QUESTION) {
      return new Expression.Parameter(Position.of(token), null, parameters++);
    }
    Object value =
        switch (token.getType()) {
          case MatchLexer.STRING -> Literals.string(token);
          case MatchLexer.DATETIME -> Literals.datetime(token);
          case MatchLexer.UUID -> UUID.fromString(token.getText());
          case MatchLexer.TRUE -> true;
          case MatchLexer.FALSE -> false;
          default -> null;
        };
    return new Expression.Literal(Position.of(token), null, value, token.getText());
  }

  private static Expression whole(Token token, long value) {
    return new Expression.Literal(Position.of(token), null, value, Long.toString(value));
  }

  private static MatchPattern.Key key(MatchParser.ColumnContext column) {
    String text = column.getText();
    return new MatchPattern.Key(
        Position.of(column.start),
        column.NAME() != null ? text : text.substring(1, text.length() - 1).replace("``", "`"));
  }
}
