package io.pql.engine.language.qql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.Oddities;
import io.pql.engine.Suggestions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.Value.Many;
import io.pql.engine.language.qql.Value.One;
import io.pql.engine.language.qql.Value.Scalar;
import io.pql.engine.language.qql.function.Boxed;
import io.pql.engine.language.qql.function.QqlFunctions;
import io.pql.engine.language.qql.function.TextTests;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Symbol;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.qql.QqlBlock;
import io.pql.grammar.qql.QqlBlock.Item;
import io.pql.grammar.qql.QqlExpression;
import io.pql.grammar.qql.QqlExpression.Lookup;
import io.pql.grammar.qql.QqlExpression.Member;
import io.pql.grammar.qql.QqlExpression.Name;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives the expressions of one statement their values: resolves names, and hands on the rest. */
final class Binder {
  /** A list is bound again for each use, which variables can multiply. */
  private static final int MOST_BINDINGS = 2 * StatementLimits.MAX_TOKENS;

  private static final int DEEPEST = 3 * StatementLimits.MAX_DEPTH;

  final Model model;
  final Execution execution;
  final Derivations derivations;
  final ListPlans plans;
  final Sets sets = new Sets(this);
  final Operators operators = new Operators(this);
  final Aggregates aggregates = new Aggregates(this);
  final Selections selections = new Selections(this);
  final Blocks blocks = new Blocks(this);
  private final Calls calls = new Calls(this);

  /**
   * The words that have turned out to be no function, as the model or their assignment spells them.
   */
  private final Map<Position, String> spellings = new HashMap<>();

  private int bindings;
  private int depth;

  Binder(Model model, Execution execution) {
    this.model = model;
    this.execution = execution;
    this.derivations = new Derivations(execution.cancellation());
    this.plans = new ListPlans(derivations);
  }

  Value bind(QqlExpression node, Context in) {
    execution.cancellation().check();
    if (++bindings > MOST_BINDINGS || ++depth > DEEPEST) {
      throw StatementException.limit(
          node.position(), "the statement is too large with its variables written out");
    }
    String text = chainText(node, in);
    Value value = in.bound.get(text);
    if (value == null) {
      value = evaluate(node, in);
      if (text != null && isReusable(value) && spelling(node) == null) {
        in.bound.put(text, value);
      }
    }
    depth--;
    return value instanceof Scalar scalar ? new Scalar(derivations.known(scalar.expr())) : value;
  }

  /** The text of an aggregate, where equal texts must be the same column; otherwise null. */
  private static @Nullable String chainText(QqlExpression node, Context in) {
    String text =
        node instanceof Member member && Aggregates.named(member.name()) != null
            ? member.text()
            : node instanceof QqlExpression.Call call && Aggregates.named(call.name()) != null
                ? call.text()
                : null;
    if (text == null || text.contains("?")) {
      return null;
    }
    String lower = text.toLowerCase(Locale.ROOT);
    Item assignment = in.defining.peek();
    boolean meansEarlier =
        assignment != null
            && Pattern.compile("(?i)\\b" + assignment.variable() + "\\b").matcher(text).find();
    return meansEarlier ? null : text.contains("'") || text.contains("\"") ? text : lower;
  }

  private static boolean isReusable(Value value) {
    return value instanceof Scalar || value instanceof One || value instanceof Value.Packed;
  }

  private Value evaluate(QqlExpression node, Context in) {
    if (node instanceof QqlExpression.Literal || node instanceof QqlExpression.Parameter) {
      return constant(valueOf(node));
    } else if (selections.namesProperties(node, in)) {
      return Sets.listed(Lists.map(selections.expand(node, in), Selections.Chosen::value));
    } else if (node instanceof Name name) {
      return name(name, in);
    } else if (node instanceof Member member) {
      return member(member, in);
    } else if (node instanceof QqlExpression.Call call) {
      QqlExpression target = call.target();
      return calls.call(
          call,
          call.name(),
          target == null || calls.isNamespace(target, call.name(), in) ? null : bind(target, in),
          call.arguments(),
          in);
    } else if (node instanceof QqlExpression.Index index) {
      return index(index, in);
    } else if (node instanceof QqlExpression.Nested nested) {
      return blocks.nested(nested, in);
    } else if (node instanceof QqlExpression.Listed listed) {
      return Sets.listed(Lists.map(listed.items(), item -> bind(item, in)));
    } else if (node instanceof QqlExpression.Unary unary) {
      return operators.unary(unary, bind(unary.operand(), in));
    } else if (node instanceof QqlExpression.Binary binary) {
      return operators.binary(binary, bind(binary.left(), in), bind(binary.right(), in));
    }
    return template((QqlExpression.Template) node, in);
  }

