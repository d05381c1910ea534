package io.pql.grammar.qql;

import io.pql.grammar.Parsers;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.SyntaxErrors;
import io.pql.grammar.qql.QqlBlock.Item;
import io.pql.grammar.qql.QqlBlock.Section;
import io.pql.grammar.qql.QqlExpression.Literal;
import io.pql.grammar.qql.QqlExpression.Lookup;
import io.pql.grammar.qql.QqlExpression.Name;
import io.pql.grammar.qql.QqlExpression.Unary;
import io.pql.grammar.qql.antlr.QqlLexer;
import io.pql.grammar.qql.antlr.QqlParser;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Turns ANTLR's parse tree into a {@link QqlQuery}. */
final class QqlTreeBuilder {
  /** The most operators and steps above one operand. Each is one more level of evaluation. */
  private static final int LONGEST_CHAIN = 2 * StatementLimits.MAX_DEPTH;

  private static final int MOST_DIGITS = 100;

  private int parameters;
  private int depth;

  private QqlTreeBuilder() {}

  static QqlQuery parse(String text) {
    QqlParser.StatementContext statement = parser(text, new Position(1, 1)).statement();
    QqlTreeBuilder builder = new QqlTreeBuilder();
    Name metaclass = name(statement.metaclass);
    boolean isGrouping = statement.GROUP() != null;
    QqlBlock block =
        statement.block() == null
            ? new QqlBlock(metaclass.position(), isGrouping, List.of(), false, null, null)
            : builder.block(statement.block(), isGrouping);
    return new QqlQuery(
        statement.model == null ? null : name(statement.model),
        metaclass,
        block,
        builder.parameters);
  }

  private static QqlParser parser(String text, Position start) {
    QqlLexer lexer = new QqlLexer(Parsers.characters(text));
    lexer.setLine(start.line());
    lexer.setCharPositionInLine(start.column() - 1);
    QqlParser parser = new QqlParser(Parsers.tokens(lexer, true));
    Parsers.configure(parser, new QqlSyntaxErrors());
    Parsers.limitDepth(parser);
    return parser;
  }

  private static String lower(Token token) {
    return token.getText().toLowerCase(Locale.ROOT);
  }

  private static Name name(QqlParser.NameContext node) {
    return new Name(Position.of(node.start), node.getText().replace("@", ""), Lookup.ANY);
  }

  private static String written(Token from, Token to) {
    return from.getInputStream().getText(Interval.of(from.getStartIndex(), to.getStopIndex()));
  }

  private QqlBlock block(QqlParser.BlockContext node, boolean isGrouping) {
    checkSeparators(node);
    List<Item> items = new ArrayList<>();
    Map<String, QqlExpression> paging = new HashMap<>();
    boolean isDistinct = false;
    for (QqlParser.EntryContext entry : node.entry()) {
      if (entry instanceof QqlParser.SelectedContext selected) {
        items.add(item(selected.item(), Section.SELECT));
      } else if (entry instanceof QqlParser.PagingContext count) {
        paging.put(lower(count.keyword), count(count.count()));
      } else if (entry instanceof QqlParser.SectionContext section) {
        section(section, items);
      }
      isDistinct |= lower(entry.start).equals("distinct");
    }
    return new QqlBlock(
        Position.of(node.start),
        isGrouping,
        items,
        isDistinct,
        paging.get("offset"),
        paging.get("limit"));
  }

  private void section(QqlParser.SectionContext node, List<Item> items) {
    checkSeparators(node);
    Section section =
        node.BY() != null
            ? Section.GROUPBY
            : Section.valueOf(node.keyword.getText().toUpperCase(Locale.ROOT));
    boolean onlyDeclares = false;
    for (ParseTree child : node.children) {
      if (child instanceof QqlParser.ItemContext item) {
        items.add(item(item, onlyDeclares ? Section.VAR : section));
      }
      onlyDeclares =
          child instanceof TerminalNode word && word.getSymbol().getType() == QqlLexer.VAR;
    }
  }

