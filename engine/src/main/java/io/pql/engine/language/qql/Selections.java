package io.pql.engine.language.qql;

import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.Value.Many;
import io.pql.engine.language.qql.Value.One;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Symbol;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.qql.QqlBlock;
import io.pql.grammar.qql.QqlBlock.Item;
import io.pql.grammar.qql.QqlBlock.Section;
import io.pql.grammar.qql.QqlExpression;
import io.pql.grammar.qql.QqlExpression.Lookup;
import io.pql.grammar.qql.QqlExpression.Member;
import io.pql.grammar.qql.QqlExpression.Name;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Expands macros and sets of names, labels the items of a section, and makes outputs of them. */
final class Selections {
  private static final Set<String> MACROS =
      Set.of(
          "default",
          "all",
          "properties",
          "primary",
          "defaulttext",
          "relatedobjects",
          "relatedlists");

  /**
   * One item.
   *
   * @param label null if it has none of its own
   * @param identity equal for items that are one column if both are selected
   */
  record Chosen(Position position, @Nullable String label, String identity, Value value) {}

  /** {@code isOneRow} if only constants stand beside aggregates of its own rows. */
  record Selection(List<Chosen> items, List<Output> outputs, boolean isOneRow) {}

  private final Binder binder;

  Selections(Binder binder) {
    this.binder = binder;
  }

  /** Whether it is a macro or a loadgroup, perhaps with names added and taken away. */
  boolean namesProperties(QqlExpression node, Context in) {
    QqlExpression first = node;
    while (first instanceof QqlExpression.Binary binary && isSetOperator(binary)) {
      first = binary.left();
    }
    return first instanceof Name name && (isMacro(name, in) || loadgroup(name, in) != null);
  }

  private static boolean isSetOperator(QqlExpression.Binary binary) {
    return binary.operator().equals("+") || binary.operator().equals("-");
  }

  private boolean isMacro(Name name, Context in) {
    boolean isWord =
        name.lookup() == Lookup.KEYWORD
            || (name.lookup() == Lookup.ANY && !binder.isTaken(name, in));
    return isWord && MACROS.contains(name.name().toLowerCase(Locale.ROOT));
  }

  private @Nullable List<Model.Property> loadgroup(Name name, Context in) {
    boolean isHidden =
        name.lookup() != Lookup.LOADGROUP
            && (name.lookup() != Lookup.ANY
                || in.assignment(name.name()) != null
                || in.current.type.has(name.name()));
    return isHidden ? null : in.current.type.loadgroups().get(name.name());
  }

  private boolean expands(QqlExpression node, Context in) {
    return node instanceof QqlExpression.Binary binary
        ? isSetOperator(binary) && (expands(binary.left(), in) || expands(binary.right(), in))
        : node instanceof QqlExpression.Listed || namesProperties(node, in);
  }

  /** The items that an expression stands for where names count and not values. */
  List<Chosen> expand(QqlExpression node, Context in) {
    if (!expands(node, in)) {
      return List.of(chosen(node, in));
    } else if (node instanceof QqlExpression.Listed listed) {
      return listed.items().stream().flatMap(item -> expand(item, in).stream()).toList();
    } else if (node instanceof QqlExpression.Binary binary) {
      List<Chosen> left = expand(binary.left(), in);
      List<Chosen> right = expand(binary.right(), in);
      right.forEach(Selections::labelOf);
      return binary.operator().equals("+")
          ? Lists.concat(left, right)
          : left.stream()
              .filter(
                  item ->
                      right.stream()
                          .noneMatch(other -> labelOf(item).equalsIgnoreCase(other.label)))
              .toList();
    }
    Name name = (Name) node;
    List<Model.Property> loadgroup = isMacro(name, in) ? null : loadgroup(name, in);
    return loadgroup == null
        ? macro(name.name().toLowerCase(Locale.ROOT), name.position(), in)
        : properties(loadgroup.stream(), name.position(), in);
  }

  private static List<Chosen> properties(
      Stream<Model.Property> properties, Position at, Context in) {
    return properties
        .map(property -> new Chosen(at, property.name(), "property", in.current.property(property)))
        .toList();
  }

