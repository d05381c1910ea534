package io.pql.grammar.jpath;

import io.pql.grammar.Parsers;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.jpath.JPathExpression.Call;
import io.pql.grammar.jpath.JPathExpression.Literal;
import io.pql.grammar.jpath.antlr.JPathLexer;
import io.pql.grammar.jpath.antlr.JPathParser;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.BufferedTokenStream;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.jspecify.annotations.Nullable;

/** Turns ANTLR's parse tree into a {@link JPathExpression}. */
final class JPathTreeBuilder {
  private static final Set<String> ROOTS = Set.of("$", "$logs", "$traces", "$events");

  /** The most operators, steps or pipes in a row. Each is one more level of evaluation. */
  private static final int LONGEST_CHAIN = 1000;

  private int parameters;

  private JPathTreeBuilder() {}

  static JPathExpression.Statement parse(String text) {
    TokenStream tokens = Parsers.tokens(new JPathLexer(Parsers.characters(text)), true);
    checkDepth((BufferedTokenStream) tokens);
    JPathParser parser = new JPathParser(tokens);
    Parsers.configure(parser, new JPathSyntaxErrors());
    JPathParser.StatementContext statement = parser.statement();
    JPathTreeBuilder builder = new JPathTreeBuilder();
    JPathExpression expression = builder.expression(statement.expression());
    return new JPathExpression.Statement(
        statement.target == null ? null : bindable(statement.target),
        expression,
        builder.parameters);
  }

  /** Besides parentheses, the parser recurses into braces, bindings and prefixes. */
  private static void checkDepth(BufferedTokenStream tokens) {
    tokens.fill();
    int open = 0;
    int prefixes = 0;
    for (Token token : tokens.getTokens()) {
      String text = token.getText();
      open += text.equals("{") || text.equals("let") ? 1 : text.equals("}") ? -1 : 0;
      prefixes =
          text.equals("#") || text.equals("-")
              ? prefixes + 1
              : text.equals(".") || token.getType() == JPathLexer.NAME ? prefixes : 0;
      if (open > StatementLimits.MAX_DEPTH || prefixes > StatementLimits.MAX_DEPTH) {
        throw StatementLimits.tooDeep(Position.of(token));
      }
    }
  }

  private static void checkChain(int length, Token start) {
    if (length > LONGEST_CHAIN) {
      throw StatementException.limit(
          Position.of(start),
          "this chain of operators or steps is too long; the limit is " + LONGEST_CHAIN);
    }
  }

  private static String bindable(Token variable) {
    if (variable.getType() == JPathLexer.FUNCTION || ROOTS.contains(variable.getText())) {
      throw StatementException.meaning(
          Position.of(variable),
          variable.getText() + " is built in and cannot be given a value; choose another name");
    }
    return variable.getText();
  }

  private JPathExpression expression(JPathParser.ExpressionContext node) {
    List<JPathParser.PipedContext> operands = node.piped();
    List<JPathParser.OperatorContext> operators = node.operator();
    checkChain(operators.size(), node.start);
    JPathExpression left = piped(operands.get(0));
    for (int i = 0; i < operators.size(); i++) {
      Token operator = operators.get(i).start;
      left =
          new JPathExpression.Binary(
              Position.of(operator),
              operator.getText(),
              left,
              piped(operands.get(i + 1)),
              i == 0 ? "" : operators.get(i - 1).getText());
    }
    return node.save == null
        ? left
        : new Call(
            Position.of(node.save),
            node.save.getText().equals("|>") ? "save" : "append",
            List.of(),
            List.of(path(node.file), left));
  }

  private JPathExpression piped(JPathParser.PipedContext node) {
    checkChain(node.call().size(), node.start);
    JPathExpression input = unary(node.unary());
    for (JPathParser.CallContext call : node.call()) {
      input = call(call, input);
    }
    return input;
  }

  private JPathExpression unary(JPathParser.UnaryContext node) {
    return node.path() != null ? path(node.path()) : prefixed(node.prefixed());
  }

  private JPathExpression prefixed(JPathParser.PrefixedContext node) {
    JPathExpression operand = unary(node.unary());
    String operator = node.op.getText();
    if (operator.equals("-")
        && operand instanceof Literal literal
        && literal.value() instanceof Number number) {
      return new Literal(
          Position.of(node.op),
          number instanceof BigInteger whole ? whole.negate() : (Object) (-number.doubleValue()));
    }
    return new JPathExpression.Prefix(Position.of(node.op), operator, operand);
  }

