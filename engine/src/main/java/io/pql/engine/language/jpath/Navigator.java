package io.pql.engine.language.jpath;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Oddities;
import io.pql.engine.Suggestions;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Term;
import io.pql.engine.language.jpath.Item.Component;
import io.pql.engine.language.jpath.Item.Entry;
import io.pql.engine.language.jpath.Type.Sort;
import io.pql.engine.sequence.Scalars;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StoredAttributes;
import io.pql.engine.store.Table;
import io.pql.engine.value.Attribute;
import io.pql.engine.value.AttributeCodec;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Goes from a value to its properties, for one pass. */
final class Navigator {
  static final List<String> OF_ROOT = List.of("logs", "traces", "events");
  static final List<String> OF_ATTRIBUTE = List.of("key", "type", "value", "items", "attributes");

  /** A property, as far as a statement can know it beforehand. */
  record Access(Type type, Function<Object, Sequence<Object>> values) {}

  private final Model model;
  private final Dataset data;
  private final Vector cell;
  private final IdentityHashMap<Table, StoredAttributes> stored = new IdentityHashMap<>();

  Navigator(Model model) {
    this.model = model;
    this.data = model.data();
    this.cell = data.newVector(1);
  }

  /** The property of values of a type. */
  Access property(Type owner, String name, boolean isKey) {
    Type type = Type.NOTHING;
    Map<Scope, Access> ofComponents = new EnumMap<>(Scope.class);
    for (Scope scope : Scope.values()) {
      if (owner.has(Sort.of(scope))) {
        Access link = isKey ? null : link(scope, name);
        ofComponents.put(scope, link != null ? link : attribute(model.key(scope, name, isKey)));
        type = type.or(requireNonNull(ofComponents.get(scope)).type);
      }
    }
    boolean listsMembers = !isKey && name.equals("attributes");
    if (owner.has(Sort.ROOT) && OF_ROOT.contains(name)) {
      type = type.or(Type.of(Sort.values()[OF_ROOT.indexOf(name)]).plural());
    }
    if (owner.has(Sort.ATTRIBUTE) || (owner.has(Sort.CONTAINER) && listsMembers)) {
      type = type.or(typeInAttribute(name));
    }
    for (Shape shape : owner.trees()) {
      type = listsMembers && owner.kinds() == 0 ? type : type.or(shape.member(name).type());
    }
    for (Map<String, Type> object : owner.objects()) {
      type = type.or(object.getOrDefault(name, Type.NOTHING));
    }
    return new Access(
        type,
        value ->
            value instanceof Component component
                ? requireNonNull(ofComponents.get(component.scope())).values.apply(value)
                : ofOther(value, name, listsMembers));
  }

  /** The same for a name that a statement has, which is worth a warning if nothing has it. */
  Access checked(Type owner, String name, boolean isKey, Position position) {
    Access access = property(owner, name, isKey);
    boolean isUnknown =
        access.type.isNothing()
            && !access.type.isPlural()
            && owner.objects().stream().noneMatch(object -> object.containsKey(name));
    if (isUnknown && !owner.isNothing() && data.size(Scope.LOG) > 0) {
      String near = Suggestions.near(name, namesIn(owner));
      model
          .execution()
          .warn(
              position.prefix()
                  + "no value here has a property "
                  + Oddities.quote(name)
                  + ", so it is empty"
                  + (near == null ? "" : "; did you mean " + near + "?"));
    }
    return access;
  }

  static Type typeInAttribute(String name) {
    return switch (name) {
      case "key", "type" -> Type.TEXT;
      case "value" -> Type.ofKinds(Kinds.SCALARS);
      case "items", "attributes" -> Type.of(Sort.ATTRIBUTE).plural();
      default -> Type.NOTHING;
    };
  }

  /** The property of what is no component. */
  Sequence<Object> ofOther(Object value, String name, boolean listsMembers) {
    if (value instanceof Item.Structure object) {
      int index = object.names().indexOf(name);
      return index < 0 ? Sequence.empty() : object.values().get(index).open();
    } else if (value instanceof Item.Tree tree) {
      List<Attribute> members = Shape.inside(tree.attribute());
      if (listsMembers && tree.attribute().kind() == Kinds.CONTAINER) {
        return entries(members, Item.keyOf(tree), 0);
      }
      // As on a component, the last of a repeated key counts.
      for (int i = members.size() - 1; i >= 0; i--) {
        Attribute member = members.get(i);
        if (member.key().equals(name)) {
          return valuesOf(member);
        }
      }
    } else if (value instanceof Entry entry) {
      return ofAttribute(entry, name);
    } else if (value == Item.Root.ROOT && OF_ROOT.contains(name)) {
      Scope scope = Scope.values()[OF_ROOT.indexOf(name)];
      return components(scope, 0, data.size(scope));
    }
    return Sequence.empty();
  }

  private static Sequence<Object> ofAttribute(Entry entry, String name) {
    Attribute attribute = entry.attribute();
    return switch (name) {
      case "key" -> Sequence.of(attribute.key());
      case "type" -> Sequence.of(Kinds.elementName(attribute.kind()));
      case "value" ->
          Sequence.of(
              Kinds.isCollection(attribute.kind()) ? attribute.toJson() : attribute.value());
      case "items" -> entries(attribute.items(), Item.keyOf(entry), 0);
      case "attributes" ->
          entries(attribute.children(), Item.keyOf(entry), attribute.items().size());
      default -> Sequence.empty();
    };
  }

