package io.pql.jdbc.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.analysis.Hints;
import io.pql.engine.catalog.DiskCache;
import io.pql.engine.catalog.Source;
import io.pql.engine.result.Shape;
import java.io.File;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A connection's URL and properties, checked. */
public final class Settings {
  private static final String PREFIX = "jdbc:pql:";

  final String url;
  final Path path;
  final Shape shape;
  final @Nullable ZoneId zone;
  final boolean readOnly;
  final boolean safeDelete;
  final Source.Options options;
  final @Nullable Path ontology;
  final List<String> warnings = new ArrayList<>();

  private final Map<Property, String> values;

  private Settings(String url, @Nullable Properties info) throws SQLException {
    this.url = url;
    values = collect(url, info, warnings);
    String location =
        url.substring(PREFIX.length(), url.contains("?") ? url.indexOf('?') : url.length());
    if (location.isBlank()) {
      throw ErrorCode.CANNOT_CONNECT.exception(
          "the URL names no path; write jdbc:pql:/my/logs, or jdbc:pql:. for the current"
              + " directory");
    }
    path = toPath(location, ErrorCode.CANNOT_CONNECT);
    boolean keep = choice(Property.EMPTY_SCOPES).equals("keep");
    shape =
        choice(Property.SHAPE).equals("flat") ? Shape.FLAT : keep ? Shape.FULL_TREE : Shape.TREE;
    zone = zone();
    readOnly = flag(Property.READ_ONLY);
    safeDelete = flag(Property.SAFE_DELETE);
    options = new Source.Options(flag(Property.RECURSIVE), flag(Property.SKIP_BAD_FILES), cache());
    ontology = ontology();
  }

  public static boolean isOurs(String url) {
    return url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
  }

  /** Reads a URL that {@link #isOurs}. What it says beats {@code info}. */
  public static Settings parse(String url, @Nullable Properties info) throws SQLException {
    return new Settings(url, info);
  }

  /** Every property, with the value that this URL and {@code info} give it. */
  public static DriverPropertyInfo[] describe(@Nullable String url, @Nullable Properties info) {
    Map<Property, String> given = collect(url == null ? "" : url, info, new ArrayList<>());
    List<DriverPropertyInfo> all = new ArrayList<>();
    for (Property property : Property.values()) {
      String value = given.getOrDefault(property, property.defaultValue);
      DriverPropertyInfo entry =
          new DriverPropertyInfo(property.key, value.isEmpty() ? null : value);
      entry.description = property.description;
      entry.choices =
          property.choices().isEmpty() ? null : property.choices().toArray(new String[0]);
      all.add(entry);
    }
    return all.toArray(new DriverPropertyInfo[0]);
  }

  private static Map<Property, String> collect(
      String url, @Nullable Properties info, List<String> warnings) {
    Map<String, String> pairs = new LinkedHashMap<>();
    if (info != null) {
      for (String key : info.stringPropertyNames()) {
        pairs.put(key, info.getProperty(key));
      }
      // Frameworks also put in values that are not strings.
      for (Map.Entry<Object, Object> entry : info.entrySet()) {
        pairs.put(entry.getKey().toString(), entry.getValue().toString());
      }
    }
    for (String pair :
        url.contains("?") ? url.substring(url.indexOf('?') + 1).split("&", -1) : new String[0]) {
      int equals = pair.indexOf('=');
      String key = percentDecode(equals < 0 ? pair : pair.substring(0, equals));
      pairs.remove(key);
      pairs.put(key, equals < 0 ? "true" : percentDecode(pair.substring(equals + 1)));
    }
    Map<Property, String> values = new HashMap<>();
    for (Map.Entry<String, String> pair : pairs.entrySet()) {
      Property property = Property.named(pair.getKey());
      if (property == null && !Set.of("", "user", "password").contains(pair.getKey())) {
        String near =
            Hints.near(
                pair.getKey(), Arrays.stream(Property.values()).map(known -> known.key).toList());
        warnings.add(
            "the property '"
                + pair.getKey()
                + "' is unknown and was ignored"
                + (near == null ? "" : "; did you mean " + near + "?"));
      } else if (property != null && !pair.getValue().isBlank()) {
        values.put(property, pair.getValue().strip());
      }
    }
    return values;
  }

  /** A plus stays a plus, as in timeZone=+02:00, and a stray percent sign stays too. */
  private static String percentDecode(String text) {
    try {
      return text.contains("%") ? URLDecoder.decode(text.replace("+", "%2B"), UTF_8) : text;
    } catch (IllegalArgumentException e) {
      return text;
    }
  }

  private static Path toPath(String text, ErrorCode otherwise) throws SQLException {
    String name = text;
    if (text.regionMatches(true, 0, "file:", 0, 5)) {
      name = percentDecode(text.substring(5)).replaceFirst("^//(localhost)?/", "/");
      name = File.separatorChar == '\\' ? name.replaceFirst("^/([A-Za-z]:)", "$1") : name;
    } else if (text.equals("~") || text.startsWith("~/") || text.startsWith("~" + File.separator)) {
      name = System.getProperty("user.home") + text.substring(1);
    }
    try {
      return Path.of(name).toAbsolutePath();
    } catch (InvalidPathException e) {
      throw otherwise.exception("'" + text + "' is not a path: " + e.getReason(), e);
    }
  }

  private String value(Property property) {
    return values.getOrDefault(property, property.defaultValue);
  }

  private SQLException invalid(Property property, String expected) {
    return ErrorCode.INVALID_ARGUMENT.exception(
        "the property "
            + property.key
            + " cannot be '"
            + value(property)
            + "'; it takes "
            + expected);
  }

  private String choice(Property property) throws SQLException {
    String choice = value(property).toLowerCase(Locale.ROOT);
    if (!property.choices().contains(choice)) {
      throw invalid(property, String.join(" or ", property.choices()));
    }
    return choice;
  }

  private boolean flag(Property property) throws SQLException {
    return choice(property).equals("true");
  }

  private @Nullable ZoneId zone() throws SQLException {
    try {
      return value(Property.TIME_ZONE).isEmpty() ? null : ZoneId.of(value(Property.TIME_ZONE));
    } catch (DateTimeException e) {
      throw invalid(Property.TIME_ZONE, "a zone such as Europe/Warsaw, UTC or +02:00");
    }
  }

  private @Nullable DiskCache cache() throws SQLException {
    long megabytes;
    try {
      megabytes = Integer.parseUnsignedInt(value(Property.CACHE_SIZE)) & 0xFFFFFFFFL;
    } catch (NumberFormatException e) {
      throw invalid(Property.CACHE_SIZE, "a whole number of megabytes");
    }
    String directory = value(Property.CACHE_DIR);
    if (directory.equalsIgnoreCase("none")) {
      return null;
    }
    return new DiskCache(
        directory.isEmpty()
            ? DiskCache.defaultDirectory()
            : toPath(directory, ErrorCode.INVALID_ARGUMENT),
        megabytes << 20);
  }

  private @Nullable Path ontology() throws SQLException {
    String name = value(Property.ONTOLOGY);
    if (name.isEmpty()) {
      return null;
    }
    Path file = toPath(name, ErrorCode.INVALID_ARGUMENT);
    // A tool's working directory is anybody's guess, so a relative name may also lie with the logs.
    for (Path candidate :
        List.of(file, Files.isDirectory(path) ? path.resolve(name) : path.resolveSibling(name))) {
      if (Files.isRegularFile(candidate)) {
        return candidate;
      }
    }
    throw invalid(Property.ONTOLOGY, "a file that exists");
  }
}
