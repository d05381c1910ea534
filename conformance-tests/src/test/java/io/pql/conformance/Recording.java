package io.pql.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.pql.jdbc.PqlDriver;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverPropertyInfo;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a program can see of the driver, as lines of text. {@link #main}, run with a released jar on
 * the class path, records it for {@link CompatibilityTest}.
 */
final class Recording {
  private static final int MOST_ROWS_SPELLED_OUT = 8;
  private static final MathContext DIGITS = new MathContext(11);

  private Recording() {}

  /** Copies a file of questions, one JSON object a line, with the answers filled in. */
  public static void main(String[] arguments) throws Exception {
    for (String line : Files.readAllLines(Path.of(arguments[0]))) {
      ObjectNode entry = (ObjectNode) Json.parse(line);
      try {
        List<String> answer = answer(entry);
        answer.forEach(entry.putArray("answer")::add);
        System.out.println(entry);
      } catch (SQLException e) {
        System.err.println("refused, and so not recorded: " + line);
      }
    }
  }

  static List<String> answer(JsonNode question) throws Exception {
    if (question.has("type")) {
      return signatures(Class.forName(question.get("type").asText()));
    }
    Path source = question.get("source").asText().equals("tiny") ? Fixtures.TINY : Fixtures.EXAMPLE;
    if (question.has("command")) {
      return commandLine(source, question.get("command"));
    }
    try (Connection connection = Sql.connect(source, question.path("properties").asText())) {
      if (question.has("metadata")) {
        return metadata(connection.getMetaData());
      }
      connection.setAutoCommit(false);
      Statement statement = connection.createStatement();
      return statement.execute(question.get("statement").asText())
          ? table(statement.getResultSet(), question.path("ordered").asBoolean(true))
          : List.of("deleted " + statement.getUpdateCount());
    }
  }

  private static List<String> signatures(Class<?> type) {
    return Stream.of(
            Stream.of(type.toGenericString()),
            Arrays.stream(type.getInterfaces()).map(Class::getName),
            Arrays.stream(type.getConstructors()).map(Constructor::toGenericString),
            Arrays.stream(type.getMethods())
                .filter(method -> method.getDeclaringClass() == type)
                .map(Method::toGenericString))
        .flatMap(Function.identity())
        .sorted()
        .toList();
  }

  private static List<String> commandLine(Path source, JsonNode arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                ChildJvm.java(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "io.pql.cli.Main",
                Fixtures.copy(source, Fixtures.scratch()).toString()));
    arguments.forEach(argument -> command.add(argument.asText()));
    ChildJvm.Outcome outcome = ChildJvm.run(new ProcessBuilder(command));
    return List.of("exit " + outcome.exitCode(), outcome.out());
  }

  private static List<String> metadata(DatabaseMetaData metadata) throws SQLException {
    List<String> lines = new ArrayList<>();
    for (ResultSet rows :
        List.of(
            metadata.getColumns(null, "xes", null, null),
            metadata.getPrimaryKeys(null, "xes", null),
            metadata.getImportedKeys(null, "xes", null),
            metadata.getFunctions(null, null, null))) {
      Sql.rows(rows).forEach(row -> lines.add(row.toString().replace("null", "")));
    }
    for (DriverPropertyInfo property : new PqlDriver().getPropertyInfo(null, null)) {
      lines.add(property.name + "=" + property.value);
    }
    return lines;
  }

  /** Labels and types, and then the rows or, if they are many, their digest. */
  private static List<String> table(ResultSet result, boolean ordered) throws Exception {
    ResultSetMetaData columns = result.getMetaData();
    StringJoiner header = new StringJoiner(" | ");
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      header.add(columns.getColumnLabel(i) + " " + columns.getColumnTypeName(i));
    }
    List<String> rows = new ArrayList<>();
    for (List<Object> row : Sql.rows(result)) {
      rows.add(row.stream().map(Recording::text).collect(Collectors.joining("|")));
    }
    if (!ordered) {
      Collections.sort(rows);
    }
    if (rows.size() > MOST_ROWS_SPELLED_OUT) {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(String.join("\n", rows).getBytes(UTF_8));
      return List.of(
          header.toString(), rows.size() + " rows " + HexFormat.of().formatHex(digest, 0, 8));
    }
    rows.add(0, header.toString());
    return rows;
  }

  /** The last digits of a sum depend on its order, which is no promise. */
  private static String text(Object value) {
    if (value instanceof BigDecimal || (value instanceof Double real && Double.isFinite(real))) {
      return new BigDecimal(value.toString()).round(DIGITS).stripTrailingZeros().toPlainString();
    }
    return String.valueOf(value);
  }
}
