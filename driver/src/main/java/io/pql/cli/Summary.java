package io.pql.cli;

import io.pql.cli.format.TableFormat;
import io.pql.cli.format.Text;
import io.pql.jdbc.Overview;
import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What is in a source, in full and in tables that a program can read. */
final class Summary {
  private static final int VARIANTS_SHOWN = 5;
  private static final int LONGEST_VARIANT = 160;
  private static final DateTimeFormatter INSTANT =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  private Summary() {}

  /** {@code everything} has the columns of {@code select *}. */
  static void print(Overview source, ResultSetMetaData everything, Writer out)
      throws SQLException, IOException {
    List<List<String>> logs = new ArrayList<>();
    List<List<String>> columns = new ArrayList<>();
    List<List<String>> variants = new ArrayList<>();
    for (Overview log : source.logs()) {
      Optional<Overview.Period> period = log.period();
      logs.add(
          List.of(
              log.name(),
              Long.toString(log.caseCount()),
              Long.toString(log.eventCount()),
              period.isEmpty() ? "" : INSTANT.format(period.get().first()),
              period.isEmpty() ? "" : INSTANT.format(period.get().last())));
      for (Overview.Column column : log.columns()) {
        columns.add(List.of(log.name(), column.header(), column.attribute(), column.type()));
      }
      for (Overview.Variant variant : log.topVariants(VARIANTS_SHOWN)) {
        variants.add(List.of(log.name(), Long.toString(variant.cases()), shorten(variant.json())));
      }
    }
    out.write("Logs\n\n");
    TableFormat.write(
        List.of("file", "traces", "events", "first event", "last event"),
        i -> i == 1 || i == 2,
        logs,
        out);
    if (!columns.isEmpty()) {
      out.write("\nColumns\n\n");
      TableFormat.write(List.of("file", "column", "became", "type"), i -> false, columns, out);
    }
    out.write("\nAttributes\n\n");
    for (int i = 1; i <= everything.getColumnCount(); i++) {
      String type = everything.getColumnTypeName(i);
      if (everything.getColumnLabel(i).contains(":")) {
        out.write(
            type
                + " ".repeat("TIMESTAMP  ".length() - type.length())
                + Text.forTerminal(everything.getColumnLabel(i), false)
                + "\n");
      }
    }
    out.write("\nTop variants\n\n");
    TableFormat.write(List.of("file", "traces", "activities"), i -> i == 1, variants, out);
  }

  private static String shorten(String json) {
    return json.codePointCount(0, json.length()) <= LONGEST_VARIANT
        ? json
        : json.substring(0, json.offsetByCodePoints(0, LONGEST_VARIANT - 3)) + "...";
  }
}
