package io.pql.cli;

import io.pql.jdbc.ProcessMap;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** A process map in Graphviz's DOT. */
final class DotFormat {
  private DotFormat() {}

  static void write(ProcessMap map, Writer out) throws IOException {
    out.write(
        """
        digraph process {
          graph [bgcolor=white, nodesep=0.45, ranksep=0.3];
          node [shape=box, style="rounded,filled", fillcolor="#e8f0fa", color="#4a6f9c", fontname=Helvetica, fontsize=11];
          edge [color="#56616e", fontname=Helvetica, fontsize=10, arrowsize=0.7];
          start [label="", shape=circle, width=0.22, fillcolor="#5aa469", color="#3c7a49"];
          end [label="", shape=doublecircle, width=0.16, fillcolor="#c8584f", color="#963d36"];
        """);
    Map<String, String> ids = new HashMap<>();
    for (ProcessMap.Activity activity : map.activities()) {
      String id = "a" + ids.size();
      ids.put(activity.name(), id);
      out.write(
          "  " + id + " [label=\"" + escape(activity.name()) + "\\n" + activity.count() + "\"];\n");
    }
    long busiest =
        map.successions().stream().mapToLong(ProcessMap.Succession::count).max().orElse(1);
    for (ProcessMap.Succession edge : map.successions()) {
      out.write(
          String.format(
              Locale.ROOT,
              "  %s -> %s [label=\" %d\", penwidth=%.1f];\n",
              ids.getOrDefault(edge.from(), "start"),
              ids.getOrDefault(edge.to(), "end"),
              edge.count(),
              0.7 + 2.8 * edge.count() / busiest));
    }
    out.write("}\n");
  }

  /** Graphviz also reads backslash codes and HTML entities in a label. */
  private static String escape(String label) {
    return Text.forTerminal(label, false)
        .replace("\\", "\\\\")
        .replace("\"", "\\\"")
        .replace("&", "&amp;");
  }
}
