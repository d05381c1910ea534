package io.pql.engine.language.jpath;

import io.pql.engine.Execution;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The logs of one statement as objects: which attribute a name stands for, and its type. */
final class Model {
  /**
   * An attribute of the components of one scope.
   *
   * @param children by log, the column that has it whole where it is a scalar with children
   */
  record Key(Field field, @Nullable Column[] children, Type type) {}

  private final Dataset data;
  private final Execution execution;
  private final Fields fields;
  private final Map<String, Key> keys = new HashMap<>();

  Model(Dataset data, Execution execution) {
    this.data = data;
    this.execution = execution;

    this.fields = new Fields(data, execution);
  }

  Dataset data() {
    return data;
  }

  Execution execution() {
    return execution;
  }

  synchronized List<Field> all(Scope scope) {
    return fields.all(scope);
  }

  /** {@code isKey} rules out PQL's short names. */
  synchronized Key key(Scope scope, String name, boolean isKey) {
    return keys.computeIfAbsent(
        scope + (isKey ? "`" : ":") + name, unused -> find(scope, name, isKey));
  }

  private Key find(Scope scope, String name, boolean isKey) {
    StandardAttribute standard = StandardAttribute.named(scope, name);
    Field field =
        standard != null && (!isKey || standard.key().equals(name))
            ? fields.standard(scope, standard)
            : fields.raw(scope, name);
    @Nullable Column[] children = new Column[field.logCount()];
    List<Column> trees = new ArrayList<>();
    for (int log = 0; log < children.length; log++) {
      Column column = field.column(log);
      Column written = data.log(log).table(scope).columns().get(field.sourceKey(log));
      children[log] = written == null ? null : written.nested();
      Stream.of(
              children[log],
              column != null && (column.kinds() & Kinds.COLLECTIONS) != 0 ? column : null)
          .filter(Objects::nonNull)
          .forEach(trees::add);
    }
    Shape shape = Shape.of(trees, execution.cancellation());
    Type type = trees.isEmpty() ? Type.ofKinds(field.kinds()) : shape.ofKinds(field.kinds());
    // Only the items of lists have types that the column does not know.
    return new Key(field, children, type.isPlural() ? type.or(shape.type()) : type);
  }
}
