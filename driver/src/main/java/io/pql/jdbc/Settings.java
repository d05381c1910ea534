package io.pql.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.EngineException;
import io.pql.engine.Suggestions;
import io.pql.engine.Threads;
import io.pql.engine.catalog.DiskCache;
import io.pql.engine.catalog.Source;
import io.pql.engine.format.Formats;
import io.pql.engine.format.spi.LogFormat;
import io.pql.engine.language.Languages;
import io.pql.engine.language.spi.QueryOptions;
import io.pql.engine.result.RowShape;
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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A connection's URL and properties, checked. */
final class Settings {
  private static final String PREFIX = "jdbc:pql:";

  final String url;
  final Path path;
  final Languages languages;
  final String language;
  final QueryOptions queryOptions;
  final boolean readOnly;
  final boolean safeDelete;
  final Source.Options options;

  final List<String> warnings = new ArrayList<>();

  /** By the key of a property, or of an option of a format, as the docs spell it. */
  private final Map<String, String> values;

  /** Reads a URL that {@link #isOurs}. What it says beats {@code info}. */
  Settings(String url, @Nullable Properties info, Languages languages) throws SQLException {
    this.languages = languages;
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
    RowShape shape =
        choice(Property.SHAPE).equals("flat")
            ? RowShape.FLAT
            : keep ? RowShape.FULL_TREE : RowShape.TREE;
    language = choice(Property.LANGUAGE, languages.names());
    readOnly = flag(Property.READ_ONLY) || values.containsKey(Property.FILTER.key);
    safeDelete = flag(Property.SAFE_DELETE);
    DiskCache cache = cache();
    options =
        new Source.Options(
            flag(Property.RECURSIVE), flag(Property.SKIP_BAD_FILES), cache, formats());
    queryOptions =
        new QueryOptions(
            shape,
            choice(Property.SHAPE).equals("json"),
            zone(),
            ontology(),
            cache == null ? null : cache.directory(),
            values.get(Property.FILTER.key),
            values.get(Property.CLASSIFIER.key),
            threads());
  }

  static boolean isOurs(String url) {
    return url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
  }

  static Settings parse(String url, @Nullable Properties info) throws SQLException {
    return new Settings(url, info, Languages.BUILT_IN);
  }

  /** Every property, with the value that this URL and {@code info} give it. */
  static DriverPropertyInfo[] describe(@Nullable String url, @Nullable Properties info) {
    Map<String, String> given = collect(url == null ? "" : url, info, new ArrayList<>());
    List<DriverPropertyInfo> all = new ArrayList<>();
    for (Property property : Property.values()) {
      String value = given.getOrDefault(property.key, property.defaultValue);
      DriverPropertyInfo entry =
          new DriverPropertyInfo(property.key, value.isEmpty() ? null : value);
      entry.description = property.description;
      entry.choices =
          property.choices().isEmpty() ? null : property.choices().toArray(new String[0]);
      all.add(entry);
    }
    for (LogFormat.Option option : Formats.BUILT_IN.options()) {
      DriverPropertyInfo entry = new DriverPropertyInfo(option.key(), given.get(option.key()));
      entry.description = option.description();
      all.add(entry);
    }
    return all.toArray(new DriverPropertyInfo[0]);
  }

  private static Map<String, String> collect(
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
    SortedMap<String, String> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (Property property : Property.values()) {
      keys.put(property.key, property.key);
    }
    for (LogFormat.Option option : Formats.BUILT_IN.options()) {
      keys.put(option.key(), option.key());
    }
    Map<String, String> values = new HashMap<>();
    for (Map.Entry<String, String> pair : pairs.entrySet()) {
      String property = keys.get(pair.getKey());
      if (property == null && !Set.of("", "user", "password").contains(pair.getKey())) {
        String near = Suggestions.near(pair.getKey(), keys.keySet());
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
    return values.getOrDefault(property.key, property.defaultValue);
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
    return choice(property, property.choices());
  }

  private String choice(Property property, List<String> choices) throws SQLException {
    String choice = value(property).toLowerCase(Locale.ROOT);
    if (!choices.contains(choice)) {
      throw invalid(property, String.join(" or ", choices));
    }
    return choice;
  }

  private Formats formats() throws SQLException {
    Map<String, String> given = new HashMap<>(values);
    for (Property property : Property.values()) {
      given.remove(property.key);
    }
    try {
      return Formats.BUILT_IN.with(given);
    } catch (EngineException e) {
      throw ErrorCode.translate(e, "");
    }
  }

  private Threads threads() throws SQLException {
    String count = value(Property.THREADS);
    if (count.isEmpty()) {
      return new Threads(Runtime.getRuntime().availableProcessors());
    } else if (!count.matches("[1-9]\\d{0,2}")) {
      throw invalid(Property.THREADS, "a whole number from 1 to 999");
    }
    return new Threads(Integer.parseInt(count));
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