  private JPathExpression path(JPathParser.PathContext node) {
    checkChain(node.step().size(), node.start);
    JPathExpression source = primary(node.primary());
    for (JPathParser.StepContext step : node.step()) {
      Position position = Position.of(step.start);
      if (step instanceof JPathParser.MapContext map) {
        source =
            new JPathExpression.Step(
                position,
                source,
                map.primary() != null ? primary(map.primary()) : prefixed(map.prefixed()));
      } else if (step instanceof JPathParser.SelectContext select) {
        source =
            select.to == null
                ? new JPathExpression.Filter(position, source, expression(select.from))
                : new JPathExpression.Range(
                    position, source, expression(select.from), expression(select.to));
      }
    }
    return source;
  }

  private JPathExpression primary(JPathParser.PrimaryContext node) {
    Position position = Position.of(node.start);
    if (node instanceof JPathParser.CalledContext called) {
      return call(called.call(), null);
    } else if (node instanceof JPathParser.PropertyContext) {
      return new JPathExpression.Property(
          position, name(node.start), node.start.getType() == JPathLexer.QUOTED);
    } else if (node instanceof JPathParser.ParenthesizedContext inner) {
      return expression(inner.expression());
    } else if (node instanceof JPathParser.ObjectContext object) {
      return object(object);
    } else if (node instanceof JPathParser.LetContext let) {
      return new JPathExpression.Let(
          position,
          bindable(let.bound),
          expression(let.expression(0)),
          expression(let.expression(1)));
    }
    return atom(node.start);
  }

  private JPathExpression atom(Token token) {
    Position position = Position.of(token);
    String text = token.getText();
    return switch (token.getType()) {
      // Parsing takes quadratic time, and what is this long is out of range in any case.
      case JPathLexer.INTEGER, JPathLexer.NEGATIVE ->
          new Literal(
              position, text.length() > 100 ? BigInteger.TEN.pow(100) : new BigInteger(text));
      case JPathLexer.FLOAT -> new Literal(position, Double.parseDouble(text));
      case JPathLexer.STRING -> new Literal(position, inner(text));
      case JPathLexer.TRUE, JPathLexer.FALSE -> new Literal(position, Boolean.valueOf(text));
      case JPathLexer.REGEX -> new JPathExpression.Regex(position, inner(text));
      case JPathLexer.QUESTION -> new JPathExpression.Parameter(position, parameters++);
      case JPathLexer.CURRENT -> new JPathExpression.Current(position);
      default -> new JPathExpression.Variable(position, text);
    };
  }

  private static String inner(String quoted) {
    return quoted.substring(1, quoted.length() - 1);
  }

  private static String name(Token token) {
    return token.getType() == JPathLexer.QUOTED ? inner(token.getText()) : token.getText();
  }

  private JPathExpression object(JPathParser.ObjectContext node) {
    Set<String> names = new LinkedHashSet<>();
    List<JPathExpression> values = new ArrayList<>();
    for (JPathParser.MemberContext member : node.member()) {
      String name = member.name() == null ? "Item" + (values.size() + 1) : name(member.start);
      if (!names.add(name)) {
        throw StatementException.meaning(
            Position.of(member.start), "this object already has a property " + name);
      }
      values.add(expression(member.expression()));
    }
    return new JPathExpression.Structure(Position.of(node.start), List.copyOf(names), values);
  }

  private JPathExpression call(JPathParser.CallContext node, @Nullable JPathExpression input) {
    List<JPathExpression.Switch> switches = new ArrayList<>();
    for (JPathParser.OptionContext option : node.option()) {
      String letters = option.start.getText();
      for (int i = 1; i < letters.length(); i++) {
        switches.add(
            new JPathExpression.Switch(
                Position.of(option.start),
                letters.charAt(i),
                option.value == null || i < letters.length() - 1 ? null : atom(option.value)));
      }
    }
    List<JPathExpression> arguments = new ArrayList<>();
    node.expression().forEach(argument -> arguments.add(expression(argument)));
    if (input != null) {
      arguments.add(input);
    }
    return new Call(
        Position.of(node.start), node.function.getText().substring(1), switches, arguments);
  }
}
