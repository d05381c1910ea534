package io.pql.grammar.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.grammar.Parsers;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.tmql.TmqlExpression.Atom;
import io.pql.grammar.tmql.TmqlExpression.Axis;
import io.pql.grammar.tmql.TmqlExpression.Binding;
import io.pql.grammar.tmql.TmqlExpression.Component;
import io.pql.grammar.tmql.TmqlExpression.Operation;
import io.pql.grammar.tmql.TmqlExpression.Reference;
import io.pql.grammar.tmql.TmqlExpression.Step;
import io.pql.grammar.tmql.TmqlExpression.Tuple;
import io.pql.grammar.tmql.TmqlExpression.Variable;
import io.pql.grammar.tmql.antlr.TmqlLexer;
import io.pql.grammar.tmql.antlr.TmqlParser;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;
import org.jspecify.annotations.Nullable;

/** Turns ANTLR's parse tree into a {@link TmqlExpression}. */
final class TmqlTreeBuilder {
  static final String XSD = requireNonNull(TmqlStatement.PREDEFINED.get("xsd"));

  /**
   * The most operators, steps and bindings above one operand. Each is one more level of evaluation.
   */
  private static final int LONGEST_CHAIN = 2 * StatementLimits.MAX_DEPTH;

  private final Map<String, String> declared = new TreeMap<>(TmqlStatement.PREDEFINED);
  private final TmqlContentBuilder content = new TmqlContentBuilder(this);
  private Map<String, String> prefixes = TmqlStatement.PREDEFINED;
  private int parameters;
  private int depth;

  private TmqlTreeBuilder() {}

  static TmqlStatement parse(String text) {
    TmqlParser parser =
        new TmqlParser(Parsers.tokens(new TmqlLexer(Parsers.characters(text)), true));
    Parsers.configure(parser, new TmqlSyntaxErrors());
    Parsers.limitDepth(parser);
    TmqlTreeBuilder builder = new TmqlTreeBuilder();
    TmqlExpression query = builder.query(parser.statement().query());
    return new TmqlStatement(
        query, builder.parameters, builder.declared, builder.content.identifiers());
  }

  private static TmqlLexer lexer(String text) {
    TmqlLexer lexer = new TmqlLexer(CharStreams.fromString(text));
    lexer.removeErrorListeners();
    return lexer;
  }

  static int closing(String text, int open) {
    TmqlLexer lexer = lexer(text.substring(open));
    int depth = 0;
    for (Token token = lexer.nextToken(); token.getType() != Token.EOF; token = lexer.nextToken()) {
      depth += token.getType() == TmqlLexer.OPEN ? 1 : token.getType() == TmqlLexer.CLOSE ? -1 : 0;
      if (depth == 0) {
        return text.offsetByCodePoints(open, token.getStartIndex());
      }
    }
    return -1;
  }

  static boolean isIdentifier(String word) {
    Token token = lexer(word).nextToken();
    return token.getType() == TmqlLexer.NAME && token.getText().equals(word);
  }

  private static Position at(ParserRuleContext node) {
    return Position.of(node.start);
  }

  private <T> T deeper(int levels, ParserRuleContext node, Supplier<T> builder) {
    depth += levels;
    if (depth > LONGEST_CHAIN) {
      throw StatementException.limit(
          at(node),
          "this chain of operators, steps or bindings is too long; the limit is " + LONGEST_CHAIN);
    }
    T built = builder.get();
    depth -= levels;
    return built;
  }

  TmqlExpression query(TmqlParser.QueryContext node) {
    Map<String, String> outer = prefixes;
    prefixes = new HashMap<>(outer);
    Boolean isTransitive = null;
    for (TmqlParser.DirectiveContext directive : node.directive()) {
      String name = directive.NAME().getText();
      String iri = requireNonNull(reference(directive.iri).iri());
      if (directive.kind.getType() == TmqlLexer.PREFIX) {
        prefixes.put(name, iri);
        declared.putIfAbsent(name, iri);
      } else if (name.equals("taxonometry")
          && iri.matches(
              Pattern.quote(requireNonNull(TmqlStatement.PREDEFINED.get("tm")))
                  + "(in)?transitive")) {
        isTransitive = !iri.endsWith("intransitive");
      } else {
        throw StatementException.meaning(
            at(directive), "the only pragma is taxonometry, with tm:transitive or tm:intransitive");
      }
    }
    TmqlExpression query =
        node.select() != null
            ? select(node.select())
            : node.flwr() != null ? flwr(node.flwr()) : value(node.value());
    prefixes = outer;
    return isTransitive == null ? query : new TmqlExpression.Pragma(at(node), isTransitive, query);
  }

