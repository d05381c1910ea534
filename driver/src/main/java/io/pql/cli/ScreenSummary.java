package io.pql.cli;

import io.pql.cli.format.Amounts;
import io.pql.cli.format.Text;
import io.pql.jdbc.Overview;
import java.io.IOException;
import java.io.Writer;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** What is in a source, on one screen. */
final class ScreenSummary {
  private static final int LOGS_SHOWN = 8;
  private static final int VARIANTS_SHOWN = 5;
  private static final int LINES_OF_A_SCOPE = 4;
  private static final String INDENT = " ".repeat(9);

  private final int width;
  private final Writer out;

  private ScreenSummary(int width, Writer out) {
    this.width = width;
    this.out = out;
  }

  static void print(Overview source, int width, Writer out) throws SQLException, IOException {
    ScreenSummary summary = new ScreenSummary(width, out);
    List<Overview> logs = source.logs();
    summary.figures(logs.size() == 1 ? source.name() : Amounts.count(logs.size(), "log"), source);
    if (logs.size() > 1) {
      summary.logs(logs);
    }
    summary.variants(source);
    if (!source.columns().isEmpty()) {
      summary.line("\nColumns");
      summary.wrap(
          "",
          source.columns().stream()
              .distinct()
              .map(
                  column ->
                      column.header() + " → " + column.attribute() + " (" + column.type() + ")")
              .toList(),
          Integer.MAX_VALUE);
    } else {
      summary.attributes(source.attributes());
    }
  }

  private void line(String text) throws IOException {
    for (String line : text.startsWith("\n") ? List.of("", text.substring(1)) : List.of(text)) {
      out.write(Text.fit(Text.forTerminal(line, false), width) + "\n");
    }
  }

  private void figures(String title, Overview source) throws SQLException, IOException {
    line(title);
    line(
        "  "
            + Amounts.count(source.caseCount(), "case")
            + ", "
            + Amounts.count(source.eventCount(), "event")
            + ", "
            + Amounts.count(source.map(false).activities().size(), "activity")
            + ", "
            + Amounts.count(source.variantCount(), "variant"));
    Optional<Overview.Period> period = source.period();
    if (period.isPresent()) {
      long[] millis = source.durations();
      line(
          "  from "
              + Amounts.day(period.get().first())
              + " to "
              + Amounts.day(period.get().last()));
      line(
          "  a case takes "
              + Amounts.median(millis)
              + " (median), from "
              + Amounts.duration(millis[0] / 1000.0)
              + " to "
              + Amounts.duration(millis[millis.length - 1] / 1000.0));
    }
  }

  private void logs(List<Overview> logs) throws IOException {
    line("\nLogs");
    for (Overview log : logs.subList(0, Math.min(LOGS_SHOWN, logs.size()))) {
      line(
          String.format(
              "  %9s cases  %10s events  %s",
              Amounts.count(log.caseCount()), Amounts.count(log.eventCount()), log.name()));
    }
    if (logs.size() > LOGS_SHOWN) {
      line("  and " + (logs.size() - LOGS_SHOWN) + " more: SELECT * FROM logs");
    }
  }

  private void variants(Overview source) throws SQLException, IOException {
    List<Overview.Variant> top = source.topVariants(VARIANTS_SHOWN);
    line(top.isEmpty() ? "\nThere are no cases." : "\nTop variants");
    for (Overview.Variant variant : top) {
      String count = Amounts.count(variant.cases());
      String share = Amounts.percent(variant.cases(), source.caseCount());
      String steps =
          variant.activities().stream()
              .map(name -> Objects.toString(name, "(no name)"))
              .collect(Collectors.joining(" > "));
      line(
          " ".repeat(2 + Amounts.count(top.get(0).cases()).length() - count.length())
              + count
              + " ".repeat(6 - share.length())
              + share
              + "  "
              + (steps.isEmpty() ? "(no events)" : steps));
    }
  }

  private void attributes(List<Overview.Attribute> attributes) throws IOException {
    line("\nAttributes");
    for (String scope : List.of("event", "trace", "log")) {
      // What ProM adds about a log comes last.
      List<String> names =
          attributes.stream()
              .filter(attribute -> attribute.scope().equals(scope))
              .sorted(Comparator.comparing(attribute -> attribute.key().startsWith("meta_")))
              .map(Overview.Attribute::spelling)
              .toList();
      wrap(scope, names, scope.equals("log") ? 1 : LINES_OF_A_SCOPE);
    }
    line("\nNext: -o report.html for a map, or --shell, where .describe lists all of these.");
  }

  private void wrap(String title, List<String> items, int mostLines) throws IOException {
    String start = title.isEmpty() ? "  " : ("  " + title + INDENT).substring(0, INDENT.length());
    int room = Math.max(1, width - start.length());
    for (int from = 0, lines = 1; from < items.size(); lines++) {
      int to = from + 1;
      while (to < items.size()
          && Text.width(String.join(", ", items.subList(from, to + 1))) < room) {
        to++;
      }
      if (lines == mostLines) {
        line(start + Text.list(items.subList(from, items.size()), room));
        return;
      }
      line(start + String.join(", ", items.subList(from, to)) + (to < items.size() ? "," : ""));
      start = " ".repeat(start.length());
      from = to;
    }
  }
}
