package io.pql.grammar.pql;

import io.pql.grammar.Expression;
import io.pql.grammar.Expression.Form;
import io.pql.grammar.Expression.Reference;
import io.pql.grammar.Literals;
import io.pql.grammar.Operator;
import io.pql.grammar.Parsers;
import io.pql.grammar.Position;
import io.pql.grammar.Precedence;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.SyntaxErrors;
import io.pql.grammar.pql.antlr.PqlLexer;
import io.pql.grammar.pql.antlr.PqlParser;
import io.pql.grammar.pql.antlr.PqlParser.ExpressionContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Query} from ANTLR's parse tree, visiting it in text order. */
final class PqlTreeBuilder {
  private int parameters;
  private int depth;

  private final Map<Position, Integer> blanked;
  private boolean inWhere;

  private PqlTreeBuilder(Map<Position, Integer> blanked) {
    this.blanked = blanked;
  }

  static Query parse(String text, Map<Position, Integer> blanked) {
    PqlParser parser = new PqlParser(Parsers.tokens(new PqlLexer(Parsers.characters(text)), false));
    Parsers.configure(parser, new PqlSyntaxErrors());
    return new PqlTreeBuilder(blanked).query(parser.statement());
  }

  private Query query(PqlParser.StatementContext statement) {
    List<Query.SelectItem> select = new ArrayList<>();
    if (statement.selectClause() != null) {
      for (PqlParser.SelectItemContext item : statement.selectClause().selectItem()) {
        if (select.size() == StatementLimits.MAX_SELECT_ITEMS) {
          throw StatementException.limit(
              Position.of(item.start),
              "select has too many items; the limit is " + StatementLimits.MAX_SELECT_ITEMS);
        }
        select.add(selectItem(item));
      }
    }
    Scope delete = statement.deleteClause() == null ? null : deleteScope(statement.deleteClause());
    inWhere = true;
    Expression where =
        statement.whereClause() == null ? null : expression(statement.whereClause().expression());
    inWhere = false;
    List<Reference> groupBy = new ArrayList<>();
    if (statement.groupClause() != null) {
      for (Expression key : expressions(statement.groupClause().expression())) {
        if (!(key instanceof Reference reference)) {
          throw StatementException.syntax(
              key.position(), "group by takes only attributes and classifiers");
        }
        groupBy.add(reference);
      }
    }
    List<Query.SortItem> orderBy = new ArrayList<>();
    if (statement.orderClause() != null) {
      for (PqlParser.SortItemContext item : statement.orderClause().sortItem()) {
        orderBy.add(new Query.SortItem(expression(item.expression()), item.DESC() != null));
      }
    }
    List<Query.Bound> limits =
        statement.limitClause() == null
            ? List.of()
            : bounds("limit", statement.limitClause().bound());
    List<Query.Bound> offsets =
        statement.offsetClause() == null
            ? List.of()
            : bounds("offset", statement.offsetClause().bound());
    return new Query(
        List.copyOf(select),
        delete,
        where,
        List.copyOf(groupBy),
        List.copyOf(orderBy),
        limits,
        offsets,
        parameters);
  }

  private Query.SelectItem selectItem(PqlParser.SelectItemContext item) {
    if (item instanceof PqlParser.StarContext star) {
      return new Query.Star(Position.of(star.start), scope(star.SCOPE()));
    }
    PqlParser.ProjectionContext projection = (PqlParser.ProjectionContext) item;
    String alias = projection.word() == null ? null : projection.word().getText();
    if (projection.STRING() != null) {
      alias = Literals.string(projection.STRING().getSymbol());
      if (alias.isEmpty()) {
        throw StatementException.syntax(Position.of(projection.stop), "a name cannot be empty");
      }
    }
    return new Query.Projection(expression(projection.expression()), alias);
  }

  private static Scope deleteScope(PqlParser.DeleteClauseContext clause) {
    Scope scope = clause.NAME() == null ? Scope.EVENT : Scope.named(clause.NAME().getText());
    if (scope == null) {
      throw StatementException.syntax(
          Position.of(clause.stop),
          SyntaxErrors.quote(clause.NAME().getText())
              + " is not a scope; write delete log, delete trace or delete event");
    }
    return scope;
  }

