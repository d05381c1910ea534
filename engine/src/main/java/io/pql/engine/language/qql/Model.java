package io.pql.engine.language.qql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Symbol;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Log;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.tables.Relation;
import io.pql.engine.tables.TableColumn;
import io.pql.engine.tables.Tables;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The tables of one schema as metaclasses. */
final class Model {
  /**
   * A column under its name in QQL.
   *
   * @param key that of an attribute; null for any other column
   */
  record Property(
      String name, int column, ValueType type, @Nullable String key, boolean isDefault) {}

  /** What the objects of a metaclass have. Names are looked up in any case. */
  record Description(
      Metaclass metaclass,
      Relation table,
      List<Property> properties,
      Map<String, Property> named,
      Map<String, Metaclass.Link> links,
      Map<String, List<Property>> loadgroups) {
    /** The place of a column that the model itself names. */
    int column(String name) {
      List<TableColumn> columns = table.columns();
      return metaclass == Metaclass.EVENT && name.equals("activity")
          ? columns.size() - 1
          : Lists.map(columns, column -> column.description().name()).indexOf(name);
    }

    List<Integer> keyColumns() {
      return Lists.map(metaclass.table.primaryKey(), this::column);
    }

    List<Symbol> newSymbols() {
      return Lists.map(
          table.columns(), column -> new Symbol(column.description().label(), typeOf(column)));
    }

    Plan.Scan scan(List<Symbol> symbols) {
      return new Plan.Scan(metaclass.table.tableName(), table, symbols, List.of());
    }

    boolean has(String name) {
      return named.containsKey(name) || links.containsKey(name);
    }
  }

  private final Tables tables;
  private final Map<Metaclass, Description> described = new EnumMap<>(Metaclass.class);

  Model(Tables tables) {
    this.tables = tables;
  }

  /** A key or the name of a schema as an identifier. */
  static String identifier(String key) {
    String name = key.replaceAll("[^A-Za-z0-9_]+", "_");
    return name.isEmpty() || Character.isDigit(name.charAt(0)) ? "_" + name : name;
  }

  private static ValueType typeOf(TableColumn column) {
    return switch (column.description().type()) {
      case BIGINT -> ValueType.INTEGER;
      case DOUBLE -> ValueType.NUMBER;
      case BOOLEAN -> ValueType.BOOLEAN;
      case TIMESTAMP -> ValueType.TIMESTAMP;
      default -> ValueType.TEXT;
    };
  }

  private static <T> Map<String, T> inAnyCase() {
    return new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  }

  Description of(Metaclass metaclass) {
    return described.computeIfAbsent(metaclass, this::describe);
  }

  private Description describe(Metaclass metaclass) {
    Relation table =
        metaclass == Metaclass.EVENT
            ? tables.eventsWithActivity()
            : tables.relation(metaclass.table);
    UniqueNames names = new UniqueNames();
    Map<String, Metaclass.Link> links = inAnyCase();
    metaclass.links().forEach(link -> links.put(names.unique(link.name()), link));
    Scope scope = metaclass.scope;
    List<Field> attributes = scope == null ? List.of() : tables.attributes(scope);
    List<TableColumn> columns = tables.relation(metaclass.table).columns();
    int first =
        attributes.isEmpty()
            ? columns.size()
            : Lists.map(columns, column -> column.description().name())
                    .lastIndexOf(attributes.get(attributes.size() - 1).key())
                + 1
                - attributes.size();
    List<Property> properties = new ArrayList<>();
    Map<String, Property> named = inAnyCase();
    // The model's own columns and the standard attributes come first, so they choose first.
    for (int c = 0; c < columns.size(); c++) {
      String name = columns.get(c).description().name();
      Field field = c >= first && c < first + attributes.size() ? attributes.get(c - first) : null;
      StandardAttribute standard = field == null ? null : field.standard();
      String wanted =
          standard != null
              ? (standard == StandardAttribute.ID
                  ? "Identity"
                  : Metaclass.camel(standard.shortName()))
              : c >= first
                  ? identifier(name)
                  : name.equals("activity") ? "Name" : Metaclass.camel(name);
      boolean isDefault = field != null || scope == null || c == 0;
      properties.add(
          new Property(
              names.unique(wanted),
              c,
              typeOf(columns.get(c)),
              field == null ? null : field.key(),
              isDefault));
      named.put(properties.get(c).name, properties.get(c));
    }
    return new Description(
        metaclass,
        table,
        properties,
        named,
        links,
        scope == null ? Map.of() : loadgroups(table.data(), scope, properties));
  }

  private static Map<String, List<Property>> loadgroups(
      Dataset data, Scope scope, List<Property> properties) {
    Map<String, Set<String>> keys = new LinkedHashMap<>();
    for (int i = 0; i < data.size(Scope.LOG); i++) {
      Log log = data.log(i);
      for (LogHeader.Classifier classifier : log.header().classifiers()) {
        for (String key :
            classifier.scope() == scope
                ? requireNonNull(log.classifier(scope, classifier.name()))
                : List.<String>of()) {
          StandardAttribute standard = log.standardOf(scope, key);
          keys.computeIfAbsent(classifier.name(), unused -> new HashSet<>())
              .add(standard == null ? key : standard.key());
        }
      }
    }
    UniqueNames names = new UniqueNames();
    Map<String, List<Property>> loadgroups = inAnyCase();
    keys.forEach(
        (name, listed) ->
            loadgroups.put(
                names.unique(identifier(name)),
                properties.stream().filter(property -> listed.contains(property.key)).toList()));
    return loadgroups;
  }
}