  private @Nullable Object valueOf(QqlExpression constant) {
    return constant instanceof QqlExpression.Parameter parameter
        ? execution.parameter(parameter.index())
        : ((QqlExpression.Literal) constant).value();
  }

  private static Value constant(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return Sets.listed(Lists.map(items, Binder::constant));
    }
    return value == Execution.Unbound.PARAMETER
            || (value instanceof Double number && number.isNaN())
        ? Scalar.NULL
        : new Scalar(Boxed.literal(value));
  }

  /** The value after limit, offset, pos or priority. */
  int count(@Nullable QqlExpression constant, String word, int otherwise) {
    Object value = constant == null ? Execution.Unbound.PARAMETER : valueOf(constant);
    boolean isSigned = word.equals("priority");
    if (value == Execution.Unbound.PARAMETER) {
      return otherwise;
    } else if (value instanceof Number number
        && number.doubleValue() == Math.rint(number.doubleValue())
        && (isSigned || number.doubleValue() >= 0)) {
      return (int) number.doubleValue();
    }
    throw StatementException.meaning(
        requireNonNull(constant).position(),
        word
            + " takes a whole number"
            + (isSigned ? "" : " that is not negative")
            + ", not "
            + (value instanceof String text ? "the text " + Oddities.quote(text) : value));
  }

  /** How a word that has been bound is spelled in labels; null if it is a function. */
  @Nullable String spelling(QqlExpression word) {
    return spellings.get(word.position());
  }

  private Value spelled(QqlExpression word, String spelling, Value value) {
    spellings.put(word.position(), spelling);
    return value;
  }

  /** The context whose variable a name means, if it means one. */
  @Nullable Context declaring(Name name, Context in) {
    if (name.lookup() != Lookup.ANY) {
      return null;
    }
    boolean isOfObject =
        in.current.type.has(name.name()) || in.current.type.loadgroups().containsKey(name.name());
    Context at = in;
    while (at != null && at.assignment(name.name()) == null) {
      at = isOfObject ? null : at.outer;
    }
    return at;
  }

  /**
   * Whether a name means something of the statement or the model, and so hides a function or a
   * macro.
   */
  boolean isTaken(Name name, Context in) {
    return name.lookup() == Lookup.ANY
        && (declaring(name, in) != null
            || in.current.type.has(name.name())
            || in.current.type.loadgroups().containsKey(name.name()));
  }

  private Value name(Name name, Context in) {
    Context declaring = declaring(name, in);
    if (declaring != null) {
      Item item = requireNonNull(declaring.assignment(name.name()));
      return spelled(
          name, requireNonNull(item.variable()), variable(item, declaring, name.position()));
    }
    Value own =
        name.lookup() == Lookup.ANY || name.lookup() == Lookup.PROPERTY
            ? property(name, name.name(), in.current)
            : null;
    if (own != null) {
      return own;
    } else if (name.lookup() == Lookup.KEYWORD || name.name().equalsIgnoreCase("objects")) {
      return keyword(name, in);
    } else if (name.lookup() != Lookup.PROPERTY
        && name.lookup() != Lookup.LOADGROUP
        && Calls.exists(name.name())) {
      return calls.call(name, name.name(), null, List.of(), in);
    }
    // A key such as Trace.channel goes by its last name.
    for (Selections.Chosen key :
        in.grouping == null ? List.<Selections.Chosen>of() : in.grouping.keys()) {
      if (name.name().equalsIgnoreCase(key.label())) {
        return spelled(name, requireNonNull(key.label()), key.value());
      }
    }
    throw unknown(
        name.position(),
        name.name(),
        in.current.type.metaclass().title()
            + " has no "
            + (name.lookup() == Lookup.LOADGROUP ? "loadgroup" : "property"),
        Stream.iterate(in, Objects::nonNull, at -> at.outer)
            .flatMap(
                at ->
                    at.equals(in)
                        ? at.names()
                        : at.names().filter(each -> at.assignment(each) != null)));
  }

  static StatementException unknown(
      Position position, String name, String lack, Stream<String> names) {
    List<String> own = names.toList();
    String near = Suggestions.near(name, Lists.concat(own, Calls.names()));
    String nearest =
        near != null ? near : Suggestions.nearest(name, own.isEmpty() ? Calls.names() : own);
    return StatementException.meaning(
        position, lack + " " + Oddities.quote(name) + "; the nearest name is " + nearest);
  }

  static boolean isKeyword(QqlExpression node, String word) {
    return node instanceof Name name && name.lookup() == Lookup.KEYWORD && name.name().equals(word);
  }

  private Value keyword(Name word, Context in) {
    switch (word.name().toLowerCase(Locale.ROOT)) {
      case "current" -> {
        return spelled(word, "", new One(in.current, null));
      }
      case "predecessor" -> {
        return predecessor(word, 1, in);
      }
      case "objects" -> {
        Context.Grouping grouping = (in.origin == null ? in : in.origin).grouping;
        if (grouping == null) {
          throw StatementException.meaning(
              word.position(),
              "objects are the members of a group, and stand after its keys are known, as in group"
                  + " Trace { groupby Name; objects }");
        }
        return spelled(word, grouping.listName(), grouping.objects().get());
      }
      default ->
          throw StatementException.meaning(
              word.position(),
              "by itself, empty is a whole condition in the where of a relation; otherwise write"
                  + " Events empty");
    }
  }

  private Value predecessor(QqlExpression word, int steps, Context in) {
    return spelled(
        word,
        "",
        Stream.iterate(in.outer, Objects::nonNull, at -> at.outer)
            .filter(at -> !at.block.isGrouping())
            .skip(steps - 1L)
            .<Value>map(at -> new One(at.current, null))
            .findFirst()
            .orElse(Scalar.NULL));
  }

  /** How far out a chain of nothing but current and predecessor leads; negative for any other. */
  private static int stepsOut(QqlExpression node) {
    if (node instanceof Member member && member.name().equalsIgnoreCase("predecessor")) {
      int before = stepsOut(member.target());
      return before < 0 ? before : before + 1;
    }
    return node instanceof Name name && name.lookup() == Lookup.KEYWORD
        ? List.of("current", "predecessor").indexOf(name.name())
        : -1;
  }

  Value variable(Item item, Context in, Position use) {
    Value value = in.bound.get(item.position());
    if (value != null) {
      return value;
    } else if (in.defining.contains(item)) {
      throw StatementException.meaning(use, item.variable() + " is defined in terms of itself");
    }
    in.defining.push(item);
    value = bind(item.expression(), in);
    in.defining.pop();
    value = value instanceof Scalar scalar ? new Scalar(derivations.shared(scalar.expr())) : value;
    if (isReusable(value)) {
      in.bound.put(item.position(), value);
    }
    return value;
  }

  private @Nullable Value property(QqlExpression word, String name, Entity of) {
    Model.Property property = of.type.named().get(name);
    Metaclass.Link link = of.type.links().get(name);
    return property != null
        ? spelled(word, property.name(), of.property(property))
        : link != null ? spelled(word, link.name(), of.follow(link, this)) : null;
  }

  private Value member(Member node, Context in) {
    if (stepsOut(node) > 0) {
      return predecessor(node, stepsOut(node), in);
    } else if (calls.isNamespace(node.target(), node.name(), in)) {
      return calls.call(node, node.name(), null, List.of(), in);
    }
    Value target = bind(node.target(), in);
    Value found = memberOf(target, node);
    if (found != null) {
      return found;
    } else if (Calls.exists(node.name())) {
      return calls.call(node, node.name(), target, List.of(), in);
    }
    Value element = Sets.innermost(target);
    if (element.equals(Scalar.NULL)) {
      return spelled(node, node.name(), Scalar.NULL);
    }
    Context block =
        element instanceof One one
            ? Objects.requireNonNullElseGet(
                one.block(),
                () -> new Context(QqlBlock.empty(node.position()), null, one.entity(), null))
            : element instanceof Value.Group group ? group.block() : null;
    throw unknown(
        node.position(),
        node.name(),
        element.describe() + " has no " + (block == null ? "function" : "property"),
        block == null ? Stream.empty() : block.names());
  }

  /** Null if it has no variable, property or relation of that name. */
  private @Nullable Value memberOf(Value target, Member node) {
    if (target.isSet() && !(Sets.innermost(target) instanceof Scalar)) {
      Many list = sets.asList(target, node.position());
      Value element = memberOf(list.element(), node);
      return element == null ? null : new Many(list.source(), element);
    } else if (target instanceof One one) {
      Item item = one.block() == null ? null : one.block().assignment(node.name());
      return item == null
          ? property(node, node.name(), one.entity())
          : spelled(
              node,
              requireNonNull(item.variable()),
              variable(item, requireNonNull(one.block()), node.position()));
    } else if (target instanceof Value.Group group) {
      Value value = selections.ofGroup(group.block(), node);
      return value == null ? null : spelled(node, node.name(), group.via().apply(value));
    }
    return null;
  }

  private Value index(QqlExpression.Index node, Context in) {
    Value target = bind(node.target(), in);
    Expr index = operators.scalar(bind(node.index(), in), node.index().position(), "an index");
    if (index instanceof Expr.Literal literal && literal.value() instanceof String key) {
      return sets.map(
          target, node.position(), owner -> attribute(owner, key, node.index().position()));
    } else if (!index.type().isNumeric() && index.type() != ValueType.NULL) {
      throw StatementException.meaning(
          node.index().position(), "an index is a number, or a key in quotes");
    }
    Expr place = QqlFunctions.convert(index, ValueType.INTEGER);
    return aggregates.reduce(
        node,
        target,
        in,
        (rows, element) ->
            sets.item(
                aggregates.pack(rows, element, node.position()),
                place,
                Aggregates.traceOf(rows, element)));
  }

  private static Value attribute(Value owner, String key, Position position) {
    if (owner instanceof One one) {
      List<Model.Property> all = one.entity().type.properties();
      return one.entity()
          .property(
              all.stream()
                  .filter(property -> key.equals(property.key()))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          unknown(
                              position,
                              key,
                              owner.describe() + " has no key",
                              all.stream().map(Model.Property::key).filter(Objects::nonNull))));
    } else if (owner.equals(Scalar.NULL)) {
      return owner;
    }
    throw StatementException.meaning(
        position, "only an object has keys, and this is " + owner.describe());
  }

  private Value template(QqlExpression.Template node, Context in) {
    List<Expr> texts =
        Lists.map(
            node.parts(), part -> operators.text(bind(part.value(), in), part.value().position()));
    Expr text =
        node.isGroup()
            ? TextTests.group(texts, Lists.map(node.parts(), QqlExpression.Part::isConstant))
            : TextTests.joined(texts);
    if (node.fallback() == null) {
      return new Scalar(text);
    }
    Expr shared = derivations.shared(text);
    return new Scalar(
        Exprs.choice(
            Exprs.test(Expr.Form.Kind.EQUAL, shared, Exprs.text("")),
            operators.text(bind(node.fallback(), in), node.position()),
            shared));
  }

  /** Another object of the same metaclass, on which the same block is bound. */
  One rekeyed(One like, List<? extends Expr> key, @Nullable Symbol trace) {
    Entity entity =
        Entity.withKey(like.entity().type, Lists.map(key, derivations::symbolOf), trace, plans);
    return new One(entity, like.block() == null ? null : like.block().on(entity));
  }

  void warn(Position position, String message) {
    execution.warn(position.prefix() + message);
  }
}
