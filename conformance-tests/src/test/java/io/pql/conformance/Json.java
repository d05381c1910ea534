package io.pql.conformance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;

/** Expected values as the fixtures write them. */
final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether a value from the driver is the expected one. A column of mixed types holds text. */
  static boolean matches(JsonNode expected, Object actual) {
    if (expected.isNull() || actual == null) {
      return expected.isNull() && actual == null;
    } else if (expected.isNumber()) {
      double number =
          actual instanceof Number value
              ? value.doubleValue()
              : Double.parseDouble((String) actual);
      return Math.abs(number - expected.asDouble()) <= 1e-9 * Math.abs(expected.asDouble());
    } else if (expected.has("datetime")) {
      String text = expected.get("datetime").asText();
      return actual.equals(Instant.parse(text)) || actual.equals(text);
    }
    return actual.equals(
        expected.isBoolean()
            ? expected.asBoolean()
            : expected.has("uuid") ? expected.get("uuid").asText() : expected.asText());
  }
}