  /** The grammar lets every separator be left out, so that this can say where one is missing. */
  private static void checkSeparators(ParserRuleContext node) {
    for (int i = 1; i < node.getChildCount(); i++) {
      if (node.getChild(i - 1) instanceof ParserRuleContext before
          && !(before instanceof QqlParser.SeparatorContext)
          && !before.stop.getText().equals("}")
          && node.getChild(i) instanceof ParserRuleContext next
          && (next instanceof QqlParser.SelectedContext || next instanceof QqlParser.ItemContext)
          && !Set.of("group", "objects", "selectobjects").contains(lower(next.start))) {
        String hint =
            lower(before.stop).equals("order") && lower(next.start).equals("by")
                ? "write orderby"
                : "expected an operator or ;";
        throw StatementException.syntax(
            Position.of(next.start),
            "unexpected " + SyntaxErrors.quote(next.start.getText()) + "; " + hint);
      }
    }
  }

  private Item item(QqlParser.ItemContext node, Section section) {
    Position position = Position.of(node.start);
    if (section == Section.VAR && node.name() == null) {
      throw StatementException.syntax(
          position, "var takes an assignment, as in var N := Events.Count");
    } else if (section != Section.ORDERBY && !node.ordering().isEmpty()) {
      Token word = node.ordering(0).start;
      throw StatementException.syntax(
          Position.of(word),
          word.getText()
              + " belongs in orderby; several keys go in braces, as in orderby { A; B desc }");
    }
    QqlExpression expression = expression(node.expression());
    boolean isDescending = false;
    Map<String, QqlExpression> counts = new HashMap<>();
    for (QqlParser.OrderingContext ordering : node.ordering()) {
      if (ordering.count() == null) {
        isDescending = lower(ordering.keyword).equals("desc");
      } else {
        counts.put(lower(ordering.keyword), count(ordering.count()));
      }
    }
    return new Item(
        position,
        section,
        node.name() == null ? null : name(node.name()).name(),
        expression,
        new QqlBlock.Ordering(isDescending, counts.get("pos"), counts.get("priority")));
  }

  private QqlExpression count(QqlParser.CountContext node) {
    Position position = Position.of(node.start);
    return node.QUESTION() != null
        ? new QqlExpression.Parameter(position, parameters++)
        : number(node.getText(), position);
  }

  private void descend(int levels, Token at) {
    depth += levels;
    if (depth > LONGEST_CHAIN) {
      throw StatementException.limit(
          Position.of(at),
          "this chain of operators or steps is too long; the limit is " + LONGEST_CHAIN);
    }
  }

  private QqlExpression expression(QqlParser.ExpressionContext node) {
    int levels = node instanceof QqlParser.ChainContext chain ? 1 + chain.step().size() : 1;
    descend(levels, node.start);
    QqlExpression result;
    if (node instanceof QqlParser.PrefixContext prefix) {
      result = new Unary(Position.of(prefix.op), lower(prefix.op), expression(prefix.expression()));
    } else if (node instanceof QqlParser.InfixContext infix) {
      result = binary(infix.op, infix.expression());
    } else if (node instanceof QqlParser.EmptinessContext test) {
      Unary empty = new Unary(Position.of(test.stop), "empty", expression(test.expression()));
      result = test.NOT() == null ? empty : new Unary(empty.position(), "not", empty);
    } else {
      result = chain((QqlParser.ChainContext) node);
    }
    depth -= levels;
    return result;
  }

  private QqlExpression binary(Token token, List<QqlParser.ExpressionContext> operands) {
    String operator = lower(token).replaceFirst("^cs_ *", "");
    return new QqlExpression.Binary(
        Position.of(token),
        operator.equals("!=") ? "<>" : operator,
        lower(token).startsWith("cs_"),
        expression(operands.get(0)),
        expression(operands.get(1)));
  }

  private QqlExpression chain(QqlParser.ChainContext node) {
    QqlExpression target = primary(node.primary());
    for (QqlParser.StepContext step : node.step()) {
      if (step instanceof QqlParser.MemberContext member) {
        Name name = name(member.name());
        String text = written(node.start, step.stop);
        target =
            member.arguments() == null
                ? new QqlExpression.Member(name.position(), target, name.name(), text)
                : call(target, name, member.arguments(), text);
      } else if (step instanceof QqlParser.IndexContext index) {
        descend(index.expression().size(), step.start);
        for (QqlParser.ExpressionContext each : index.expression()) {
          target = new QqlExpression.Index(Position.of(step.start), target, expression(each));
        }
        depth -= index.expression().size();
      } else {
        target = nested(target, ((QqlParser.NestedContext) step).block(), false);
      }
    }
    return target;
  }