  private List<Query.Bound> bounds(String clause, List<PqlParser.BoundContext> contexts) {
    List<Query.Bound> bounds = new ArrayList<>();
    Set<Scope> seen = new HashSet<>();
    for (PqlParser.BoundContext bound : contexts) {
      Position position = Position.of(bound.start);
      Scope scope = scope(bound.SCOPE());
      String count = (bound.MINUS() == null ? "" : "-") + bound.stop.getText();
      if (scope == null) {
        throw StatementException.syntax(
            position,
            clause
                + " must name a scope: write "
                + clause
                + " l:"
                + count
                + " for logs, t:"
                + count
                + " for traces or e:"
                + count
                + " for events");
      }
      if (!seen.add(scope)) {
        throw StatementException.syntax(position, clause + " names the " + scope + " scope twice");
      }
      bounds.add(
          new Query.Bound(
              scope,
              bound.QUESTION() != null
                  ? new Expression.Parameter(position, scope, parameters++)
                  : new Expression.Literal(position, scope, Literals.number(count), count)));
    }
    return List.copyOf(bounds);
  }

  private List<Expression> expressions(List<ExpressionContext> contexts) {
    List<Expression> expressions = new ArrayList<>(contexts.size());
    for (ExpressionContext context : contexts) {
      expressions.add(expression(context));
    }
    return List.copyOf(expressions);
  }

  private Expression expression(ExpressionContext context) {
    if (++depth > StatementLimits.MAX_DEPTH) {
      throw StatementLimits.tooDeep(Position.of(context.start));
    }
    Expression expression = build(context, Position.of(context.start));
    depth--;
    return expression;
  }

  private Expression build(ExpressionContext context, Position position) {
    if (context instanceof PqlParser.ParenthesizedContext inner) {
      return expression(inner.expression());
    } else if (context instanceof PqlParser.NumberContext number) {
      String text = (number.sign == null ? "" : number.sign.getText()) + number.value.getText();
      return new Expression.Literal(position, scope(number.SCOPE()), Literals.number(text), text);
    } else if (context instanceof PqlParser.LiteralContext literal) {
      return literal(literal, position);
    } else if (context instanceof PqlParser.AttributeContext attribute) {
      return reference(attribute, position);
    } else if (context instanceof PqlParser.CallContext call) {
      if (call.STAR() != null) {
        throw StatementException.syntax(
            Position.of(call.STAR().getSymbol()),
            "PQL has no "
                + call.NAME().getText()
                + "(*); count an attribute, as in count(e:name) or count(t:name)");
      }
      return new Expression.Call(
          position, scope(call.SCOPE()), call.NAME().getText(), expressions(call.expression()));
    } else if (context instanceof PqlParser.AmongContext among) {
      return among(among, position);
    } else if (context instanceof PqlParser.NotContext not) {
      return new Expression.Not(position, expression(not.expression()));
    } else if (context instanceof PqlParser.IsNullContext test) {
      checkOperand(
          Precedence.NULL_TEST.takesOnLeft(precedence(test.expression())), test.IS().getSymbol());
      return new Expression.IsNull(position, expression(test.expression()), test.NOT() != null);
    } else if (context instanceof PqlParser.InContext in) {
      checkOperand(
          Precedence.MEMBERSHIP.takesOnLeft(precedence(in.expression(0))), in.IN().getSymbol());
      List<Expression> all = expressions(in.expression());
      return new Expression.In(position, all.get(0), all.subList(1, all.size()), in.NOT() != null);
    }
    return binary((PqlParser.BinaryContext) context, position);
  }

  private Expression among(PqlParser.AmongContext among, Position position) {
    Position opening = Position.of(among.OPEN().getSymbol());
    Scope scope = Scope.named(among.NAME().getText());
    Integer count = blanked.get(opening);
    if (scope == null || count == null) {
      throw StatementException.syntax(Position.of(among.stop), "in needs at least one value");
    } else if (!inWhere) {
      throw StatementException.syntax(position, scope + " in (...) can stand only in where");
    }
    parameters += count;
    return new Expression.Among(position, scope, among.NOT() != null, opening, parameters - count);
  }