  private TmqlExpression select(TmqlParser.SelectContext node) {
    Tuple items = items(node, node.item());
    TmqlExpression from = node.from == null ? null : value(node.from);
    TmqlExpression.For loop = loop(node, List.of(), node.clauses(), () -> items);
    return new TmqlExpression.Select(
        at(node),
        from,
        loop,
        node.UNIQUE() != null,
        node.offset == null ? nothing(node) : value(node.offset),
        node.limit == null ? nothing(node) : value(node.limit));
  }

  private static Tuple nothing(ParserRuleContext node) {
    return new Tuple(at(node), List.of(), false);
  }

  private TmqlExpression flwr(TmqlParser.FlwrContext node) {
    return deeper(
        node.binding().size(),
        node,
        () -> loop(node, bindings(node.binding()), node.clauses(), () -> value(node.value())));
  }

  /** The parts are built as they are written, which numbers their parameters. */
  private TmqlExpression.For loop(
      ParserRuleContext node,
      List<Binding> bindings,
      TmqlParser.ClausesContext clauses,
      Supplier<TmqlExpression> result) {
    boolean sortsFirst = clauses.order() != null && clauses.getChild(0).equals(clauses.order());
    Tuple early = sortsFirst ? items(node, clauses.order().item()) : nothing(node);
    TmqlExpression condition = clauses.condition() == null ? null : condition(clauses.condition());
    return new TmqlExpression.For(
        at(node),
        bindings,
        condition,
        sortsFirst || clauses.order() == null ? early : items(node, clauses.order().item()),
        result.get());
  }

  private List<Binding> bindings(List<TmqlParser.BindingContext> nodes) {
    return nodes.stream()
        .map(
            node ->
                new Binding(new Variable(at(node), node.VARIABLE().getText()), value(node.value())))
        .toList();
  }

  private Tuple items(ParserRuleContext node, List<TmqlParser.ItemContext> items) {
    return new Tuple(
        at(node),
        items.stream()
            .map(item -> component(null, item.value(), value(item.value()), item.direction))
            .toList(),
        false);
  }

  private static Component component(
      @Nullable TmqlExpression role,
      ParserRuleContext node,
      TmqlExpression value,
      @Nullable Token direction) {
    String text =
        node.start
            .getInputStream()
            .getText(Interval.of(node.start.getStartIndex(), node.stop.getStopIndex()));
    return new Component(
        text,
        role,
        value,
        direction != null,
        direction != null && direction.getType() == TmqlLexer.DESC);
  }

  private Tuple tuple(TmqlParser.TupleContext node) {
    return new Tuple(
        at(node),
        node.component().stream()
            .map(
                each ->
                    component(
                        each.anchor() == null ? null : anchor(each.anchor()),
                        each.condition(),
                        condition(each.condition()),
                        each.direction))
            .toList(),
        node.ELLIPSIS() != null);
  }

  private static Operation operation(Token operator, TmqlExpression... operands) {
    return new Operation(Position.of(operator), operator.getText(), List.of(operands));
  }

  private TmqlExpression condition(TmqlParser.ConditionContext node) {
    if (node instanceof TmqlParser.NonEmptyContext plain) {
      return value(plain.value());
    }
    return deeper(
        1 + node.getRuleContexts(TmqlParser.BindingContext.class).size(),
        node,
        () -> {
          if (node instanceof TmqlParser.NegationContext negation) {
            return operation(negation.op, condition(negation.condition()));
          } else if (node instanceof TmqlParser.ConnectiveContext both) {
            return operation(both.op, condition(both.condition(0)), condition(both.condition(1)));
          } else if (node instanceof TmqlParser.TestContext test) {
            Variable current = new Variable(at(node), "$0");
            return test.CARET() != null
                ? new TmqlExpression.OfType(at(node), current, anchor(test.anchor()))
                : new Operation(
                    at(node),
                    "==",
                    List.of(
                        new Step(at(node), current, Axis.SCOPE, true, null),
                        anchor(test.anchor())));
          }
          return quantified((TmqlParser.QuantifiedContext) node);
        });
  }

