package io.pql.engine;

import io.pql.grammar.Expression;
import io.pql.grammar.StatementException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one run of a statement is given, and the warnings it collects.
 *
 * @param parameters the value of each {@code ?}: a String, Long, Double, Boolean, UUID, Instant,
 *     LocalDateTime, in SQL also a BigDecimal, LocalDate or LocalTime, a List of these, null, or
 *     {@link Unbound}
 * @param warnings a set, so that two uses of one odd attribute warn once
 */
public record Execution(
    List<@Nullable Object> parameters,
    ZoneId zone,
    Instant now,
    Cancellation cancellation,
    Threads threads,
    Set<String> warnings) {
  /**
   * Stands for a parameter that has no value yet, when only a statement's columns are asked for.
   */
  public enum Unbound {
    PARAMETER
  }

  /** A run that starts now. */
  public static Execution start(
      List<@Nullable Object> parameters, ZoneId zone, Cancellation cancellation, Threads threads) {
    return new Execution(
        parameters,
        zone,
        Instant.ofEpochMilli(System.currentTimeMillis()),
        cancellation,
        threads,
        Collections.synchronizedSet(new LinkedHashSet<>()));
  }

  /** The same run, for a part of the statement that has parameters and a zone of its own. */
  public Execution part(List<@Nullable Object> partParameters, ZoneId partZone) {
    return new Execution(partParameters, partZone, now, cancellation, threads, warnings);
  }

  public void warn(String message) {
    warnings.add(message);
  }

  /** The value of a literal or parameter, with zone-less times placed in this run's zone. */
  public @Nullable Object valueOf(Expression constant) {
    return constant instanceof Expression.Parameter parameter
        ? parameter(parameter.index())
        : placed(((Expression.Literal) constant).value());
  }

  /** The value of a parameter, counted from 0, placed likewise. */
  public @Nullable Object parameter(int index) {
    return placed(parameters.get(index));
  }

  /**
   * The values of a parameter, of which an array has several. Each that is null, NaN or unbound is
   * empty; an id is its text.
   */
  public List<Optional<Object>> valuesOf(int index) {
    return flattened(parameter(index)).toList();
  }

  private static Stream<Optional<Object>> flattened(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return items.stream().flatMap(Execution::flattened);
    }
    boolean isMissing =
        value == Unbound.PARAMETER || (value instanceof Double number && number.isNaN());
    return Stream.of(
        Optional.ofNullable(isMissing ? null : value instanceof UUID ? value.toString() : value));
  }

  private @Nullable Object placed(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(this::placed).toList();
    }
    return value instanceof LocalDateTime local ? local.atZone(zone).toInstant() : value;
  }

  /** The value of a literal or parameter that counts something, capped at the largest int. */
  public int countOf(Expression constant, String what) {
    Object value = valueOf(constant);
    if (value == Unbound.PARAMETER) {
      return 0;
    }
    if (value instanceof Number number
        && number.doubleValue() >= 0
        && number.doubleValue() == Math.rint(number.doubleValue())) {
      return (int) Math.min(number.doubleValue(), Integer.MAX_VALUE);
    }
    throw StatementException.meaning(
        constant.position(),
        what
            + " takes a whole number that is not negative, not "
            + (value instanceof String ? "the text '" + value + "'" : value));
  }
}
