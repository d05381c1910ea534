package io.pql.engine.format;

import io.pql.engine.EngineException;
import io.pql.engine.format.csv.CsvFormat;
import io.pql.engine.format.spi.LogFormat;
import io.pql.engine.format.xes.XesFormat;
import io.pql.engine.store.LogName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The formats that a connection reads, and the names of their files. Immutable. */
public final class Formats {
  /** What results are exported as. */
  public static final LogFormat XES = new XesFormat();

  /** Every format. The first also reads a file that is named by itself and has no known ending. */
  public static final Formats BUILT_IN = new Formats(List.of(XES, new CsvFormat()));

  private static final String LISTED = "formats";

  private static final List<String> PACKINGS = List.of(".zip", ".gz");

  private final List<LogFormat> formats;

  /** Those whose files are logs in a directory or zip file, where other tables may lie too. */
  private final List<LogFormat> listed;

  private final String identity;

  public Formats(List<LogFormat> formats) {
    this(formats, formats.subList(0, 1), "");
  }

  private Formats(List<LogFormat> formats, List<LogFormat> listed, String identity) {
    this.formats = List.copyOf(formats);
    this.listed = List.copyOf(listed);
    this.identity = identity;
  }

  public List<LogFormat.Option> options() {
    List<LogFormat.Option> all = new ArrayList<>();
    all.add(
        new LogFormat.Option(
            LISTED,
            "The formats whose files are logs in a directory or zip file, such as xes,csv; unset,"
                + " xes"));
    for (LogFormat format : formats) {
      all.addAll(format.options());
    }
    return all;
  }

  /** These formats with values for some of their {@link #options}. */
  public Formats with(Map<String, String> values) {
    if (values.isEmpty()) {
      return this;
    }
    List<LogFormat> configured = formats.stream().map(format -> format.with(values)).toList();
    List<LogFormat> chosen = new ArrayList<>();
    for (String name : values.getOrDefault(LISTED, keyOf(formats.get(0))).split(",", -1)) {
      chosen.add(
          formats.stream()
              .filter(format -> keyOf(format).equalsIgnoreCase(name.strip()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new EngineException(
                          EngineException.Kind.BAD_ARGUMENT,
                          "the property formats cannot have '"
                              + name
                              + "'; it takes any of "
                              + allKeys())));
    }
    return new Formats(configured, chosen, new TreeMap<>(values).toString());
  }

  private static String keyOf(LogFormat format) {
    return format.suffixes().get(0).substring(1);
  }

  private String allKeys() {
    return formats.stream().map(Formats::keyOf).collect(Collectors.joining(","));
  }

  /** Differs where the same file may be read differently. */
  public String identity() {
    return identity;
  }

  /** The format of a file, or of an entry of a zip file. */
  public LogFormat of(String name) {
    return Objects.requireNonNullElse(bySuffix(name, formats), formats.get(0));
  }

  private static @Nullable LogFormat bySuffix(String name, List<LogFormat> among) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (LogFormat format : among) {
      for (String suffix : format.suffixes()) {
        if (lower.endsWith(suffix)) {
          return format;
        }
      }
    }
    return null;
  }

  boolean isLog(String path) {
    return bySuffix(path, listed) != null && !LogFiles.isLitter(path);
  }

  public boolean isLogOrArchive(String fileName) {
    return isLog(fileName) || (!fileName.startsWith(".") && LogFiles.isArchiveName(fileName));
  }

  /** Whether a file is a log or an archive for any choice of formats. */
  public boolean mayBeLog(String fileName) {
    return new Formats(formats, formats, identity).isLogOrArchive(fileName);
  }

  /** The names that are logs, for a message. */
  public String describeNames() {
    return listed.stream()
            .flatMap(format -> format.suffixes().stream())
            .map(suffix -> "*" + suffix)
            .collect(Collectors.joining(", "))
        + " and *.zip"
        + (listed.size() < formats.size() ? " (more with formats=" + allKeys() + ")" : "");
  }

  /** What to call the log at a path. */
  public LogName nameOf(String path) {
    String base = path.substring(path.lastIndexOf('/') + 1);
    for (String packing : PACKINGS) {
      base = without(packing, base);
    }
    List<String> suffixes = of(base).suffixes();
    for (int i = suffixes.size() - 1; i >= 0; i--) {
      base = without(suffixes.get(i), base);
    }
    return new LogName(path, base);
  }

  private static String without(String suffix, String name) {
    int end = name.length() - suffix.length();
    return end > 0 && name.regionMatches(true, end, suffix, 0, suffix.length())
        ? name.substring(0, end)
        : name;
  }
}
