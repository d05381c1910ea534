package io.pql.engine.format;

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
  public static final Formats BUILT_IN = new Formats(List.of(XES));

  private static final List<String> PACKINGS = List.of(".zip", ".gz");

  private final List<LogFormat> formats;
  private final String identity;

  public Formats(List<LogFormat> formats) {
    this(formats, "");
  }

  private Formats(List<LogFormat> formats, String identity) {
    this.formats = List.copyOf(formats);
    this.identity = identity;
  }

  public List<LogFormat.Option> options() {
    List<LogFormat.Option> all = new ArrayList<>();
    for (LogFormat format : formats) {
      all.addAll(format.options());
    }
    return all;
  }

  /** These formats with values for some of their {@link #options}. */
  public Formats with(Map<String, String> values) {
    return values.isEmpty()
        ? this
        : new Formats(
            formats.stream().map(format -> format.with(values)).toList(),
            new TreeMap<>(values).toString());
  }

  /** Differs where the same file may be read differently. */
  public String identity() {
    return identity;
  }

  /** The format of a file, or of an entry of a zip file. */
  public LogFormat of(String name) {
    return Objects.requireNonNullElse(bySuffix(name), formats.get(0));
  }

  private @Nullable LogFormat bySuffix(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (LogFormat format : formats) {
      for (String suffix : format.suffixes()) {
        if (lower.endsWith(suffix)) {
          return format;
        }
      }
    }
    return null;
  }

  boolean isLog(String path) {
    return bySuffix(path) != null && !LogFiles.isLitter(path);
  }

  public boolean isLogOrArchive(String fileName) {
    return isLog(fileName) || (!fileName.startsWith(".") && LogFiles.isArchiveName(fileName));
  }

  /** The names that are logs, for a message. */
  public String describeNames() {
    return formats.stream()
            .flatMap(format -> format.suffixes().stream())
            .map(suffix -> "*" + suffix)
            .collect(Collectors.joining(", "))
        + " and *.zip";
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
