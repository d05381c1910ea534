package io.pql.cli;

import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** The directly-follows graph of a result's traces, in Graphviz's DOT. */
final class ProcessMap {
  private static final int START = -1;
  private static final int END = -2;

  private record Edge(int from, int to) {}

  private final Map<String, Integer> nodes = new LinkedHashMap<>();
  private final Map<Integer, Long> visits = new HashMap<>();
  private final Map<Edge, Long> edges = new LinkedHashMap<>();

  /** Reads all rows. A grouped trace, such as a variant, counts as often as it has members. */
  ProcessMap(ResultSet rows) throws SQLException {
    int scope = column(rows, "scope");
    int activity = column(rows, "e:name");
    int groupSize = column(rows, "group_size");
    if (scope == 0 || activity == 0) {
      throw new SQLSyntaxErrorException(
          "a process map needs traces with their activities; select e:name in PQL", "42703");
    }
    int previous = START;
    long weight = 1;
    while (rows.next()) {
      if (rows.getString(scope).equals("event")) {
        int node =
            nodes.computeIfAbsent(
                Objects.toString(rows.getString(activity), "(no name)"), unused -> nodes.size());
        visits.merge(node, weight, Long::sum);
        edges.merge(new Edge(previous, node), weight, Long::sum);
        previous = node;
      } else {
        endTrace(previous, weight);
        previous = START;
        weight = groupSize == 0 ? 1 : rows.getLong(groupSize);
      }
    }
    endTrace(previous, weight);
  }

  /** The index of a column, or 0 if there is none. */
  private static int column(ResultSet rows, String label) throws SQLException {
    try {
      return rows.findColumn(label);
    } catch (SQLSyntaxErrorException e) {
      return 0;
    }
  }

  private void endTrace(int last, long weight) {
    if (last != START) {
      edges.merge(new Edge(last, END), weight, Long::sum);
    }
  }

  void write(Writer out) throws IOException {
    out.write(
        """
        digraph process {
          graph [bgcolor=white, nodesep=0.45, ranksep=0.3];
          node [shape=box, style="rounded,filled", fillcolor="#e8f0fa", color="#4a6f9c", fontname=Helvetica, fontsize=11];
          edge [color="#56616e", fontname=Helvetica, fontsize=10, arrowsize=0.7];
          start [label="", shape=circle, width=0.22, fillcolor="#5aa469", color="#3c7a49"];
          end [label="", shape=doublecircle, width=0.16, fillcolor="#c8584f", color="#963d36"];
        """);
    for (Map.Entry<String, Integer> node : nodes.entrySet()) {
      out.write(
          "  "
              + id(node.getValue())
              + " [label=\""
              + escape(node.getKey())
              + "\\n"
              + visits.get(node.getValue())
              + "\"];\n");
    }
    long busiest = edges.values().stream().max(Long::compare).orElse(1L);
    for (Map.Entry<Edge, Long> edge : edges.entrySet()) {
      out.write(
          String.format(
              Locale.ROOT,
              "  %s -> %s [label=\" %d\", penwidth=%.1f];\n",
              id(edge.getKey().from()),
              id(edge.getKey().to()),
              edge.getValue(),
              0.7 + 2.8 * edge.getValue() / busiest));
    }
    out.write("}\n");
  }

  private static String id(int node) {
    return node == START ? "start" : node == END ? "end" : "a" + node;
  }

  /** Graphviz also reads backslash codes and HTML entities in a label. */
  private static String escape(String label) {
    return Text.forTerminal(label, false)
        .replace("\\", "\\\\")
        .replace("\"", "\\\"")
        .replace("&", "&amp;");
  }
}