  private TmqlExpression quantified(TmqlParser.QuantifiedContext node) {
    Position at = at(node);
    TmqlExpression count =
        node.count == null ? new Atom(at, "1", XSD + "integer") : atom(node.count, null);
    List<Binding> bindings = bindings(node.binding());
    TmqlExpression condition = condition(node.condition());
    if (node.EVERY() == null) {
      return new TmqlExpression.Quantified(at, count, node.MOST() != null, bindings, condition);
    }
    return new Operation(
        at,
        "not",
        List.of(
            new TmqlExpression.Quantified(
                at, count, false, bindings, new Operation(at, "not", List.of(condition)))));
  }

  private TmqlExpression value(TmqlParser.ValueContext node) {
    return deeper(
        1,
        node,
        () -> {
          if (node instanceof TmqlParser.InfixContext infix) {
            return operation(infix.op, value(infix.value(0)), value(infix.value(1)));
          } else if (node instanceof TmqlParser.NegativeContext negative) {
            return operation(negative.op, value(negative.value()));
          } else if (node instanceof TmqlParser.ChoiceContext choice) {
            return operation(
                node.start,
                condition(choice.condition()),
                value(choice.value(0)),
                choice.ELSE() == null ? nothing(node) : value(choice.value(1)));
          }
          return related((TmqlParser.RelatedContext) node);
        });
  }

  private TmqlExpression related(TmqlParser.RelatedContext node) {
    TmqlExpression left = path(node.path(0));
    if (node.op == null) {
      return left;
    }
    Position at = Position.of(node.op);
    boolean isIsa = node.op.getType() == TmqlLexer.ISA;
    return new TmqlExpression.Invocation(
        at,
        ofModel(at, isIsa ? "type-instance" : "subclass-of"),
        new Tuple(
            at,
            List.of(
                new Component("", ofModel(at, isIsa ? "instance" : "subclass"), left, false, false),
                new Component(
                    "",
                    ofModel(at, isIsa ? "type" : "superclass"),
                    path(node.path(1)),
                    false,
                    false)),
            false));
  }

  static Reference ofModel(Position at, String name) {
    return new Reference(at, "tm:" + name, TmqlStatement.PREDEFINED.get("tm") + name);
  }

  private TmqlExpression path(TmqlParser.PathContext node) {
    return deeper(
        node.postfix().size(),
        node,
        () -> {
          TmqlExpression path = start(node.start());
          for (TmqlParser.PostfixContext postfix : node.postfix()) {
            path = postfix(path, postfix);
          }
          return path;
        });
  }

  private TmqlExpression start(TmqlParser.StartContext node) {
    if (node instanceof TmqlParser.AnchoredContext anchored) {
      TmqlExpression anchor = anchor(anchored.anchor());
      return anchored.tuple() == null
          ? anchor
          : new TmqlExpression.Invocation(at(node), anchor, tuple(anchored.tuple()));
    } else if (node instanceof TmqlParser.ParenthesizedContext inner) {
      return tuple(inner.tuple());
    } else if (node instanceof TmqlParser.NestedContext nested) {
      return query(nested.embedded().query());
    } else if (node instanceof TmqlParser.InstancesContext instances) {
      return new TmqlExpression.OfType(
          at(node), new Variable(at(node), "%_"), anchor(instances.anchor()));
    } else if (node instanceof TmqlParser.XmlContext xml) {
      return deeper(xml.element().size(), node, () -> content.elements(xml.element()));
    }
    return node instanceof TmqlParser.TopicMapContext map ? content.topicMap(map) : nothing(node);
  }

