package io.pql.engine.language.jpath;

import io.pql.engine.Cancellation;
import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.store.Column;
import io.pql.engine.value.Attribute;
import io.pql.engine.value.AttributeCodec;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The nested attributes at one path of keys, anywhere in the source. Each question takes a pass
 * over them when it is first asked, so only what a statement enters is decoded.
 */
final class Shape {
  private final Held<Attribute> occurrences;
  private final Map<String, Shape> members = new HashMap<>();
  private @Nullable Type type;

  private Shape(Held<Attribute> occurrences) {
    this.occurrences = occurrences;
  }

  /** The distinct trees that some columns hold. */
  static Shape of(List<Column> columns, Cancellation cancellation) {
    return new Shape(
        () -> Sequence.<Column>ofAll(columns).flatMap(Shape::treesOf).checking(cancellation));
  }

  private static Sequence<Attribute> treesOf(Column column) {
    IntList rows = column.layout().rows();
    Vector cell = new Vector(1, new Dictionaries());
    long base = cell.dictionaries().baseOf(column.dictionary());
    BitSet seen = new BitSet();
    return Sequence.<Integer>range(0, rows.size(), rows::get)
        .map(
            row -> {
              column.layout().read(row, cell, 0, base);
              if (!Kinds.isCollection(cell.kinds[0]) || seen.get((int) cell.bits[0])) {
                return null;
              }
              seen.set((int) cell.bits[0]);
              return AttributeCodec.decode(cell.view(0));
            });
  }

  /** The members of a container, or the children of a scalar. */
  static List<Attribute> inside(Attribute attribute) {
    return attribute.kind() == Kinds.CONTAINER ? attribute.items() : attribute.children();
  }

  /** An attribute or, of a list, its items, with inner lists flattened. */
  static Sequence<Attribute> flattened(Attribute attribute) {
    return attribute.kind() == Kinds.LIST
        ? Sequence.<Attribute>ofAll(attribute.items()).flatMap(Shape::flattened)
        : Sequence.of(attribute);
  }

  synchronized Type type() {
    if (type == null) {
      int[] kinds = {0};
      occurrences
          .open()
          .forEach(
              attribute -> {
                kinds[0] |= Kinds.mask(attribute.kind());
                flattened(attribute).forEach(item -> kinds[0] |= Kinds.mask(item.kind()));
              });
      type = ofKinds(kinds[0]);
    }
    return type;
  }

  /** The type of attributes of these kinds, whose insides are this shape's. */
  Type ofKinds(int kinds) {
    boolean hasContainers = (kinds & Kinds.mask(Kinds.CONTAINER)) != 0;
    return new Type(
        Type.ofKinds(kinds).kinds(),
        hasContainers ? Set.of(Type.Sort.CONTAINER) : Set.of(),
        Set.of(this),
        List.of(),
        (kinds & Kinds.mask(Kinds.LIST)) != 0);
  }

  private Sequence<Attribute> allMembers() {
    return occurrences
        .open()
        .flatMap(Shape::flattened)
        .flatMap(each -> Sequence.ofAll(inside(each)));
  }

  synchronized Shape member(String key) {
    return members.computeIfAbsent(
        key, unused -> new Shape(() -> allMembers().filter(member -> member.key().equals(key))));
  }

  /** Some of the keys inside, for a hint. */
  Set<String> someKeys() {
    Set<String> keys = new TreeSet<>();
    allMembers().slice(0, 10_000).forEach(member -> keys.add(member.key()));
    return keys;
  }
}