  private static Sequence<Object> entries(
      List<Attribute> attributes, Object owner, int firstPlace) {
    return Sequence.range(
        0, attributes.size(), i -> new Entry(attributes.get(i), owner, firstPlace + i));
  }

  static Sequence<Object> valuesOf(Attribute attribute) {
    return Shape.flattened(attribute)
        .map(
            item ->
                item.kind() == Kinds.CONTAINER
                        || (item.value() != null && !item.children().isEmpty())
                    ? new Item.Tree(item)
                    : item.value());
  }

  private static Sequence<Object> components(Scope scope, int from, int to) {
    return Sequence.range(from, to, row -> new Component(scope, row));
  }

  boolean isLink(Scope scope, String name) {
    return link(scope, name) != null;
  }

  /** A property that every component of the scope has; null if the name is none. */
  private @Nullable Access link(Scope scope, String name) {
    for (Scope other : Scope.values()) {
      if (other.isBelow(scope) && name.equals(other + "s")) {
        int[] starts = data.starts(scope, other);
        return ofRow(
            Type.of(Sort.of(other)).plural(),
            row -> components(other, starts[row], starts[row + 1]));
      } else if (scope.isBelow(other) && name.equals(other.toString())) {
        IntUnaryOperator owners = owners(other, scope);
        return ofRow(
            Type.of(Sort.of(other)),
            row -> Sequence.of(new Component(other, owners.applyAsInt(row))));
      }
    }
    if (name.equals("attributes")) {
      return ofRow(
          Type.of(Sort.ATTRIBUTE).plural(),
          row -> entries(attributesOf(new Component(scope, row)), new Component(scope, row), 0));
    }
    int[] siblings =
        scope == Scope.LOG ? new int[] {0, data.size(scope)} : data.starts(scope.parent(), scope);
    IntUnaryOperator parents = scope == Scope.LOG ? row -> 0 : owners(scope.parent(), scope);
    if (name.equals("index")) {
      return ofRow(Type.INT, row -> Sequence.of((long) row - siblings[parents.applyAsInt(row)]));
    } else if (scope == Scope.EVENT && (name.equals("prev") || name.equals("next"))) {
      int step = name.equals("next") ? 1 : -1;
      return ofRow(
          Type.of(Sort.EVENT),
          row -> {
            int trace = parents.applyAsInt(row);
            return Sequence.of(
                row + step >= siblings[trace] && row + step < siblings[trace + 1]
                    ? new Component(scope, row + step)
                    : null);
          });
    }
    return null;
  }

  /** Remembers the last, since rows mostly come in order. */
  private IntUnaryOperator owners(Scope ancestor, Scope scope) {
    int[] starts = data.starts(ancestor, scope);
    int[] last = {0};
    return row -> last[0] = Dataset.owner(starts, row, last[0]);
  }

  private static Access ofRow(Type type, IntFunction<Sequence<Object>> values) {
    return new Access(type, component -> values.apply(((Component) component).row()));
  }

  private Access attribute(Model.Key key) {
    Scope scope = key.field().scope();
    FieldReader reader = new FieldReader(data, Term.Read.of(key.field()));
    IntUnaryOperator logs = scope == Scope.LOG ? row -> row : owners(Scope.LOG, scope);
    return ofRow(
        key.type(),
        row -> {
          reader.read(row, cell);
          if (Kinds.isCollection(cell.kinds[0])) {
            return valuesOf(AttributeCodec.decode(cell.view(0)));
          }
          Object scalar = cell.boxed(0);
          int log = logs.applyAsInt(row);
          Column children = key.children()[log];
          if (scalar == null || children == null) {
            return Sequence.of(scalar);
          }
          children
              .layout()
              .read(
                  row - data.firstRows(scope)[log],
                  cell,
                  0,
                  data.dictionaries().baseOf(children.dictionary()));
          return Sequence.of(
              cell.isNull(0)
                  ? scalar
                  : new Item.Tree(
                      new Attribute(
                          "",
                          Kinds.of(scalar),
                          scalar,
                          List.of(),
                          AttributeCodec.decode(cell.view(0)).children())));
        });
  }

  /** As the file has them, sorted by key. */
  List<Attribute> attributesOf(Component component) {
    int[] firsts = data.firstRows(component.scope());
    int log = Dataset.owner(firsts, component.row(), 0);
    List<Attribute> attributes =
        new ArrayList<>(
            stored
                .computeIfAbsent(data.log(log).table(component.scope()), StoredAttributes::new)
                .of(component.row() - firsts[log]));
    attributes.sort(Comparator.comparing(Attribute::key, Scalars::compare));
    return attributes;
  }

  /** Some of the names that values of a type have, for a hint. */
  private Set<String> namesIn(Type owner) {
    Set<String> names = new TreeSet<>();
    for (Scope scope : Scope.values()) {
      if (owner.has(Sort.of(scope))) {
        Stream.of("log", "trace", "traces", "events", "index", "attributes", "prev", "next")
            .filter(name -> isLink(scope, name))
            .forEach(names::add);
        model
            .all(scope)
            .forEach(
                field ->
                    names.add(
                        field.standard() == null ? field.key() : field.standard().shortName()));
      }
    }
    names.addAll(
        owner.has(Sort.ROOT) ? OF_ROOT : owner.has(Sort.ATTRIBUTE) ? OF_ATTRIBUTE : List.of());
    owner.trees().forEach(shape -> names.addAll(shape.someKeys()));
    owner.objects().forEach(object -> names.addAll(object.keySet()));
    return names;
  }
}
