package io.pql.cli.report;

import io.pql.cli.format.Amounts;
import io.pql.jdbc.Overview;
import java.sql.SQLException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The report's two bar charts. */
final class Charts {
  private static final int WIDTH = 440;
  private static final int HEIGHT = 110;
  private static final int TOP = 16;
  private static final int MOST_BARS = 60;
  private static final int MOST_BINS = 48;
  private static final int MOST_TICKS = 6;

  /** Widths of bins that make round labels. */
  private static final long[] ROUND_SECONDS = {
    1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 43_200, 86_400
  };

  /** {@code tick} stands under its left edge. */
  private record Bar(String tick, String title, long count) {}

  private Charts() {}

  /** A histogram of some ascending milliseconds, whose longest fiftieth may share the last bar. */
  static void durations(long[] millis, Markup out) {
    long usual = millis[(int) Math.ceil((millis.length - 1) * 0.98)];
    long step = roundStep(usual / MOST_BINS + 1);
    int bins = (int) (usual / step) + 1;
    long[] counts = new long[bins + (millis[millis.length - 1] / step >= bins ? 1 : 0)];
    for (long duration : millis) {
      counts[(int) Math.min(duration / step, bins)]++;
    }
    List<Bar> bars = new ArrayList<>();
    for (int i = 0; i < counts.length; i++) {
      String from = Amounts.duration(i * (step / 1000.0));
      String range =
          i == bins
              ? from + " or more"
              : from + " to under " + Amounts.duration((i + 1) * (step / 1000.0));
      bars.add(
          new Bar(i == 0 ? "0" : from, range + ": " + Amounts.count(counts[i], "case"), counts[i]));
    }
    out.add(
        "<h3>Case durations <small>cases per %s</small></h3>\n",
        Amounts.duration(step / 1000.0)
            + (counts.length > bins ? "; the last bar has all longer ones" : ""));
    draw(bars, out);
  }

  private static long roundStep(long leastMillis) {
    for (long seconds : ROUND_SECONDS) {
      if (seconds * 1000 >= leastMillis) {
        return seconds * 1000;
      }
    }
    for (long days = 1; ; days *= 10) {
      for (int factor : new int[] {2, 5, 10}) {
        if (days * factor * 86_400_000 >= leastMillis) {
          return days * factor * 86_400_000;
        }
      }
    }
  }

  /** Events in each minute, hour, day, week, month, quarter or some years of UTC. */
  static void events(Overview log, Overview.Period period, Markup out) throws SQLException {
    LocalDateTime first = LocalDateTime.ofInstant(period.first(), ZoneOffset.UTC);
    LocalDateTime last = LocalDateTime.ofInstant(period.last(), ZoneOffset.UTC);
    ChronoUnit unit =
        Stream.of(ChronoUnit.MINUTES, ChronoUnit.HOURS, ChronoUnit.DAYS, ChronoUnit.WEEKS)
            .filter(each -> each.between(first, last) < MOST_BARS)
            .findFirst()
            .orElse(ChronoUnit.MONTHS);
    long units = unit.between(first, last);
    long step =
        units < MOST_BARS ? 1 : units < 3 * MOST_BARS ? 3 : 12 * (units / (12 * MOST_BARS) + 1);
    LocalDateTime from =
        switch (unit) {
          case WEEKS -> first.toLocalDate().with(DayOfWeek.MONDAY).atStartOfDay();
          case MONTHS ->
              LocalDate.of(
                      first.getYear(), (int) ((first.getMonthValue() - 1) / step * step) + 1, 1)
                  .atStartOfDay();
          default -> first.truncatedTo(unit);
        };
    List<LocalDateTime> bounds = new ArrayList<>(List.of(from));
    while (!bounds.get(bounds.size() - 1).isAfter(last)) {
      bounds.add(from.plus(bounds.size() * step, unit));
    }
    long[] counts =
        log.eventsBetween(bounds.stream().map(bound -> bound.toInstant(ZoneOffset.UTC)).toList());
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(
            unit == ChronoUnit.MONTHS
                ? "uuuu-MM"
                : unit.isDateBased() ? "uuuu-MM-dd" : "MM-dd HH:mm",
            Locale.ROOT);
    List<Bar> bars = new ArrayList<>();
    for (int i = 0; i < counts.length; i++) {
      String tick = format.format(bounds.get(i));
      bars.add(new Bar(tick, "from " + tick + ": " + Amounts.count(counts[i], "event"), counts[i]));
    }
    String name = unit.name().toLowerCase(Locale.ROOT);
    out.add(
        "<h3>Events over time <small>per %s, in UTC</small></h3>\n",
        step == 1 ? name.substring(0, name.length() - 1) : step + " " + name);
    draw(bars, out);
  }

  private static void draw(List<Bar> bars, Markup out) {
    long most = bars.stream().mapToLong(Bar::count).max().orElse(1);
    double width = (double) WIDTH / Math.max(bars.size(), MOST_TICKS);
    // Even, so that bins of half a day get ticks at whole days.
    int everyTick = bars.size() <= MOST_TICKS ? 1 : 2 * ((bars.size() - 1) / (2 * MOST_TICKS) + 1);
    out.add(
        "<svg class=\"chart\" viewBox=\"0 0 %s %s\" role=\"img\"><text y=\"11\">%s</text><path"
            + " d=\"M0 %sh%sM0 %sh%s\"/>\n",
        WIDTH, TOP + HEIGHT + 20, Amounts.count(most), TOP, WIDTH, TOP + HEIGHT, WIDTH);
    for (int i = 0; i < bars.size(); i++) {
      Bar bar = bars.get(i);
      double height = bar.count == 0 ? 0 : Math.max(1, (double) HEIGHT * bar.count / most);
      out.add(
          "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\"><title>%s</title></rect>",
          i * width, TOP + HEIGHT - height, width - 1, height, bar.title);
      if (i % everyTick == 0 && i * width + 6.0 * bar.tick.length() <= WIDTH) {
        out.add(
            "<path d=\"M%s %sv5\"/><text x=\"%s\" y=\"%s\">%s</text>",
            i * width, TOP + HEIGHT, i * width, TOP + HEIGHT + 16, bar.tick);
      }
    }
    out.add("</svg>\n");
  }
}
