package io.pql.engine.format.csv;

import io.pql.engine.EngineException;
import java.nio.charset.Charset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a connection says about its CSV files. What it leaves open is found in each file.
 *
 * @param given all values as they were given, by their properties
 */
record CsvOptions(
    Map<String, String> given,
    @Nullable Character separator,
    @Nullable Charset encoding,
    @Nullable DateTimeFormatter dateFormat) {
  static CsvOptions of(Map<String, String> values) {
    String separator = values.get("separator");
    String encoding = values.get("encoding");
    String dateFormat = values.get("dateFormat");
    return new CsvOptions(
        Map.copyOf(values),
        separator == null ? null : separator(separator),
        encoding == null ? null : encoding(encoding),
        dateFormat == null ? null : dateFormat(dateFormat));
  }

  private static char separator(String value) {
    if (value.equalsIgnoreCase("tab") || value.equals("\\t")) {
      return '\t';
    } else if (value.length() != 1 || "\"\r\n\0".contains(value)) {
      throw invalid("separator", value, "one character, or tab");
    }
    return value.charAt(0);
  }

  private static Charset encoding(String value) {
    try {
      return Charset.forName(value.equalsIgnoreCase("latin-1") ? "ISO-8859-1" : value);
    } catch (IllegalArgumentException e) {
      throw invalid("encoding", value, "the name of a charset, such as windows-1252");
    }
  }

  private static DateTimeFormatter dateFormat(String value) {
    try {
      // Strict, or the 31st of April would be the 30th. That takes an era to go with yyyy.
      return new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern(value)
          .parseDefaulting(ChronoField.ERA, 1)
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);
    } catch (IllegalArgumentException e) {
      throw invalid(
          "dateFormat", value, "a pattern such as dd/MM/yyyy HH:mm (" + e.getMessage() + ")");
    }
  }

  private static EngineException invalid(String key, String value, String expected) {
    return new EngineException(
        EngineException.Kind.BAD_ARGUMENT,
        "the property " + key + " cannot be '" + value + "'; it takes " + expected);
  }
}
