package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A component of a result, rebuilt from its rows. */
record Node(long size, Map<String, Object> values, List<Node> children) {
  /** The logs of a result. Values go by label, and nulls are left out. */
  static List<Node> read(ResultSet result) throws SQLException {
    List<String> labels = Sql.labels(result.getMetaData());
    List<Node> logs = new ArrayList<>();
    List<Node> byId = new ArrayList<>();
    for (List<Object> row : Sql.rows(result)) {
      Map<String, Object> values = new LinkedHashMap<>();
      for (int column = 3; column < labels.size(); column++) {
        if (row.get(column) != null) {
          values.put(labels.get(column), row.get(column));
        }
      }
      Long size = (Long) values.remove("group_size");
      Node node = new Node(size == null ? 1 : size, values, new ArrayList<>());
      byId.add(node);
      assertThat(row.get(1)).as("id").isEqualTo((long) byId.size());
      (row.get(2) == null ? logs : byId.get(((Long) row.get(2)).intValue() - 1).children())
          .add(node);
    }
    return logs;
  }

  static List<Node> read(Connection connection, String query) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return read(statement.executeQuery(query));
    }
  }

  /** All nodes that many levels below the logs, in order. */
  static List<Node> at(int depth, List<Node> logs) {
    return depth == 0
        ? logs
        : at(depth - 1, logs).stream().flatMap(node -> node.children().stream()).toList();
  }
}
