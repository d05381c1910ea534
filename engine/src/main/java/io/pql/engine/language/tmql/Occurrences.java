package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Term;
import io.pql.engine.language.tmql.Item.Characteristic;
import io.pql.engine.language.tmql.Item.Component;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.language.tmql.Item.Word;
import io.pql.engine.result.ColumnType;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.tables.Tables;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The attributes of logs, traces and events as their names and occurrences. */
final class Occurrences {
  private final Dataset data;
  private final Cancellation cancellation;
  private final RowIndex.Room room;
  private final Vector cell;
  private final Map<Scope, Map<Topic, Attribute>> byScope = new EnumMap<>(Scope.class);

  /** One key at one scope. */
  private final class Attribute {
    final Field field;
    final Word type;
    final FieldReader reader;
    final RowIndex index;

    Attribute(Field field, Word type) {
      this.field = field;
      this.type = type;
      this.reader = new FieldReader(data, Term.Read.of(field));
      this.index =
          new RowIndex(
              data.size(field.scope()),
              row -> {
                Object value = valueAt(row);
                return value == null ? 0 : Atoms.keyOf(value).hashCode();
              },
              room,
              cancellation);
    }

    @Nullable Object valueAt(int row) {
      reader.read(row, cell);
      return Kinds.isCollection(cell.kinds[0]) ? ColumnType.VARCHAR.read(cell, 0) : cell.boxed(0);
    }

    @Nullable Characteristic of(Component owner) {
      Object value = valueAt(owner.row());
      return value == null ? null : new Characteristic(owner, type, value, List.of(), false);
    }
  }

  Occurrences(
      Tables tables,
      Dataset data,
      Vocabulary vocabulary,
      RowIndex.Room room,
      Cancellation cancellation) {
    this.data = data;
    this.room = room;
    this.cancellation = cancellation;
    this.cell = data.newVector(1);
    List<Field> fields =
        Arrays.stream(Scope.values()).flatMap(scope -> tables.attributes(scope).stream()).toList();
    Map<String, Word> types =
        vocabulary.defineKeys(
            fields.stream()
                .filter(field -> field.standard() == null)
                .map(Field::key)
                .distinct()
                .toList());
    Arrays.stream(Scope.values()).forEach(scope -> byScope.put(scope, new LinkedHashMap<>()));
    for (Field field : fields) {
      StandardAttribute standard = field.standard();
      if (standard != StandardAttribute.RESOURCE
          && standard != StandardAttribute.ROLE
          && standard != StandardAttribute.GROUP) {
        Word type =
            standard == null
                ? requireNonNull(types.get(field.key()))
                : new Word(standard.shortName());
        at(field.scope()).put(type, new Attribute(field, type));
      }
    }
  }

  private Map<Topic, Attribute> at(Scope scope) {
    return requireNonNull(byScope.get(scope));
  }

  private Sequence<Attribute> attributes(Scope scope, @Nullable Topic only) {
    return only == null
        ? Sequence.ofAll(List.copyOf(at(scope).values()))
        : Sequence.of(at(scope).get(only));
  }

  /** Of one type, or of all. */
  Sequence<Characteristic> of(Component owner, @Nullable Topic only) {
    if (only == null) {
      return attributes(owner.scope(), null).map(attribute -> attribute.of(owner));
    }
    Attribute attribute = at(owner.scope()).get(only);
    return Sequence.of(attribute == null ? null : attribute.of(owner));
  }

  /** Those whose value has a key. */
  Sequence<Characteristic> with(Object key, @Nullable Topic only) {
    int kinds =
        key instanceof Number
            ? Kinds.NUMBERS
            : key instanceof String || key instanceof Boolean || key instanceof Instant
                ? Kinds.mask(Kinds.of(key))
                : 0;
    return Sequence.<Scope>ofAll(List.of(Scope.values()))
        .flatMap(scope -> attributes(scope, only))
        .filter(attribute -> (kindsOf(attribute.field) & kinds) != 0)
        .flatMap(
            attribute ->
                attribute.index.find(
                    key.hashCode(),
                    row -> attribute.of(new Component(attribute.field.scope(), row))))
        .filter(found -> Atoms.keyOf(found.value()).equals(key));
  }

  private static int kindsOf(Field field) {
    int texts = Kinds.COLLECTIONS | Kinds.mask(Kinds.UUID);
    return (field.kinds() & ~texts) | ((field.kinds() & texts) == 0 ? 0 : Kinds.mask(Kinds.STRING));
  }

  /** The kinds that a type has at any scope. */
  int kinds(Topic type) {
    return byScope.values().stream()
        .map(attributes -> attributes.get(type))
        .filter(Objects::nonNull)
        .mapToInt(attribute -> kindsOf(attribute.field))
        .reduce(0, (a, b) -> a | b);
  }
}