  private TmqlExpression postfix(TmqlExpression input, TmqlParser.PostfixContext node) {
    Position at = at(node);
    if (node instanceof TmqlParser.SliceContext slice) {
      return new TmqlExpression.Slice(at, input, atom(slice.from), atom(slice.to));
    } else if (node instanceof TmqlParser.FilterContext filter) {
      return new TmqlExpression.Filter(at, input, condition(filter.condition()));
    } else if (node instanceof TmqlParser.OfTypeContext typed) {
      return new TmqlExpression.OfType(at, input, anchor(typed.anchor()));
    } else if (node instanceof TmqlParser.ProjectionContext projection) {
      return new TmqlExpression.Projection(at, input, tuple(projection.tuple()));
    }
    TmqlParser.StepContext step = (TmqlParser.StepContext) node;
    TmqlExpression anchor = step.anchor() == null ? null : anchor(step.anchor());
    boolean isForward = step.op.getType() == TmqlLexer.FORWARD;
    String word = step.AXIS() == null ? step.op.getText() : step.AXIS().getText();
    return switch (word) {
      case "instances" -> new Step(at, input, Axis.TYPES, !isForward, anchor);
      case "subtypes" -> new Step(at, input, Axis.SUPERTYPES, !isForward, anchor);
      case "->", "<-" -> new Step(at, input, Axis.PLAYERS, word.equals("->"), anchor);
      case "<->" -> new Step(at, input, Axis.TRAVERSE, true, anchor);
      case "/" ->
          new Step(
              at,
              new Step(at, input, Axis.CHARACTERISTICS, true, anchor),
              Axis.ATOMIFY,
              true,
              null);
      // The first step is given the anchor too, so that it searches no other type.
      case "\\" ->
          new Step(
              at,
              new Step(at, input, Axis.ATOMIFY, false, anchor),
              Axis.CHARACTERISTICS,
              false,
              anchor);
      case "@" -> new Step(at, input, Axis.SCOPE, true, null);
      case "=" -> new Step(at, input, Axis.LOCATORS, false, null);
      case "~" -> new Step(at, input, Axis.INDICATORS, false, null);
      case "!" -> new Step(at, input, Axis.ITEM, true, null);
      case "~~>", "<~~" -> new Step(at, input, Axis.REIFIER, word.equals("~~>"), null);
      case "atomify" -> new Step(at, input, Axis.ATOMIFY, isForward, null);
      default ->
          new Step(at, input, Axis.valueOf(word.toUpperCase(Locale.ROOT)), isForward, anchor);
    };
  }

  private TmqlExpression anchor(TmqlParser.AnchorContext node) {
    if (node.atom() != null) {
      return atom(node.atom());
    }
    return node.reference() != null
        ? reference(node.start)
        : new Variable(at(node), node.DOT() != null ? "$0" : node.getText());
  }

  private TmqlExpression atom(TmqlParser.AtomContext node) {
    return atom(node.start, node.reference() == null ? null : datatype(node.reference().start));
  }

  String datatype(Token token) {
    String iri = reference(token).iri();
    if (iri == null) {
      throw StatementException.syntax(
          Position.of(token), "a data type is an IRI or has a prefix, as in xsd:integer");
    }
    return iri;
  }

  TmqlExpression atom(Token token, @Nullable String datatype) {
    Position at = Position.of(token);
    String text = token.getText();
    return switch (token.getType()) {
      case TmqlLexer.QUESTION -> new TmqlExpression.Parameter(at, parameters++);
      case TmqlLexer.CONSTANT -> new Atom(at, text, text.equals("undef") ? "" : XSD + "boolean");
      case TmqlLexer.NUMBER ->
          new Atom(at, text, XSD + (text.contains(".") ? "decimal" : "integer"));
      case TmqlLexer.DATE -> new Atom(at, text, XSD + (text.contains("T") ? "dateTime" : "date"));
      default ->
          new Atom(
              at,
              text.substring(1, text.length() - 1)
                  .replace("\\" + text.charAt(0), text.substring(0, 1)),
              datatype);
    };
  }

  Reference reference(Token token) {
    Position at = Position.of(token);
    String text =
        token.getType() == TmqlLexer.REFERENCE
            ? token.getText().substring(1, token.getText().length() - 1)
            : token.getText();
    int colon = text.indexOf(':');
    if (colon < 0 || text.matches("(urn:|file:|[^:]*://).*")) {
      return new Reference(at, text, colon < 0 ? null : text);
    }
    String namespace = prefixes.get(text.substring(0, colon));
    if (namespace == null) {
      throw StatementException.meaning(
          at,
          "there is no prefix "
              + text.substring(0, colon)
              + "; declare it with %prefix or, after a role, put a blank behind the colon");
    }
    return new Reference(at, text, namespace + text.substring(colon + 1));
  }
}
