package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.Oddities;
import io.pql.engine.Suggestions;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Crew;
import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.tmql.TmqlExpression;
import io.pql.grammar.tmql.TmqlExpression.Operation;
import io.pql.grammar.tmql.TmqlExpression.Reference;
import io.pql.grammar.tmql.TmqlExpression.Variable;
import io.pql.grammar.tmql.TmqlStatement;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Types the expressions of a statement and makes their code, which has state and so is for one
 * pass.
 */
final class Compiler {
  final SourceMap source;
  final Execution execution;
  final Texts texts;
  final Crew<Context> crew;
  final Tuples tuples = new Tuples(this);
  final Library library = new Library(this);
  private final Paths paths = new Paths(this);
  private final Predicates predicates = new Predicates(this);
  private final Loops loops = new Loops(this);
  private final Markup markup = new Markup(this);
  private final MapContent content = new MapContent(this);
  private final TmqlStatement statement;

  /** The levels of the bindings that the expression being compiled reads. */
  private BitSet reads = new BitSet();

  Compiler(TmqlStatement statement, SourceMap source, Execution execution, Crew<Context> crew) {
    this.crew = crew;
    this.statement = statement;
    this.source = source;
    this.execution = execution;
    this.texts = new Texts(source, execution.cancellation());
  }

  Compiled compile() {
    return compile(statement.query(), new Known(Map.of(), 0, new Axes(source, true)));
  }

  boolean hasContent() {
    return statement.constructed() != null;
  }

  Compiled compile(TmqlExpression node, Known known) {
    execution.cancellation().check();
    BitSet outer = reads;
    reads = new BitSet();
    Compiled built = build(node, known);
    reads.clear(known.level() + 1, Math.max(known.level() + 1, reads.length()));
    Compiled compiled = new Compiled(built.type(), Math.max(0, reads.length() - 1), built.code());
    outer.or(reads);
    reads = outer;
    if (compiled.level() == known.level() || node.operands().isEmpty()) {
      return compiled;
    }
    // The loop around it does not change it.
    Function<Context, Held<Object>> values = compiled.once(compiled::held);
    return new Compiled(compiled.type(), compiled.level(), context -> values.apply(context).open());
  }

  /** Notes that the expression being compiled depends on a binding. */
  void read(int level) {
    reads.set(level);
  }

  <T> Sequence<T> checking(Sequence<T> values) {
    return values.checking(execution.cancellation());
  }

  private Compiled build(TmqlExpression node, Known known) {
    if (node instanceof TmqlExpression.Atom || node instanceof TmqlExpression.Parameter) {
      List<Object> values = constant(node);
      return new Compiled(
          Type.of(values.stream().mapToInt(Compiler::kindOf).reduce(0, (a, b) -> a | b)),
          context -> Sequence.ofAll(values));
    } else if (node instanceof Reference reference) {
      Topic topic = resolve(reference);
      return Compiled.single(Type.ITEM, context -> context.view().lifted(topic));
    } else if (node instanceof Variable variable) {
      return variable(variable, known);
    } else if (node instanceof TmqlExpression.Tuple tuple) {
      return tuples.of(tuple, known);
    } else if (node instanceof TmqlExpression.Invocation invocation) {
      return invocation(invocation, known);
    } else if (node instanceof TmqlExpression.Postfix postfix) {
      return paths.of(postfix, known);
    } else if (node instanceof Operation operation) {
      return operation(operation, known);
    } else if (node instanceof TmqlExpression.Pragma pragma) {
      return compile(
          pragma.query(),
          new Known(known.variables(), known.level(), new Axes(source, pragma.isTransitive())));
    } else if (node instanceof TmqlExpression.Element element) {
      return markup.of(element, known);
    } else if (node instanceof TmqlExpression.Content map) {
      return content.of(map, known);
    }
    return loops.of(node, known);
  }

  /** The values of an atom or a parameter. A null parameter is undef, and an array has several. */
  List<Object> constant(TmqlExpression node) {
    if (node instanceof TmqlExpression.Atom atom) {
      return List.of(Atoms.parse(atom.text(), atom.datatype(), execution.zone(), atom.position()));
    }
    return Lists.map(
        execution.valuesOf(((TmqlExpression.Parameter) node).index()),
        value -> value.orElse(Atoms.Undefined.UNDEF));
  }

  private static int kindOf(Object atom) {
    Object plain = Atoms.plain(atom);
    return plain instanceof Atoms.Undefined
        ? 0
        : plain instanceof Atoms.Typed ? Type.OTHER : Kinds.mask(Kinds.of(plain));
  }

  /** Null if there is no such topic. */
  @Nullable Topic find(Reference reference) {
    Topic topic =
        reference.iri() == null
            ? source.withId(reference.written())
            : source.withIri(reference.iri());
    Set<String> constructed = statement.constructed();
    return topic == null
            && constructed != null
            && (constructed.contains(reference.written())
                || reference.written().matches("new-\\d+"))
        ? new Item.Word(reference.written())
        : topic;
  }

  Topic resolve(Reference reference) {
    Topic topic = find(reference);
    if (topic != null) {
      return topic;
    }
    String written = reference.written();
    throw StatementException.meaning(
        reference.position(),
        "there is no topic "
            + Oddities.quote(written)
            + (reference.iri() != null
                ? "; an IRI only names a topic, and is never opened"
                : "; the nearest is " + Suggestions.nearest(written, source.someIds(written))));
  }

