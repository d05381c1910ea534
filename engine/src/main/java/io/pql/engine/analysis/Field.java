package io.pql.engine.analysis;

import io.pql.engine.store.Column;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An attribute across all logs of a statement: for each log, its key and its column there. */
public final class Field {
  private final Scope scope;
  private final String key;
  private final @Nullable StandardAttribute standard;

  /** Null for a log that the field does not apply to, as with another log's classifier. */
  private final @Nullable String[] sourceKeys;

  private final @Nullable Column[] columns;

  Field(Scope scope, String key, @Nullable StandardAttribute standard, int logs) {
    this.scope = scope;
    this.key = key;
    this.standard = standard;
    this.sourceKeys = new String[logs];
    this.columns = new Column[logs];
  }

  void bind(int log, @Nullable String sourceKey, @Nullable Column column) {
    sourceKeys[log] = sourceKey;
    columns[log] = column;
  }

  /** This field, with the other's values in the logs that it does not apply to itself. */
  Field orElse(Field other) {
    Field merged = new Field(scope, key, standard, columns.length);
    for (int log = 0; log < columns.length; log++) {
      Field from = sourceKeys[log] != null ? this : other;
      merged.bind(log, from.sourceKeys[log], from.columns[log]);
    }
    return merged;
  }

  public Scope scope() {
    return scope;
  }

  /** The standard key of a standard attribute, and the file's key of any other. */
  public String key() {
    return key;
  }

  public String label() {
    return scope + ":" + key;
  }

  public @Nullable StandardAttribute standard() {
    return standard;
  }

  public int logCount() {
    return columns.length;
  }

  public @Nullable String sourceKey(int log) {
    return sourceKeys[log];
  }

  public @Nullable Column column(int log) {
    return columns[log];
  }

  /** The mask of the kinds that its values have. */
  public int kinds() {
    int kinds = standard == null ? 0 : Kinds.mask(standard.kind());
    for (Column column : columns) {
      kinds |= column == null ? 0 : column.kinds();
    }
    return kinds;
  }

  /** Whether any log has this attribute. */
  public boolean exists() {
    for (Column column : columns) {
      if (column != null) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether, in every log that this field applies to, one of {@code others} is the same attribute.
   */
  boolean isAmong(List<Field> others) {
    for (int log = 0; log < columns.length; log++) {
      boolean found = sourceKeys[log] == null;
      for (Field other : others) {
        found =
            found
                || (other.scope == scope && Objects.equals(sourceKeys[log], other.sourceKeys[log]));
      }
      if (!found) {
        return false;
      }
    }
    return columns.length > 0 || !others.isEmpty();
  }
}