  private List<Chosen> macro(String macro, Position at, Context in) {
    Model.Description type = in.current.type;
    Stream<Model.Property> all = type.properties().stream();
    if (in.grouping != null && (macro.equals("default") || macro.equals("primary"))) {
      return in.grouping.keys();
    }
    return switch (macro) {
      case "default" -> properties(all.filter(Model.Property::isDefault), at, in);
      case "defaulttext" ->
          properties(
              all.filter(property -> property.isDefault() && property.type() == ValueType.TEXT),
              at,
              in);
      case "primary" -> properties(type.keyColumns().stream().map(type.properties()::get), at, in);
      case "all", "properties" -> properties(all, at, in);
      default ->
          type.metaclass().links().stream()
              .filter(link -> link.isToMany() == macro.equals("relatedlists"))
              .map(link -> new Chosen(at, link.name(), "property", in.current.follow(link, binder)))
              .toList();
    };
  }

  private Chosen chosen(QqlExpression node, Context in) {
    Value value = binder.bind(node, in);
    Position at = node.position();
    QqlExpression path = node;
    while (path instanceof QqlExpression.Nested nested) {
      path = nested.target();
    }
    boolean hasBlock = node instanceof QqlExpression.Nested;
    String spelling = path instanceof Name || path instanceof Member ? binder.spelling(path) : null;
    if (spelling == null) {
      String text =
          path instanceof Name name
              ? name.name()
              : path instanceof Member member
                  ? member.text()
                  : path instanceof QqlExpression.Call call ? call.text() : null;
      return new Chosen(at, text, hasBlock ? at.toString() : "function", value);
    } else if (path instanceof Name name) {
      return new Chosen(
          at,
          spelling.isEmpty() ? null : spelling,
          hasBlock ? at.toString() : binder.declaring(name, in) != null ? "variable" : "property",
          value);
    }
    Member member = (Member) path;
    boolean isOwn = Binder.isKeyword(member.target(), "current");
    boolean hasLabel =
        !spelling.isEmpty()
            && (isOwn || (isPlain(member.target()) && !in.current.type.has(spelling)));
    return new Chosen(
        at,
        hasLabel ? spelling : null,
        hasBlock ? at.toString() : isOwn ? "property" : member.text().toLowerCase(Locale.ROOT),
        value);
  }

  private boolean isPlain(QqlExpression path) {
    return path instanceof Member member
        ? binder.spelling(path) != null && isPlain(member.target())
        : path instanceof Name && binder.spelling(path) != null;
  }

  private static String labelOf(Chosen item) {
    if (item.label == null) {
      throw StatementException.meaning(
          item.position,
          "this item has no name of its own, or one that a property has; give it one, as in X :="
              + " ...");
    }
    return item.label;
  }

  List<Chosen> expand(Section section, Context in) {
    return in.block.in(section).stream().flatMap(item -> expand(item.used(), in).stream()).toList();
  }

  /** Each label once, in its first place. */
  static List<Chosen> unique(List<Chosen> items) {
    Map<String, Chosen> labelled = new LinkedHashMap<>();
    for (Chosen item : items) {
      Chosen earlier = labelled.putIfAbsent(labelOf(item).toLowerCase(Locale.ROOT), item);
      if (earlier != null && !earlier.identity.equals(item.identity)) {
        throw StatementException.meaning(
            item.position,
            "two different items are named "
                + item.label
                + "; give one another name, as in X := ...");
      }
    }
    return List.copyOf(labelled.values());
  }

  private boolean isObjects(Item item, Context in) {
    QqlExpression node = item.expression();
    while (node instanceof QqlExpression.Nested nested) {
      node = nested.target();
    }
    return node instanceof Name name
        && name.name().equalsIgnoreCase("objects")
        && !binder.isTaken(name, in);
  }

  Selection of(Context in) {
    Selection known = in.selection;
    if (known != null) {
      return known;
    }
    Position at = in.block.position();
    List<Item> written = in.isForMembers ? List.of() : in.block.in(Section.SELECT);
    List<Chosen> items =
        unique(
            Lists.concat(
                written.stream().allMatch(item -> isObjects(item, in))
                    ? macro("default", at, in)
                    : List.of(),
                written.isEmpty() ? List.of() : expand(Section.SELECT, in)));
    List<Output> outputs = new ArrayList<>();
    for (Chosen item : items) {
      outputs.add(output(labelOf(item), item.value, item.position));
      requireGrouped(
          inputs(outputs.subList(outputs.size() - 1, outputs.size())), in, item.position);
    }
    List<Symbol> read = inputs(outputs);
    boolean isOneRow =
        in.grouping == null
            && in.rows != null
            && binder.derivations.depend(read, in.reduced, Set.of())
            && !binder.derivations.depend(read, in.rows.own(), Set.of());
    in.selection = new Selection(items, outputs, isOneRow);
    return in.selection;
  }

