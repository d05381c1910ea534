package io.pql.conformance;

import io.pql.jdbc.XesExport;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;

/**
 * A log as the JDK's parser reads it: each component is its attributes as written, and its
 * children.
 */
record PlainLog(Map<String, String> values, List<PlainLog> children) {
  static PlainLog read(byte[] xml) throws Exception {
    return of(
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(xml))
            .getDocumentElement());
  }

  static PlainLog export(Connection connection, String text, Object... parameters)
      throws Exception {
    try (PreparedStatement statement = Sql.prepare(connection, text, parameters)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      statement.executeQuery().unwrap(XesExport.class).writeTo(out);
      return read(out.toByteArray());
    }
  }

  private static PlainLog of(Element element) {
    PlainLog component = new PlainLog(new HashMap<>(), new ArrayList<>());
    for (org.w3c.dom.Node child = element.getFirstChild();
        child != null;
        child = child.getNextSibling()) {
      if (child instanceof Element inner && inner.hasAttribute("key")) {
        component.values.put(inner.getAttribute("key"), inner.getAttribute("value"));
      } else if (child instanceof Element inner && inner.getTagName().matches("trace|event")) {
        component.children.add(of(inner));
      }
    }
    return component;
  }

  String name() {
    return values.get("concept:name");
  }

  List<String> names() {
    return children.stream().map(PlainLog::name).toList();
  }

  Instant time() {
    return Instant.parse(values.get("time:timestamp"));
  }

  Instant start() {
    return children.stream().map(PlainLog::time).min(Comparator.naturalOrder()).orElseThrow();
  }

  Instant end() {
    return children.stream().map(PlainLog::time).max(Comparator.naturalOrder()).orElseThrow();
  }

  PlainLog with(List<PlainLog> others) {
    return new PlainLog(values, others);
  }
}
