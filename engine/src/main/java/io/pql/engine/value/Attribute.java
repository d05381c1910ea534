package io.pql.engine.value;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An attribute as an object: for globals, nested attributes and export, never for scans.
 *
 * @param value a String, Long, Double, Boolean or Instant; null for a collection or a missing value
 * @param items the members of a list or container
 * @param children the attributes of this attribute
 */
public record Attribute(
    String key,
    byte kind,
    @Nullable Object value,
    List<Attribute> items,
    List<Attribute> children) {
  public static Attribute scalar(String key, byte kind, @Nullable Object value) {
    return new Attribute(key, kind, value, List.of(), List.of());
  }

  public Attribute withKey(String newKey) {
    return new Attribute(newKey, kind, value, items, children);
  }

  /**
   * The value as JSON. A container is an object. A list, whose keys may repeat, is an array of
   * objects with one member each.
   */
  public String toJson() {
    StringBuilder json = new StringBuilder();
    appendValue(json);
    return json.toString();
  }

  private void appendValue(StringBuilder json) {
    if (kind == Kinds.LIST) {
      json.append('[');
      for (int i = 0; i < items.size(); i++) {
        appendObject(items.subList(i, i + 1), json.append(i == 0 ? "" : ","));
      }
      json.append(']');
    } else if (kind == Kinds.CONTAINER) {
      appendObject(items, json);
    } else {
      json.append(ValueText.json(value));
    }
  }

  private static void appendObject(List<Attribute> members, StringBuilder json) {
    json.append('{');
    for (int i = 0; i < members.size(); i++) {
      Attribute member = members.get(i);
      json.append(i == 0 ? "" : ",").append(ValueText.json(member.key)).append(':');
      if (member.children.isEmpty()) {
        member.appendValue(json);
      } else {
        member.appendValue(json.append("{\"value\":"));
        appendObject(member.children, json.append(",\"attributes\":"));
        json.append('}');
      }
    }
    json.append('}');
  }
}
