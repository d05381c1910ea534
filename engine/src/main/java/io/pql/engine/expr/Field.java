package io.pql.engine.expr;

import io.pql.engine.store.Column;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An attribute across all logs of a statement: for each log, its key and its column there. */
public final class Field {
  private final Scope scope;
  private final String key;
  private final @Nullable StandardAttribute standard;

  private final int logCount;

  private record Binding(String sourceKey, @Nullable Column column) {}

  /**
   * By log. A field does not apply to a log without one, as with another log's classifier. A map,
   * because among thousands of logs a key may occur in only one.
   */
  private final Map<Integer, Binding> bindings = new HashMap<>(2);

  Field(Scope scope, String key, @Nullable StandardAttribute standard, int logCount) {
    this.scope = scope;
    this.key = key;
    this.standard = standard;
    this.logCount = logCount;
  }

  void bind(int log, String sourceKey, @Nullable Column column) {
    bindings.put(log, new Binding(sourceKey, column));
  }

  /** This field, with the other's values in the logs that it does not apply to itself. */
  public Field orElse(Field other) {
    Field merged = new Field(scope, key, standard, logCount);
    merged.bindings.putAll(other.bindings);
    merged.bindings.putAll(bindings);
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

  /** How PQL writes it. */
  public String spelling() {
    return standard != null
        ? scope.prefix() + standard.shortName()
        : "[" + scope.prefix() + key + "]";
  }

  public @Nullable StandardAttribute standard() {
    return standard;
  }

  public int logCount() {
    return logCount;
  }

  public @Nullable String sourceKey(int log) {
    Binding binding = bindings.get(log);
    return binding == null ? null : binding.sourceKey;
  }

  public @Nullable Column column(int log) {
    Binding binding = bindings.get(log);
    return binding == null ? null : binding.column;
  }

  /** The mask of the kinds that its values have. */
  public int kinds() {
    int kinds = standard == null ? 0 : Kinds.mask(standard.kind());
    for (Binding binding : bindings.values()) {
      kinds |= binding.column == null ? 0 : binding.column.kinds();
    }
    return kinds;
  }

  /** Whether any log has this attribute. */
  public boolean exists() {
    return bindings.values().stream().anyMatch(binding -> binding.column != null);
  }

  /** Whether both fields apply to some log, and have different values there. */
  public boolean contradicts(Field other) {
    for (int log : bindings.keySet()) {
      if (other.bindings.containsKey(log) && !hasSameValues(other, log)) {
        return true;
      }
    }
    return false;
  }

  @SuppressWarnings("ReferenceEquality") // Columns are compared by identity: they are not copied.
  private boolean hasSameValues(Field other, int log) {
    return column(log) == other.column(log);
  }

  /** Whether rows of a log that agree on {@code others} must agree on this field too. */
  public boolean followsFrom(List<Field> others, int log) {
    boolean follows = column(log) == null;
    for (Field other : others) {
      follows = follows || hasSameValues(other, log);
    }
    return follows;
  }

  /** Whether this field applies to a log, and one of {@code others} is the same attribute there. */
  public boolean isAmong(List<Field> others, int log) {
    String own = sourceKey(log);
    for (Field other : others) {
      if (own != null && other.scope == scope && own.equals(other.sourceKey(log))) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is among {@code others} in every log that it applies to. */
  public boolean isAmong(List<Field> others) {
    for (int log : bindings.keySet()) {
      if (!isAmong(others, log)) {
        return false;
      }
    }
    return logCount > 0 || !others.isEmpty();
  }
}
