package io.pql.engine.language.jpath;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.value.Attribute;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Scope;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Values as text and as JSON, for one pass. */
final class Texts {
  private final Navigator navigator;
  private final Cancellation cancellation;
  private final Navigator.Access[] names = new Navigator.Access[Scope.COUNT];

  Texts(Navigator navigator, Cancellation cancellation) {
    this.navigator = navigator;
    this.cancellation = cancellation;
    Arrays.setAll(
        names, depth -> navigator.property(Type.of(Type.Sort.values()[depth]), "name", false));
  }

  String of(Object value) {
    Object bare = Item.bare(value);
    if (bare instanceof Item.Component component) {
      Object name = names[component.scope().depth()].values().apply(component).next();
      return name == null ? "" : of(name);
    } else if (bare instanceof Item.Regex regex) {
      return regex.text();
    }
    return bare instanceof Item ? json(bare) : ValueText.of(bare);
  }

  String joined(Sequence<Object> values, String between) {
    return joined(values, this::of, "", between, "");
  }

  String joined(
      Sequence<Object> values,
      Function<Object, String> each,
      String start,
      String between,
      String end) {
    return start + values.checking(cancellation).map(each).joined(between) + end;
  }

  String jsonArray(Sequence<Object> values) {
    return joined(values, this::json, "[", ",", "]");
  }

  private String json(Object value) {
    Object bare = Item.bare(value);
    if (bare instanceof Item.Tree container) {
      return container.attribute().toJson();
    } else if (bare instanceof Item.Component component) {
      return object(
          Sequence.<Attribute>ofAll(navigator.attributesOf(component))
              .map(attribute -> property(attribute.key(), Navigator.valuesOf(attribute))));
    } else if (bare instanceof Item && !(bare instanceof Item.Regex)) {
      List<String> properties =
          bare instanceof Item.Structure object
              ? object.names()
              : bare == Item.Root.ROOT ? Navigator.OF_ROOT : Navigator.OF_ATTRIBUTE;
      return object(
          Sequence.<String>ofAll(properties)
              .map(name -> property(name, navigator.ofOther(bare, name, false))));
    }
    return inner(bare);
  }

  private String object(Sequence<Object> properties) {
    return joined(properties, Object::toString, "{", ",", "}");
  }

  private String property(String name, Sequence<Object> values) {
    Object first = values.next();
    Object second = first == null ? null : values.next();
    String json =
        first == null
            ? "null"
            : second == null
                ? inner(first)
                : joined(
                    Sequence.<Object>ofAll(List.of(first, second)).then(() -> values),
                    this::inner,
                    "[",
                    ",",
                    "]");
    return ValueText.json(name) + ":" + json;
  }

  private String inner(Object value) {
    Object bare = Item.bare(value);
    return ValueText.json(bare instanceof Item ? of(bare) : bare);
  }

  /** What to call a vector in a message, given its first values. */
  String describe(List<Object> first) {
    if (first.size() != 1) {
      return first.isEmpty() ? "nothing" : "several values";
    }
    Object bare = Item.bare(first.get(0));
    return bare instanceof Item.Component component
        ? "the " + component.scope() + " " + Oddities.quote(of(bare))
        : bare instanceof Item
            ? "an object"
            : "the " + Kinds.elementName(Kinds.of(bare)) + " " + Oddities.quote(of(bare));
  }
}
