package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Characteristic;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.tmql.TmqlExpression;
import io.pql.grammar.tmql.TmqlExpression.Injected;
import io.pql.grammar.tmql.TmqlStatement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Topic map content: runs its lines, which fill a {@link MadeMap}. */
final class MapContent {
  /** One run of some content. */
  private static final class Draft {
    final MadeMap map = new MadeMap();
    final Map<String, Topic> byIri = new HashMap<>();
    final Context context;

    /** The topic that lines are about. */
    @Nullable Topic topic;

    /** Whether that was injected, so that the next query may inject more. */
    boolean isInjecting;

    Draft(Context context) {
      this.context = context;
    }

    void describe(BiConsumer<Topic, Description> statement) {
      if (topic != null) {
        statement.accept(topic, map.declare(topic));
      }
    }
  }

  private final Compiler compiler;
  private int newTopics;

  MapContent(Compiler compiler) {
    this.compiler = compiler;
  }

  Compiled of(TmqlExpression.Content node, Known known) {
    // Each run has new topics of its own, so none can stand for another.
    compiler.read(known.level());
    List<Consumer<Draft>> lines = Lists.map(node.lines(), line -> line(line, known));
    return new Compiled(
        Type.ITEM,
        context -> {
          Draft draft = new Draft(context);
          lines.forEach(line -> line.accept(draft));
          return draft.map.items();
        });
  }

  private Consumer<Draft> line(TmqlExpression.Line line, Known known) {
    TmqlExpression first = line.terms().get(0);
    if (line.says() == TmqlExpression.Says.ATTACHMENT
        || (line.says() == TmqlExpression.Says.TOPIC && first instanceof Injected)) {
      Function<Draft, Sequence<Object>> values = values(first, known);
      return draft -> {
        if (line.says() == TmqlExpression.Says.TOPIC) {
          draft.topic = null;
          draft.isInjecting = true;
        }
        values.apply(draft).forEach(value -> inject(value, draft));
      };
    }
    Function<Draft, Topic> head = identity(first, known);
    List<Function<Draft, Topic>> scope = Lists.map(line.scope(), each -> identity(each, known));
    Function<Draft, List<Topic>> themes = draft -> Lists.map(scope, theme -> theme.apply(draft));
    return switch (line.says()) {
      case ISA ->
          draft ->
              draft.describe((topic, description) -> description.types().add(head.apply(draft)));
      case IKO ->
          draft ->
              draft.describe(
                  (topic, description) -> description.supertypes().add(head.apply(draft)));
      case CHARACTERISTIC -> {
        Function<Draft, Sequence<Object>> values = values(line.terms().get(1), known);
        yield draft ->
            values
                .apply(draft)
                .forEach(
                    value ->
                        draft.describe(
                            (topic, description) -> {
                              Topic type = head.apply(draft);
                              Object atom =
                                  value instanceof Characteristic each ? each.value() : value;
                              boolean isText =
                                  type.equals(Vocabulary.NAME)
                                      || atom instanceof Item
                                      || atom instanceof Atoms.Xml;
                              description
                                  .characteristics()
                                  .add(
                                      new Characteristic(
                                          topic,
                                          type,
                                          isText ? compiler.texts.of(atom) : atom,
                                          themes.apply(draft),
                                          false));
                            }));
      }
      case ASSOCIATION -> {
        List<Function<Draft, Topic>> terms =
            Lists.map(line.terms().subList(1, line.terms().size()), term -> identity(term, known));
        yield draft ->
            draft.map.add(
                new Association(
                    head.apply(draft),
                    IntStream.range(0, terms.size() / 2)
                        .mapToObj(
                            i ->
                                new Item.Role(
                                    terms.get(2 * i).apply(draft),
                                    terms.get(2 * i + 1).apply(draft)))
                        .toList(),
                    themes.apply(draft),
                    null));
      }
      default ->
          draft -> {
            draft.topic = head.apply(draft);
            draft.isInjecting = false;
            draft.map.declare(draft.topic);
          };
    };
  }

  private void inject(Object value, Draft draft) {
    if (value instanceof Characteristic each) {
      draft.describe(
          (topic, description) -> description.characteristics().add(each.of(topic, false)));
    } else if (draft.isInjecting && value instanceof Association association) {
      draft.map.add(association);
    } else if (draft.isInjecting && value instanceof Topic topic) {
      draft.topic = Item.identity(topic);
      draft.map.declare(draft.topic).addAll(compiler.texts.description(topic));
    } else if (draft.isInjecting
        && Atoms.plain(value) instanceof String text
        && (Atoms.isIri(text) || TmqlStatement.isIdentifier(text))) {
      draft.topic = named(text, draft);
      draft.map.declare(draft.topic);
    }
  }

  /** The topic with an identifier or an IRI, which is new if the source has none. */
  private Topic named(String name, Draft draft) {
    if (TmqlStatement.isIdentifier(name)) {
      return Objects.requireNonNullElse(compiler.source.withId(name), new Item.Word(name));
    }
    Topic known = compiler.source.withIri(name);
    return known != null
        ? known
        : draft.byIri.computeIfAbsent(
            name,
            iri -> {
              Topic topic = newTopic();
              draft.map.declare(topic).indicators().add(iri);
              return topic;
            });
  }

  private Topic newTopic() {
    return new Item.Word("new-" + ++newTopics);
  }

  private Function<Draft, Topic> identity(TmqlExpression node, Known known) {
    if (node instanceof TmqlExpression.Wildcard) {
      return draft -> newTopic();
    } else if (node instanceof TmqlExpression.Reference reference) {
      Topic found = compiler.find(reference);
      return draft -> found != null ? found : named(requireNonNull(reference.iri()), draft);
    }
    Function<Draft, Sequence<Object>> values = values(node, known);
    return draft -> {
      Sequence<Object> given = values.apply(draft);
      Object value = given.next();
      if (value != null && given.next() != null) {
        throw EngineException.at(
            EngineException.Kind.BAD_VALUE,
            node.position(),
            "one topic stands here, and this gives several values");
      } else if (value instanceof Topic topic) {
        return Item.identity(topic);
      } else if (value != null
          && Atoms.plain(value) instanceof String text
          && (Atoms.isIri(text) || TmqlStatement.isIdentifier(text))) {
        return named(text, draft);
      }
      throw compiler.wrongType(node.position(), "a topic or an identifier stands here", value);
    };
  }

  /** Those of a literal, or of a query, whose tuples must have one value each. */
  private Function<Draft, Sequence<Object>> values(TmqlExpression node, Known known) {
    if (node instanceof TmqlExpression.Template template) {
      List<Compiled> queries =
          Lists.map(template.operands(), query -> compiler.compile(query, known));
      return draft -> {
        String text =
            Sequence.<String>range(
                    0,
                    template.texts().size(),
                    i ->
                        template.texts().get(i)
                            + (i == queries.size()
                                ? ""
                                : compiler.texts.joined(
                                    queries.get(i).run(draft.context), compiler.texts::of, "\r")))
                .joined("");
        return Sequence.of(
            Atoms.parse(text, template.datatype(), compiler.execution.zone(), node.position()));
      };
    }
    Compiled query =
        compiler.compile(node instanceof Injected injected ? injected.query() : node, known);
    return draft ->
        compiler
            .checking(query.run(draft.context))
            .filter(
                value -> {
                  if (value instanceof Atoms.Tuple) {
                    throw compiler.wrongType(
                        node.position(), "topic map content takes single values", value);
                  }
                  return true;
                });
  }
}
