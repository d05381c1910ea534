package io.pql.engine.language.jpath;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.expr.Patterns;
import io.pql.engine.language.jpath.Compiled.Context;
import io.pql.engine.sequence.Crew;
import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Loop;
import io.pql.engine.sequence.Scalars;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Operator;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.jpath.JPathExpression;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Types an expression and makes its code. The code has buffers, so each pass compiles anew. */
final class Compiler {
  /** A variable or a property with more values is computed again each time it is read. */
  static final int MOST_HELD = 1 << 12;

  /**
   * The types of {@code _} and of the variables of {@code let}, and whether {@code _} takes one
   * value after another.
   */
  private record Known(Type current, Map<String, Type> variables, boolean isInLoop) {
    Known at(Type values) {
      return new Known(values, variables, true);
    }
  }

  final Navigator navigator;
  final Texts texts;
  private final Model model;
  private final Execution execution;
  private final Operators operators;
  private final Library library;
  private final Function<JPathExpression.Variable, Assigned> assigned;
  private final boolean holdsAll;
  private final Crew<Context> crew;

  /** With {@code holdsAll} no value refers to this pass, so that it can outlive the statement. */
  Compiler(
      Model model,
      Function<JPathExpression.Variable, Assigned> assigned,
      boolean holdsAll,
      Crew<Context> crew) {
    this.crew = crew;
    this.model = model;
    this.execution = model.execution();
    this.navigator = new Navigator(model);
    this.texts = new Texts(navigator, execution.cancellation());
    this.operators = new Operators(texts, execution);
    this.library = new Library(model, navigator, texts, operators);
    this.assigned = assigned;
    this.holdsAll = holdsAll;
  }

  Compiled compile(JPathExpression statement) {
    return compile(statement, new Known(Type.of(Type.Sort.ROOT), Map.of(), false));
  }

  /** Whether its values depend on {@code _}. */
  private static boolean readsCurrent(JPathExpression node) {
    return node instanceof JPathExpression.Current
        || node instanceof JPathExpression.Property
        || node.operands().stream().anyMatch(Compiler::readsCurrent);
  }

  /**
   * What follows from an expression is worked out once for all values of {@code _}, unless it reads
   * that.
   */
  static <T> Function<Context, T> once(JPathExpression node, Function<Context, T> work) {
    IdentityHashMap<Compiled.@Nullable Binding, T> last = new IdentityHashMap<>(1);
    return readsCurrent(node)
        ? work
        : at -> {
          T value = last.get(at.bindings());
          if (value == null) {
            value = work.apply(at);
            last.clear();
            last.put(at.bindings(), value);
          }
          return value;
        };
  }

  private Compiled compile(JPathExpression node, Known known) {
    execution.cancellation().check();
    if (known.isInLoop && !node.operands().isEmpty() && !readsCurrent(node)) {
      Compiled same = compile(node, new Known(known.current, known.variables, false));
      Function<Context, Held<Object>> values =
          once(node, at -> Held.upTo(MOST_HELD << 6, () -> same.run(at)));
      return new Compiled(same.type(), at -> values.apply(at).open());
    }
    List<Object> constant = constant(node, execution);
    if (constant != null) {
      return new Compiled(
          Type.ofKinds(
                  constant.stream()
                      .mapToInt(value -> Kinds.mask(Kinds.of(value)))
                      .reduce(0, (a, b) -> a | b))
              .pluralIf(constant.size() > 1),
          at -> Sequence.ofAll(constant));
    } else if (node instanceof JPathExpression.Regex regex) {
      Patterns.check(Operator.MATCHES, regex.pattern(), regex.position());
      Item.Regex value =
          new Item.Regex(regex.pattern(), Patterns.compile(Operator.MATCHES, regex.pattern()));
      return Compiled.scalar(Type.of(Type.Sort.REGEX), at -> value);
    } else if (node instanceof JPathExpression.Variable variable) {
      return variable(variable, known);
    } else if (node instanceof JPathExpression.Property property) {
      Navigator.Access access =
          navigator.checked(known.current, property.name(), property.isKey(), property.position());
      return known.current.isPlural()
          ? new Compiled(access.type().plural(), at -> at.current().open().flatMap(access.values()))
          : new Compiled(
              access.type(),
              at -> {
                Object owner = at.current().open().next();
                return owner == null ? Sequence.empty() : access.values().apply(owner);
              });
    } else if (node instanceof JPathExpression.Step step) {
      Compiled source = compile(step.source(), known);
      Compiled each = compile(step.each(), known.at(source.type().single()));
      Loop<Context> loop = crew.loop(at -> (value, position) -> each.run(at.at(value)));
      return new Compiled(
          source.type().isPlural() ? each.type().plural() : each.type(),
          at -> loop.over(source.run(at), at));
    } else if (node instanceof JPathExpression.Filter filter) {
      return filter(filter, compile(filter.source(), known), known);
    } else if (node instanceof JPathExpression.Range range) {
      return range(range, compile(range.source(), known), known);
    } else if (node instanceof JPathExpression.Prefix prefix) {
      return prefix(prefix, compile(prefix.operand(), known));
    } else if (node instanceof JPathExpression.Binary binary) {
      return operators.of(binary, compile(binary.left(), known), compile(binary.right(), known));
    } else if (node instanceof JPathExpression.Structure object) {
      return structure(object, known);
    } else if (node instanceof JPathExpression.Let let) {
      return let(let, known);
    } else if (node instanceof JPathExpression.Call call) {
      return library.of(call, argument -> compile(argument, known));
    }
    return new Compiled(known.current, at -> at.current().open());
  }

