package io.pql.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pql.cli.format.Amounts;
import io.pql.jdbc.Overview;
import io.pql.jdbc.ProcessMap;
import io.pql.jdbc.ProcessMap.Activity;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.SQLException;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;

/** One page that needs nothing else, with a section for each log. */
public final class Report {
  private static final int VARIANTS_SHOWN = 10;
  private static final int STEPS_SHOWN = 30;
  private static final int ACTIVITIES_SHOWN = 1000;

  /** With more logs, each map has only its first level, to keep the page small. */
  private static final int MOST_LOGS_WITH_SLIDER = 20;

  private final OptionalDouble percent;
  private final boolean times;

  /**
   * The maps start with so much of the flow, or else with what is readable, and perhaps with times.
   */
  public Report(OptionalDouble percent, boolean times) {
    this.percent = percent;
    this.times = times;
  }

  /** {@code choice} says which cases these are; it is empty for all. */
  public void write(List<Overview> logs, String choice, Writer out)
      throws SQLException, IOException {
    String script = resource("report.js");
    Markup head =
        new Markup()
            .add(
                """
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>%s</title>
                """,
                digest(script),
                logs.size() == 1 ? logs.get(0).name() : Amounts.count(logs.size(), "log"));
    head.add("<style>\n" + resource("report.css") + "</style>\n</head>\n<body>\n");
    if (!choice.isBlank()) {
      head.add(
          "<p class=\"choice\">Only what this keeps: <code>%s</code></p>\n",
          choice.strip().replaceAll("\\s*\\R\\s*", " "));
    }
    if (logs.size() != 1) {
      head.add(logs.isEmpty() ? "<nav>There are no cases." : "<nav>");
      for (int i = 0; i < logs.size(); i++) {
        head.add("<a href=\"#log%s\">%s</a> ", i, logs.get(i).name());
      }
      head.add("</nav>\n");
    }
    out.write(head.toString());
    for (int i = 0; i < logs.size(); i++) {
      out.write(section(logs.get(i), i, logs.size() <= MOST_LOGS_WITH_SLIDER).toString());
    }
    out.write("<script>" + script + "</script>\n</body>\n</html>\n");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name))) {
      // A browser hashes a script with its line ends normalised.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  private static String digest(String script) {
    try {
      return Base64.getEncoder()
          .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private Markup section(Overview log, int number, boolean hasSlider) throws SQLException {
    Markup out = new Markup().add("<section id=\"log%s\">\n<h1>%s</h1>\n<dl>", number, log.name());
    ProcessMap map = log.map(true);
    long[] durations = log.durations();
    Optional<Overview.Period> period = log.period();
    String figure = "<div><dt>%s</dt><dd>%s</dd></div>";
    out.add(figure, "Cases", Amounts.count(log.caseCount()));
    out.add(figure, "Events", Amounts.count(log.eventCount()));
    out.add(figure, "Activities", Amounts.count(map.activities().size()));
    out.add(figure, "Variants", Amounts.count(log.variantCount()));
    if (period.isPresent()) {
      out.add(figure, "Median duration", Amounts.median(durations));
      out.add(
          figure,
          "Time span",
          Amounts.day(period.get().first()) + " to " + Amounts.day(period.get().last()));
    }
    out.add("</dl>\n");
    if (log.pairCount() > 0) {
      out.add(
          "<p class=\"choice\">This log has start and complete events, so activities count twice"
              + " and seem to repeat. To count each once, add <code>--where \"lower(e:transition) ="
              + " 'complete'\"</code>.</p>\n");
    }
    out.add("<div class=\"columns\">\n");
    map(new Detail(map), number, hasSlider, period.isPresent(), out);
    out.add("<div class=\"card\">\n");
    if (period.isPresent()) {
      Charts.durations(durations, out);
      Charts.events(log, period.get(), out);
    }
    activities(map, log.caseCount(), out);
    out.add("</div>\n</div>\n");
    variants(log, out);
    return out.add("</section>\n");
  }

  private void map(Detail detail, int number, boolean hasSlider, boolean hasTimes, Markup out) {
    int first = percent.isPresent() ? detail.pathsFor(percent.getAsDouble()) : detail.readable();
    NavigableSet<Integer> stops = new TreeSet<>(hasSlider ? detail.stops() : Set.of());
    stops.addAll(List.of(detail.readable(), first));
    stops.tailSet(MapSvg.MOST_PATHS, false).clear();
    if (stops.isEmpty()) {
      out.add(
          "<div class=\"card\">Even the shortest way through this map is too large to"
              + " draw.</div>\n");
      return;
    }
    int start = Math.max(0, stops.headSet(first, true).size() - 1);
    boolean showsTimes = times && hasTimes;
    out.add(
        "<div class=\"card map\" data-measure=\"%s\">\n<div class=\"controls\">",
        showsTimes ? "time" : "frequency");
    if (stops.size() > 1) {
      out.add(
          "<label>Detail <input type=\"range\" autocomplete=\"off\" min=\"0\" max=\"%s\""
              + " value=\"%s\"></label>",
          stops.size() - 1, start);
    }
    if (hasTimes) {
      String choice =
          "<label><input type=\"radio\" autocomplete=\"off\" name=\"measure%s\" value=\"%s\"%s>"
              + " %s</label>";
      out.add(choice, number, "frequency", showsTimes ? "" : " checked", "Frequency");
      out.add(choice, number, "time", showsTimes ? " checked" : "", "Median time");
    }
    out.add("<label><input type=\"checkbox\" autocomplete=\"off\"> Full size</label></div>\n");
    for (int paths : stops) {
      out.add(
          "<figure%s><figcaption>%s. ↻ is an activity right after itself.</figcaption><div>\n",
          stops.headSet(paths).size() == start ? "" : " hidden", detail.describe(paths));
      new MapSvg(detail.with(paths), out).draw(List.of(MapSvg.Measure.values()), "");
      out.add("</div></figure>\n");
    }
    out.add("</div>\n");
  }

  private static void share(long part, long whole, Markup out) {
    out.add(
        "<td class=\"share\" style=\"--share:%s%\">%s</td>",
        100.0 * part / whole, Amounts.percent(part, whole));
  }

  private static void activities(ProcessMap map, long cases, Markup out) {
    out.add(
        "<h3>Activities</h3>\n"
            + "<div class=\"scroll\"><table><tr><th>Activity<th class=\"number\">Events<th"
            + " class=\"number\">In cases</tr>\n");
    map.activities().stream()
        .sorted(Comparator.comparingLong(Activity::count).reversed())
        .limit(ACTIVITIES_SHOWN)
        .forEach(
            activity -> {
              out.add(
                  "<tr><td>%s</td><td class=\"number\">%s</td>",
                  activity.name(), Amounts.count(activity.count()));
              share(activity.cases(), cases, out);
              out.add("</tr>\n");
            });
    if (map.activities().size() > ACTIVITIES_SHOWN) {
      out.add(
          "<tr><td>and %s more</td></tr>",
          Amounts.count(map.activities().size() - (long) ACTIVITIES_SHOWN));
    }
    out.add("</table></div>\n");
  }

  private static void variants(Overview log, Markup out) throws SQLException {
    List<Overview.Variant> top = log.topVariants(VARIANTS_SHOWN);
    out.add(
        "<div class=\"card\"><h3>Top variants <small>%s of the cases</small></h3>\n",
        Amounts.percent(top.stream().mapToLong(Overview.Variant::cases).sum(), log.caseCount()));
    out.add("<table><tr><th class=\"number\">Cases<th class=\"number\">Share<th>Activities</tr>\n");
    for (Overview.Variant variant : top) {
      out.add("<tr><td class=\"number\">%s</td>", Amounts.count(variant.cases()));
      share(variant.cases(), log.caseCount(), out);
      out.add("<td class=\"steps\">");
      variant.activities().stream()
          .limit(STEPS_SHOWN)
          .forEach(name -> out.add("<span>%s</span> ", Objects.toString(name, "(no name)")));
      int rest = variant.activities().size() - STEPS_SHOWN;
      out.add(
          "%s</td></tr>\n",
          rest > 0
              ? "and " + Amounts.count(rest) + " more"
              : variant.activities().isEmpty() ? "no events" : "");
    }
    out.add("</table></div>\n");
  }
}