  private QqlExpression nested(
      QqlExpression target, QqlParser.BlockContext block, boolean isGrouping) {
    return new QqlExpression.Nested(target.position(), target, block(block, isGrouping));
  }

  private QqlExpression call(
      @Nullable QqlExpression target, Name name, QqlParser.ArgumentsContext node, String text) {
    List<QqlExpression.Argument> arguments = new ArrayList<>();
    for (QqlParser.ArgumentContext argument : node.argument()) {
      arguments.add(
          new QqlExpression.Argument(
              argument.name() == null ? null : name(argument.name()).name(),
              expression(argument.expression())));
    }
    return new QqlExpression.Call(name.position(), target, name.name(), arguments, text);
  }

  private QqlExpression primary(QqlParser.PrimaryContext node) {
    Position position = Position.of(node.start);
    if (node instanceof QqlParser.NamedContext named) {
      Name name = name(named.name());
      if (named.arguments() != null) {
        return call(null, name, named.arguments(), written(node.start, node.stop));
      }
      return named.lookup == null
          ? name
          : new Name(
              name.position(),
              name.name(),
              Lookup.valueOf(named.lookup.getText().toUpperCase(Locale.ROOT)));
    } else if (node instanceof QqlParser.GroupedContext grouped) {
      QqlExpression target = name(grouped.name(0));
      for (QqlParser.NameContext step : grouped.name().subList(1, grouped.name().size())) {
        target =
            new QqlExpression.Member(
                Position.of(step.start),
                target,
                name(step).name(),
                written(grouped.name(0).start, step.stop));
      }
      return nested(target, grouped.block(), true);
    } else if (node instanceof QqlParser.RegroupedContext grouped) {
      return nested(new Name(position, "objects", Lookup.KEYWORD), grouped.block(), true);
    } else if (node instanceof QqlParser.MacroContext) {
      return new Name(
          position, lower(node.stop).replace("selectobjects", "objects"), Lookup.KEYWORD);
    } else if (node instanceof QqlParser.ParenthesizedContext inner) {
      return expression(inner.expression());
    } else if (node instanceof QqlParser.SetContext set) {
      return new QqlExpression.Listed(
          position, set.expression().stream().map(this::expression).toList());
    }
    return atom(node.start, position);
  }

  private QqlExpression atom(Token token, Position position) {
    String text = token.getText();
    return switch (token.getType()) {
      case QqlLexer.NUMBER -> number(text, position);
      case QqlLexer.STRING ->
          new Literal(
              position,
              text.substring(text.indexOf('\'') + 1, text.length() - 1).replace("''", "'"));
      case QqlLexer.TEMPLATE ->
          QqlTemplates.read(
              token, (source, start) -> expression(parser(source, start).hole().expression()));
      case QqlLexer.QUESTION -> new QqlExpression.Parameter(position, parameters++);
      default -> new Literal(position, lower(token).equals("null") ? null : Boolean.valueOf(text));
    };
  }

  private static Literal number(String written, Position position) {
    String text = written.replace("_", "").toLowerCase(Locale.ROOT);
    try {
      if (text.endsWith("f")) {
        return new Literal(position, Double.valueOf(text));
      } else if (text.matches("-?\\d+")) {
        return new Literal(position, Long.valueOf(text));
      }
      BigDecimal exact = text.length() > MOST_DIGITS ? null : new BigDecimal(text.replace("m", ""));
      if (exact != null && Math.abs((long) exact.scale()) <= MOST_DIGITS) {
        return new Literal(position, exact);
      }
    } catch (NumberFormatException expected) {
      // The grammar has checked its form, so it is too large.
    }
    throw StatementException.meaning(
        position, "this number is out of range; for a float, end it with f");
  }
}
