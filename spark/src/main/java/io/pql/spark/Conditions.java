package io.pql.spark;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.sources.IsNull;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.sources.StringStartsWith;
import org.jspecify.annotations.Nullable;

/** Spark's filters as conditions of our SQL, whose values are parameters. */
final class Conditions {
  /** A column against a value. */
  record Comparison(String column, String operator, Object value) {
    static @Nullable Comparison of(Filter filter) {
      if (filter instanceof EqualTo test) {
        return new Comparison(unquoted(test.attribute()), "=", test.value());
      } else if (filter instanceof LessThan test) {
        return new Comparison(unquoted(test.attribute()), "<", test.value());
      } else if (filter instanceof LessThanOrEqual test) {
        return new Comparison(unquoted(test.attribute()), "<=", test.value());
      } else if (filter instanceof GreaterThan test) {
        return new Comparison(unquoted(test.attribute()), ">", test.value());
      }
      return filter instanceof GreaterThanOrEqual test
          ? new Comparison(unquoted(test.attribute()), ">=", test.value())
          : null;
    }

    /** Whether no id from {@code first} to {@code last} passes. */
    boolean rulesOut(long first, long last) {
      return value instanceof Long id
          && switch (operator) {
            case "=" -> id < first || id > last;
            case "<" -> id <= first;
            case "<=" -> id < first;
            case ">" -> id >= last;
            default -> id > last;
          };
    }
  }

  private final ToLongFunction<String> offsets;
  private final List<@Nullable Object> parameters = new ArrayList<>();

  /** {@code offsets} gives what will be added to a column. */
  Conditions(ToLongFunction<String> offsets) {
    this.offsets = offsets;
  }

  List<@Nullable Object> parameters() {
    return parameters;
  }

  static boolean canTranslate(Filter filter) {
    return new Conditions(column -> 0).sql(filter) != null;
  }

  /** Null if ours would not mean exactly the same. */
  @Nullable String sql(Filter filter) {
    Comparison comparison = Comparison.of(filter);
    if (comparison != null) {
      return bind(comparison.column, comparison.value)
          ? quoted(comparison.column) + " " + comparison.operator + " ?"
          : null;
    } else if (filter instanceof In test) {
      String column = unquoted(test.attribute());
      return test.values().length > 0
              && test.values().length <= 1000
              && Arrays.stream(test.values()).allMatch(value -> bind(column, value))
          ? quoted(column) + " IN (?" + ", ?".repeat(test.values().length - 1) + ")"
          : null;
    } else if (filter instanceof StringStartsWith test) {
      parameters.add(test.value());
      return "STARTS_WITH(" + quoted(unquoted(test.attribute())) + ", ?)";
    } else if (filter instanceof IsNull test) {
      return quoted(unquoted(test.attribute())) + " IS NULL";
    } else if (filter instanceof IsNotNull test) {
      return quoted(unquoted(test.attribute())) + " IS NOT NULL";
    } else if (filter instanceof Not not) {
      return joined("TRUE", "AND NOT", sql(not.child()));
    } else if (filter instanceof And both) {
      return joined(sql(both.left()), "AND", sql(both.right()));
    }
    return filter instanceof Or either
        ? joined(sql(either.left()), "OR", sql(either.right()))
        : null;
  }

  private static @Nullable String joined(
      @Nullable String left, String connective, @Nullable String right) {
    return left == null || right == null
        ? null
        : "((" + left + ") " + connective + " (" + right + "))";
  }

  private boolean bind(String column, @Nullable Object value) {
    Object plain = value instanceof Timestamp time ? time.toInstant() : value;
    parameters.add(plain instanceof Long id ? (Object) (id - offsets.applyAsLong(column)) : plain);
    return plain instanceof String
        || plain instanceof Boolean
        || (plain instanceof Long id && Math.abs(id / 2) < Long.MAX_VALUE / 4)
        || (plain instanceof Double number && Double.isFinite(number))
        // Before 1970 a Timestamp may be in another calendar, and we keep no microseconds.
        || (plain instanceof Instant instant
            && instant.getEpochSecond() >= 0
            && instant.getNano() % 1_000_000 == 0);
  }

  private static String unquoted(String name) {
    return name.startsWith("`") ? name.substring(1, name.length() - 1).replace("``", "`") : name;
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