  /** Fails if a block of groups reads what differs between the members of one. */
  void requireGrouped(Collection<Symbol> read, Context in, Position at) {
    Context.Grouping grouping = in.grouping;
    if (grouping != null
        && binder.derivations.depend(
            read, grouping.members().own(), Set.copyOf(grouping.step().makes()))) {
      throw StatementException.meaning(
          at,
          "this is neither a key of the group nor an aggregate; reduce it, as with .First, or"
              + " select it inside objects { }");
    }
  }

  /** What follows a dot after a group; null if its block has no such name. */
  @Nullable Value ofGroup(Context in, Member node) {
    Name name = new Name(node.position(), node.name(), Lookup.ANY);
    Value value =
        of(in).items.stream()
            .filter(
                item ->
                    node.name().equalsIgnoreCase(item.label) && !item.identity.equals("function"))
            .map(Chosen::value)
            .findFirst()
            .orElse(null);
    if (value == null
        && (in.assignment(node.name()) != null
            || in.current.type.has(node.name())
            || node.name().equalsIgnoreCase("objects"))) {
      value = binder.bind(name, in);
      requireGrouped(inputs(List.of(output("", value, node.position()))), in, node.position());
    }
    return value;
  }

  /** The columns that outputs need of the rows that they belong to. */
  private List<Symbol> inputs(List<Output> outputs) {
    List<Symbol> read = new ArrayList<>();
    for (Output output : outputs) {
      if (output instanceof Output.Cell cell) {
        read.add(cell.value());
      } else if (output instanceof Output.Related related) {
        read.add(related.presence());
        read.addAll(inputs(related.items()));
      } else if (output instanceof Output.Rows rows) {
        Source source = rows.source();
        read.addAll(
            source == null
                ? inputs(rows.items())
                : binder.plans.inputs(
                    source,
                    Lists.concat(
                        inputs(rows.items()), Lists.map(source.order(), OrderKey::symbol))));
      }
    }
    return read;
  }

  Output output(String label, Value value, Position at) {
    if (Sets.innermost(value) instanceof Value.Scalar) {
      return new Output.Cell(
          label,
          binder.derivations.symbolOf(
              value instanceof Value.Scalar scalar
                  ? scalar.expr()
                  : binder.sets.packed(value, at).set()),
          value instanceof Many);
    } else if (!value.isSet()) {
      return new Output.Related(
          label, binder.derivations.symbolOf(Operators.presence(value)), outputsOf(value, at));
    }
    Many list = binder.sets.flattened(binder.sets.asList(value, at), at);
    if (list.element() instanceof One one && one.block() != null && of(one.block()).isOneRow) {
      return new Output.Rows(label, oneRow(value, one.block()), outputsOf(one, at));
    }
    return new Output.Rows(label, list.source(), outputsOf(list.element(), at));
  }

  /** The rows of a chain without its last step, which has been reduced to one row. */
  private @Nullable Source oneRow(Value chain, Context block) {
    if (chain instanceof Many outer && outer.element() instanceof Many) {
      Source inner = oneRow(outer.element(), block);
      return inner == null ? outer.source() : outer.source().expanded(inner);
    }
    Symbol number = new Symbol("row", ValueType.INTEGER);
    return binder.blocks.keepsFirst(block.block)
        ? null
        : Source.of(
            new Source.Count(number, binder.derivations.symbolOf(Exprs.integer(0))),
            List.of(number),
            null);
  }

  private List<Output> outputsOf(Value value, Position at) {
    if (value instanceof Value.Group group) {
      return Lists.map(
          of(group.block()).items,
          item -> output(labelOf(item), group.via().apply(item.value), at));
    }
    One one = (One) value;
    return of(one.block() != null
            ? one.block()
            : new Context(QqlBlock.empty(at), null, one.entity(), null))
        .outputs;
  }
}