  private Sequence<Object> checking(Sequence<Object> values) {
    return values.checking(execution.cancellation());
  }

  /** The values of a literal or a parameter; null for any other expression. */
  static @Nullable List<Object> constant(JPathExpression node, Execution execution) {
    if (node instanceof JPathExpression.Parameter parameter) {
      return execution.valuesOf(parameter.index()).stream().flatMap(Optional::stream).toList();
    } else if (!(node instanceof JPathExpression.Literal)) {
      return null;
    }
    Object value = ((JPathExpression.Literal) node).value();
    if (value instanceof BigInteger whole && whole.bitLength() >= Long.SIZE) {
      throw EngineException.at(
          EngineException.Kind.OUT_OF_RANGE,
          node.position(),
          "this integer does not fit 64 bits; write it as a float");
    }
    return List.of(value instanceof BigInteger whole ? (Object) whole.longValue() : value);
  }

  private Compiled variable(JPathExpression.Variable node, Known known) {
    String name = node.name();
    Type bound = known.variables.get(name);
    if (bound != null) {
      return new Compiled(bound, at -> at.variable(name));
    } else if (name.equals("$")) {
      return Compiled.scalar(Type.of(Type.Sort.ROOT), at -> Item.Root.ROOT);
    } else if (Navigator.OF_ROOT.contains(name.substring(1))) {
      Navigator.Access all = navigator.property(Type.of(Type.Sort.ROOT), name.substring(1), false);
      return new Compiled(all.type(), at -> all.values().apply(Item.Root.ROOT));
    }
    Assigned value = assigned.apply(node);
    return new Compiled(value.type(), at -> Sequence.ofAll(value.values()));
  }

  private Held<Object> hold(Compiled values, Context at) {
    return holdsAll
        ? Held.of(Item.listOf(checking(values.run(at)), "a variable"))
        : Held.upTo(MOST_HELD, () -> values.run(at));
  }

  private Compiled filter(JPathExpression.Filter node, Compiled source, Known known) {
    List<Object> constant = constant(node.test(), execution);
    if (constant != null && Compiled.only(constant) instanceof Long index) {
      return new Compiled(
          source.type().single(),
          at -> {
            if (index >= 0) {
              return source.run(at).slice(index, 1);
            }
            Held<Object> all = Held.upTo(MOST_HELD, () -> source.run(at));
            long place = all.open().count() + index;
            return place < 0 ? Sequence.empty() : all.open().slice(place, 1);
          });
    }
    Compiled test = compile(node.test(), known.at(source.type().single()));
    Scope scope = source.type().onlyScope();
    Supplier<BitSet> columnar =
        scope == null ? null : new ColumnTests(model, navigator, scope).of(node.test());
    if (scope == null || columnar == null) {
      Loop<Context> loop =
          crew.loop(
              at -> (value, position) -> Sequence.of(test.isTrue(at.at(value)) ? value : null));
      return new Compiled(source.type(), at -> loop.over(source.run(at), at));
    }
    boolean isAll =
        node.source() instanceof JPathExpression.Variable all
            && all.name().equals("$" + scope + "s");
    Passing passing = new Passing(scope, columnar);
    return new Compiled(
        source.type(),
        at ->
            isAll
                ? passing.all()
                : checking(source.run(at))
                    .filter(
                        value ->
                            passing.has((Item.Component) value, () -> test.isTrue(at.at(value)))));
  }