  private Expression binary(PqlParser.BinaryContext binary, Position position) {
    Operator operator = Operator.of(binary.op.getText());
    if (operator == Operator.AND || operator == Operator.OR) {
      Deque<ExpressionContext> chain = new ArrayDeque<>();
      ExpressionContext rest = binary;
      while (rest instanceof PqlParser.BinaryContext link
          && link.op.getType() == binary.op.getType()) {
        chain.addFirst(link.expression(1));
        rest = link.expression(0);
      }
      chain.addFirst(rest);
      return new Expression.Logical(position, operator, expressions(List.copyOf(chain)));
    }
    ExpressionContext left = binary.expression(0);
    ExpressionContext right = binary.expression(1);
    checkOperand(
        operator.precedence().takesOnLeft(precedence(left))
            && operator.precedence().takesOnRight(precedence(right)),
        binary.op);
    return new Expression.Binary(
        Position.of(binary.op), operator, expression(left), expression(right));
  }

  private static Precedence precedence(ExpressionContext context) {
    if (context instanceof PqlParser.BinaryContext binary) {
      return Operator.of(binary.op.getText()).precedence();
    } else if (context instanceof PqlParser.InContext) {
      return Precedence.MEMBERSHIP;
    } else if (context instanceof PqlParser.IsNullContext) {
      return Precedence.NULL_TEST;
    }
    return context instanceof PqlParser.NotContext ? Precedence.NOT : Precedence.OPERAND;
  }

  private static void checkOperand(boolean allowed, Token operator) {
    if (!allowed) {
      throw StatementException.syntax(
          Position.of(operator),
          "'"
              + operator.getText()
              + "' cannot be chained with the test beside it; add parentheses, or join the tests"
              + " with and");
    }
  }

  private Expression literal(PqlParser.LiteralContext literal, Position position) {
    Token token = literal.value;
    if (token.getType() == PqlLexer.QUESTION) {
      return new Expression.Parameter(position, scope(literal.SCOPE()), parameters++);
    }
    Object value =
        switch (token.getType()) {
          case PqlLexer.STRING -> Literals.string(token);
          case PqlLexer.DATETIME -> Literals.datetime(token);
          case PqlLexer.UUID -> UUID.fromString(token.getText());
          case PqlLexer.TRUE -> true;
          case PqlLexer.FALSE -> false;
          default -> null;
        };
    return new Expression.Literal(position, scope(literal.SCOPE()), value, token.getText());
  }

  private static Reference reference(PqlParser.AttributeContext attribute, Position position) {
    int hoists = attribute.CARET().size();
    Scope scope = scope(attribute.SCOPE());
    Form form = attribute.name() != null ? Form.STANDARD : Form.BRACKETED;
    String name = attribute.name() != null ? attribute.name().getText() : attribute.stop.getText();
    if (attribute.BRACKETED() != null) {
      int start = 1;
      for (; name.charAt(start) == '^'; start++) {
        hoists++;
      }
      name = name.substring(start, name.length() - 1);
      int colon = name.indexOf(':');
      scope = colon < 0 ? null : Scope.named(name.substring(0, colon));
      name = scope == null ? name : name.substring(colon + 1);
    }
    if (form == Form.BRACKETED && (name.startsWith("c:") || name.startsWith("classifier:"))) {
      form = Form.CLASSIFIER;
      name = name.substring(name.indexOf(':') + 1);
    }
    scope = scope == null ? Scope.EVENT : scope;
    if (name.isEmpty()) {
      throw StatementException.syntax(position, "the brackets name no attribute; write [e:key]");
    }
    if (hoists > scope.depth()) {
      throw StatementException.syntax(
          position,
          "this hoists beyond the log scope; "
              + scope
              + " attributes take "
              + (scope == Scope.LOG ? "no ^" : "at most " + "^".repeat(scope.depth())));
    }
    return new Reference(position, hoists, scope, form, name);
  }

  private static @Nullable Scope scope(@Nullable TerminalNode prefix) {
    return prefix == null ? null : Scope.named(prefix.getText().substring(0, 1));
  }
}