  /** The identity of the one topic that an anchor must be; {@code tm:subject} if there is none. */
  Function<Context, Topic> anchor(@Nullable TmqlExpression node, Known known) {
    if (node == null || node instanceof Reference) {
      Topic topic = node == null ? Vocabulary.SUBJECT : resolve((Reference) node);
      return context -> topic;
    } else if (isAnonymous(node)) {
      return context -> Vocabulary.SUBJECT;
    }
    Compiled values = compile(node, known);
    return context -> {
      Sequence<Object> given = values.run(context);
      Object first = given.next();
      if (first instanceof Topic topic && given.next() == null) {
        return Item.identity(topic);
      }
      throw wrongType(node.position(), "an anchor is one topic", first);
    };
  }

  EngineException wrongType(Position at, String rule, @Nullable Object found) {
    return EngineException.at(
        EngineException.Kind.BAD_VALUE, at, rule + ", not " + texts.describe(found));
  }

  static boolean isAnonymous(TmqlExpression node) {
    return node instanceof Variable variable && variable.name().equals("$_");
  }

  /** Tests for the tuples of an expression. */
  Function<Context, Predicate<Object>> membership(TmqlExpression node, Compiled values) {
    if (isAnonymous(node) || (node instanceof Variable all && all.name().equals("%_"))) {
      return context -> context.view()::contains;
    }
    return values.once(context -> TupleSet.of(checking(values.run(context)))::contains);
  }

  @SuppressWarnings("unchecked") // A variable with this sigil is bound to nothing else.
  private Compiled variable(Variable node, Known known) {
    String name = node.name();
    if (name.equals("%_") || name.equals("$_")) {
      return new Compiled(Type.ITEM, context -> context.view().all());
    } else if (name.equals("%%")) {
      return new Compiled(Type.ITEM, context -> Sequence.ofAll(source.vocabulary.topics()));
    }
    boolean isOfCurrent = name.matches("\\$(#|\\d+)");
    Known.Bound bound = known.variables().get(isOfCurrent ? Known.CURRENT : name);
    if (bound == null) {
      String near = Suggestions.near(name, known.variables().keySet());
      throw StatementException.meaning(
          node.position(),
          isOfCurrent || name.equals(Known.CURRENT)
              ? "there is a current tuple only inside a filter or a projection"
              : name
                  + " is not bound; "
                  + (near != null
                      ? "did you mean " + near + "?"
                      : "give it values with for, or a condition in the where of its select"));
    }
    read(bound.level());
    Function<Context, Context.Binding> binding =
        context -> requireNonNull(context.at(bound.level()));
    if (name.equals("$#")) {
      return Compiled.single(Type.INTEGER, context -> binding.apply(context).position());
    } else if (!isOfCurrent) {
      return new Compiled(
          bound.type(),
          context ->
              name.startsWith("%")
                  ? ((Held<Object>) binding.apply(context).value()).open()
                  : Sequence.of(binding.apply(context).value()));
    }
    int index = name.length() > 9 ? Integer.MAX_VALUE : Integer.parseInt(name.substring(1));
    List<Type.Column> columns = bound.type().columns();
    return Compiled.single(
        (bound.type().isWide() || index >= columns.size()
                ? bound.type()
                : new Type(List.of(columns.get(index)), false))
            .single(),
        context -> {
          List<Object> values = Atoms.valuesOf(binding.apply(context).value());
          if (index >= values.size()) {
            throw EngineException.at(
                EngineException.Kind.BAD_ARGUMENT,
                node.position(),
                name + " is past the end of a tuple of " + values.size());
          }
          return values.get(index);
        });
  }

  private Compiled invocation(TmqlExpression.Invocation node, Known known) {
    List<Signature> functions = library.named(node.anchor());
    if (!functions.isEmpty()) {
      return library.call(node, functions, known);
    }
    return Predicates.isPredicate(node)
        ? predicates.of(node, known)
        : compile(
            new TmqlExpression.Projection(node.position(), node.anchor(), node.arguments()), known);
  }

  private Compiled operation(Operation node, Known known) {
    List<Compiled> operands = Lists.map(node.operands(), operand -> compile(operand, known));
    Compiled first = operands.get(0);
    Compiled last = operands.get(operands.size() - 1);
    return switch (node.operator()) {
      case "not" -> Compiled.test(context -> !first.isTrue(context));
      case "exists" -> Compiled.test(first::isTrue);
      case "&" -> Compiled.test(context -> first.isTrue(context) && last.isTrue(context));
      case "|" -> Compiled.test(context -> first.isTrue(context) || last.isTrue(context));
      case "if" ->
          new Compiled(
              operands.get(1).type().or(last.type(), "if", node.position()),
              context -> (first.isTrue(context) ? operands.get(1) : last).run(context));
      case "||" ->
          new Compiled(
              first.type().or(last.type(), "||", node.position()),
              context -> {
                Sequence<Object> values = first.run(context);
                Object head = values.next();
                return head == null ? last.run(context) : Sequence.of(head).then(() -> values);
              });
      default -> library.operator(node, operands);
    };
  }
}