  /** The components that pass a test, which is decided on columns once that is worth it. */
  private static final class Passing {
    private static final int TESTED_SINGLY = 1000;

    private final Scope scope;
    private final Supplier<BitSet> columnar;
    private @Nullable BitSet rows;
    private int tested;

    Passing(Scope scope, Supplier<BitSet> columnar) {
      this.scope = scope;
      this.columnar = columnar;
    }

    private BitSet rows() {
      rows = rows == null ? columnar.get() : rows;
      return rows;
    }

    boolean has(Item.Component component, BooleanSupplier singly) {
      return (rows == null && tested++ < TESTED_SINGLY)
          ? singly.getAsBoolean()
          : rows().get(component.row());
    }

    Sequence<Object> all() {
      BitSet passing = rows();
      return new Sequence<>() {
        private int next = passing.nextSetBit(0);

        @Override
        public @Nullable Object next() {
          int row = next;
          next = row < 0 ? row : passing.nextSetBit(row + 1);
          return row < 0 ? null : new Item.Component(scope, row);
        }

        @Override
        public long skip(long most) {
          long count = 0;
          for (; next >= 0 && count < most; count++) {
            next = passing.nextSetBit(next + 1);
          }
          return count;
        }
      };
    }
  }

  private Compiled range(JPathExpression.Range node, Compiled source, Known known) {
    Compiled from = compile(node.from(), known.at(source.type()));
    Compiled to = compile(node.to(), known.at(source.type()));
    return new Compiled(
        source.type().plural(),
        at -> {
          Held<Object> all = Held.upTo(MOST_HELD, () -> source.run(at));
          Context whole = new Context(all, at.bindings());
          long size = all.open().count();
          long first = bound(from.run(whole), size, node.from().position());
          long last = bound(to.run(whole), size, node.to().position());
          return first < 0 || last < first || last >= size
              ? Sequence.empty()
              : all.open().slice(first, last - first + 1);
        });
  }

  private long bound(Sequence<Object> values, long size, Position position) {
    List<Object> given = Compiled.peek(values);
    if (Compiled.only(given) instanceof Long index) {
      return index < 0 ? size + index : index;
    }
    throw EngineException.at(
        EngineException.Kind.BAD_VALUE,
        position,
        "a bound of a range is one integer, not " + texts.describe(given));
  }

  private Compiled prefix(JPathExpression.Prefix node, Compiled operand) {
    return switch (node.operator()) {
      case "#" -> Compiled.scalar(Type.INT, at -> operand.run(at).count());
      case "not" -> Compiled.scalar(Type.BOOLEAN, at -> !operand.isTrue(at));
      default ->
          Compiled.scalar(
              operand.type().numbers(),
              at -> {
                List<Object> given = Compiled.peek(operand.run(at));
                if (Compiled.only(given) instanceof Number number) {
                  return Scalars.compute("*", number, -1L, node.position());
                } else if (given.isEmpty()) {
                  return null;
                }
                throw EngineException.at(
                    EngineException.Kind.BAD_VALUE,
                    node.position(),
                    "- takes one number, not " + texts.describe(given));
              });
    };
  }

  private Compiled structure(JPathExpression.Structure node, Known known) {
    List<Compiled> values = node.values().stream().map(value -> compile(value, known)).toList();
    Map<String, Type> properties = new LinkedHashMap<>();
    for (int i = 0; i < values.size(); i++) {
      properties.put(node.names().get(i), values.get(i).type());
    }
    return Compiled.scalar(
        Type.ofObject(properties),
        at -> {
          List<Held<Object>> held = new ArrayList<>(values.size());
          values.forEach(value -> held.add(hold(value, at)));
          return new Item.Structure(node.names(), held);
        });
  }

  private Compiled let(JPathExpression.Let node, Known known) {
    Compiled value = compile(node.value(), known);
    Map<String, Type> variables = new HashMap<>(known.variables);
    variables.put(node.name(), value.type());
    Compiled body = compile(node.body(), new Known(known.current, variables, known.isInLoop));
    // What is costly, such as a sort, is better kept than done again for each use.
    return new Compiled(
        body.type(),
        at -> body.run(at.with(node.name(), Held.upTo(MOST_HELD << 6, () -> value.run(at)))));
  }
}
