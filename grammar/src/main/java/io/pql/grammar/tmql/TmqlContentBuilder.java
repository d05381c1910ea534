package io.pql.grammar.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.grammar.Position;
import io.pql.grammar.tmql.TmqlExpression.Line;
import io.pql.grammar.tmql.TmqlExpression.Says;
import io.pql.grammar.tmql.TmqlExpression.Template;
import io.pql.grammar.tmql.antlr.TmqlLexer;
import io.pql.grammar.tmql.antlr.TmqlParser;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Builds the trees of XML and of topic map content. */
final class TmqlContentBuilder {
  private static final Set<Integer> DELIMITERS =
      Set.of(
          TmqlLexer.TEXT_START,
          TmqlLexer.TEXT_END,
          TmqlLexer.IRI_END,
          TmqlLexer.DATATYPE,
          TmqlLexer.QNAME,
          TmqlLexer.REFERENCE);

  private final TmqlTreeBuilder queries;
  private @Nullable Set<String> identifiers;

  TmqlContentBuilder(TmqlTreeBuilder queries) {
    this.queries = queries;
  }

  /** Those written in topic map content; null if there has been none. */
  @Nullable Set<String> identifiers() {
    return identifiers;
  }

  /** Elements side by side, each of which is a value. */
  TmqlExpression elements(List<TmqlParser.ElementContext> nodes) {
    TmqlExpression all = null;
    for (TmqlParser.ElementContext node : nodes) {
      Position at = Position.of(node.start);
      TmqlExpression element =
          new TmqlExpression.Element(
              at,
              all == null ? blanks(node.start, node.start.getStartIndex(), -1) : "",
              template(node, null),
              blanks(node.stop, node.stop.getStopIndex(), 1));
      all = all == null ? element : new TmqlExpression.Operation(at, "++", List.of(all, element));
    }
    return requireNonNull(all);
  }

  /** The white space next to a character, in one direction. */
  private static String blanks(Token token, int from, int step) {
    CharStream text = token.getInputStream();
    int end = from;
    while (end + step >= 0
        && end + step < text.size()
        && " \t\r\n".contains(text.getText(Interval.of(end + step, end + step)))) {
      end += step;
    }
    return end == from
        ? ""
        : text.getText(Interval.of(Math.min(from + step, end), Math.max(from + step, end)));
  }

  private Template template(ParserRuleContext node, @Nullable String datatype) {
    List<StringBuilder> texts = new ArrayList<>(List.of(new StringBuilder()));
    List<TmqlExpression> inner = new ArrayList<>();
    collect(node, texts, inner);
    return new Template(
        Position.of(node.start),
        texts.stream().map(StringBuilder::toString).toList(),
        inner,
        datatype);
  }

  private void collect(ParseTree node, List<StringBuilder> texts, List<TmqlExpression> inner) {
    if (node instanceof TmqlParser.EmbeddedContext embedded) {
      inner.add(queries.query(embedded.query()));
      texts.add(new StringBuilder());
    } else if (node instanceof TerminalNode leaf) {
      int type = leaf.getSymbol().getType();
      texts
          .get(texts.size() - 1)
          .append(
              DELIMITERS.contains(type)
                  ? ""
                  : type == TmqlLexer.TEXT_PART && node.getText().equals("\\\"")
                      ? "\""
                      : node.getText());
    } else {
      IntStream.range(0, node.getChildCount())
          .forEach(i -> collect(node.getChild(i), texts, inner));
    }
  }

  TmqlExpression topicMap(TmqlParser.TopicMapContext node) {
    identifiers = Objects.requireNonNullElseGet(identifiers, HashSet::new);
    List<Line> lines = new ArrayList<>();
    for (TmqlParser.DeclarationContext declaration : node.declaration()) {
      if (declaration instanceof TmqlParser.AssociationContext association) {
        List<TmqlExpression> terms = new ArrayList<>(List.of(identity(association.identity())));
        association
            .role()
            .forEach(role -> role.identity().forEach(term -> terms.add(identity(term))));
        lines.add(new Line(Says.ASSOCIATION, terms, scope(association.scope())));
      } else if (declaration instanceof TmqlParser.TopicContext topic) {
        lines.add(new Line(Says.TOPIC, List.of(identity(topic.identity())), List.of()));
        topic.tail().stream()
            .filter(tail -> !(tail instanceof TmqlParser.SeparatorContext))
            .forEach(tail -> lines.add(tail(tail)));
      }
    }
    return new TmqlExpression.Content(Position.of(node.start), lines);
  }

  private Line tail(TmqlParser.TailContext node) {
    if (node instanceof TmqlParser.TypingContext typing) {
      return new Line(
          typing.ISA() != null ? Says.ISA : Says.IKO,
          List.of(identity(typing.identity())),
          List.of());
    } else if (node instanceof TmqlParser.CharacteristicContext each) {
      TmqlExpression type =
          each.identity() == null
              ? TmqlTreeBuilder.ofModel(Position.of(node.start), "name")
              : identity(each.identity());
      return new Line(
          Says.CHARACTERISTIC, List.of(type, literal(each.literal())), scope(each.scope()));
    }
    return new Line(
        Says.ATTACHMENT,
        List.of(injected(((TmqlParser.AttachmentContext) node).embedded())),
        List.of());
  }

  private TmqlExpression injected(TmqlParser.EmbeddedContext node) {
    return new TmqlExpression.Injected(Position.of(node.start), queries.query(node.query()));
  }

  private List<TmqlExpression> scope(TmqlParser.@Nullable ScopeContext node) {
    return node == null ? List.of() : node.identity().stream().map(this::identity).toList();
  }

  private TmqlExpression identity(TmqlParser.IdentityContext node) {
    if (node.embedded() != null || node.address() != null) {
      return node.address() == null
          ? injected(node.embedded())
          : template(node.address(), TmqlTreeBuilder.XSD + "anyURI");
    } else if (node.NAME() != null) {
      requireNonNull(identifiers).add(node.getText());
    }
    return node.WILDCARD() != null
        ? new TmqlExpression.Wildcard(Position.of(node.start))
        : queries.reference(node.start);
  }

  private TmqlExpression literal(TmqlParser.LiteralContext node) {
    if (node.embedded() != null || node.address() != null) {
      return node.address() == null
          ? injected(node.embedded())
          : template(node.address(), TmqlTreeBuilder.XSD + "anyURI");
    }
    return node.TEXT_START() == null
        ? queries.atom(node.start, null)
        : template(
            node,
            node.DATATYPE() == null ? TmqlTreeBuilder.XSD + "string" : queries.datatype(node.stop));
  }
}
