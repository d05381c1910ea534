package io.pql.engine.language.jpath;

import io.pql.engine.result.ColumnType;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the values of an expression could be.
 *
 * @param kinds the mask of the kinds of its scalars
 * @param others its other sorts of value
 * @param trees where the containers, and the scalars that have children, come from
 * @param objects the properties of each sort of object literal or group
 * @param isPlural whether there could be several
 */
record Type(
    int kinds,
    Set<Sort> others,
    Set<Shape> trees,
    List<Map<String, Type>> objects,
    boolean isPlural) {
  /** What a value can be besides a scalar or an object literal. */
  enum Sort {
    LOG,
    TRACE,
    EVENT,
    ROOT,
    CONTAINER,
    ATTRIBUTE,
    REGEX;

    static Sort of(Scope scope) {
      return values()[scope.depth()];
    }
  }

  static final Type NOTHING = ofKinds(0);
  static final Type INT = ofKinds(Kinds.mask(Kinds.INT));
  static final Type FLOAT = ofKinds(Kinds.mask(Kinds.FLOAT));
  static final Type BOOLEAN = ofKinds(Kinds.mask(Kinds.BOOLEAN));
  static final Type TEXT = ofKinds(Kinds.mask(Kinds.STRING));

  /** An id is a string. */
  static Type ofKinds(int kinds) {
    int ids = kinds & Kinds.mask(Kinds.UUID);
    return new Type(
        (kinds & Kinds.SCALARS & ~ids) | (ids == 0 ? 0 : Kinds.mask(Kinds.STRING)),
        Set.of(),
        Set.of(),
        List.of(),
        false);
  }

  static Type of(Sort sort) {
    return new Type(0, Set.of(sort), Set.of(), List.of(), false);
  }

  static Type ofObject(Map<String, Type> properties) {
    return new Type(0, Set.of(), Set.of(), List.of(properties), false);
  }

  Type plural() {
    return pluralIf(true);
  }

  Type single() {
    return pluralIf(false);
  }

  Type pluralIf(boolean plural) {
    return new Type(kinds, others, trees, objects, plural);
  }

  /** Those of its values that are numbers. */
  Type numbers() {
    return ofKinds(kinds & Kinds.NUMBERS);
  }

  Type or(Type other) {
    Map<List<String>, Map<String, Type>> merged = new LinkedHashMap<>();
    for (Map<String, Type> object :
        Stream.concat(objects.stream(), other.objects.stream()).toList()) {
      merged.merge(List.copyOf(object.keySet()), object, Type::mergeProperties);
    }
    return new Type(
        kinds | other.kinds,
        union(others, other.others),
        union(trees, other.trees),
        List.copyOf(merged.values()),
        isPlural || other.isPlural);
  }

  @SuppressWarnings("ReferenceEquality") // Only a shortcut, where equals would walk both types.
  private static Map<String, Type> mergeProperties(Map<String, Type> one, Map<String, Type> other) {
    if (one == other) {
      return one;
    }
    Map<String, Type> both = new LinkedHashMap<>(one);
    other.forEach((name, type) -> both.merge(name, type, Type::or));
    return both;
  }

  private static <T> Set<T> union(Set<T> one, Set<T> other) {
    Set<T> both = new HashSet<>(one);
    both.addAll(other);
    return both;
  }

  boolean has(Sort sort) {
    return others.contains(sort);
  }

  boolean isOnly(Sort sort) {
    return kinds == 0 && objects.isEmpty() && others.equals(Set.of(sort));
  }

  boolean isOnlyScalars() {
    return others.isEmpty() && objects.isEmpty();
  }

  boolean isNothing() {
    return kinds == 0 && isOnlyScalars();
  }

  /** The scope of its values, if they are all components of one. */
  @Nullable Scope onlyScope() {
    return Arrays.stream(Scope.values())
        .filter(scope -> isOnly(Sort.of(scope)))
        .findFirst()
        .orElse(null);
  }

  /** Whether it may refer to rows of the logs, also from inside an object. */
  boolean hasRows() {
    return others.stream().anyMatch(sort -> sort != Sort.CONTAINER && sort != Sort.REGEX)
        || objects.stream().flatMap(object -> object.values().stream()).anyMatch(Type::hasRows);
  }

  ColumnType columnType() {
    return isPlural || !isOnlyScalars() ? ColumnType.VARCHAR : ColumnType.of(kinds);
  }
}
