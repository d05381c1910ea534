package io.pql.engine.language.jpath;

import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Scalars;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.value.Attribute;
import io.pql.grammar.Scope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A value that is no plain scalar. Those are Long, Double, Boolean, Instant and String. */
sealed interface Item {
  /** All logs. */
  enum Root implements Item {
    ROOT
  }

  /** A log, trace or event, by its row in the dataset. */
  record Component(Scope scope, int row) implements Item {}

  /** A container, or a scalar with children. */
  record Tree(Attribute attribute) implements Item {}

  /**
   * An attribute as an object.
   *
   * @param owner with {@code place}, what tells it from all others
   */
  record Entry(Attribute attribute, Object owner, int place) implements Item {}

  /** An object literal, or a group. */
  record Structure(List<String> names, List<Held<Object>> values) implements Item {}

  /** A regular expression. */
  record Regex(String text, com.google.re2j.Pattern pattern) implements Item {}

  /** A scalar without its children; any other value as it is. */
  static Object bare(Object value) {
    return value instanceof Tree tree && tree.attribute.value() != null
        ? tree.attribute.value()
        : value;
  }

  /** What is equal for values that {@code =} takes for equal. */
  static Object keyOf(Object value) {
    Object bare = bare(value);
    if (bare instanceof Double number) {
      return Scalars.keyOf(number);
    } else if (bare instanceof Tree container) {
      return List.of(Tree.class, container.attribute.toJson());
    } else if (bare instanceof Entry entry) {
      return List.of(Entry.class, entry.owner, entry.place);
    } else if (bare instanceof Structure object) {
      Map<String, List<Object>> content = new HashMap<>();
      for (int i = 0; i < object.names.size(); i++) {
        content.put(object.names.get(i), keysOf(object.values.get(i).open()));
      }
      return content;
    }
    return bare instanceof Regex regex ? List.of(Regex.class, regex.text) : bare;
  }

  static List<Object> keysOf(Sequence<Object> values) {
    return listOf(values.map(Item::keyOf), "a comparison of objects");
  }

  /** {@code work} says what needs them all, should they be too many. */
  static List<Object> listOf(Sequence<Object> values, String work) {
    return values.toList(new Budget(work), Item::bytesOf);
  }

  /** Roughly the heap that it takes in a list. */
  static long bytesOf(Object value) {
    if (value instanceof Structure object) {
      return 48 + 112L * object.values.size();
    }
    return value instanceof String text
        ? 32L + text.length()
        : value instanceof Component || !(value instanceof Item) ? 32 : 256;
  }
}
