package io.pql.engine.language.spi;

import io.pql.grammar.StatementException;
import io.pql.grammar.WordScanner;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A language that statements can be written in. Implementations are immutable and shared by all
 * connections. All are made when the driver starts, so they load their libraries only in {@link
 * #parse}.
 */
public interface QueryLanguage {
  /** Its value of the property {@code language}, in lower case. */
  String name();

  /**
   * Whether a text is meant to be in this language, valid or not. Languages are asked in the order
   * of their list, and a new one must claim no text that an older one can run.
   *
   * @throws StatementException for a text that is surely a mistake, which this language can explain
   */
  boolean claims(String text);

  /**
   * Checks a statement as far as that can be done without logs.
   *
   * @param languages all that there are, for the parts of it that may be in another
   * @throws StatementException with the position of the first error
   */
  ParsedStatement parse(String text, List<QueryLanguage> languages);

  /**
   * Parses a parenthesis inside a statement of another language, if what it holds is in this one.
   * Positions in errors are those in the whole text.
   *
   * @param open the offset of the opening parenthesis
   * @return null if it holds anything else
   */
  default @Nullable Embedded parseEmbedded(
      String text, int open, Embedded.Place place, List<QueryLanguage> languages) {
    return null;
  }

  /**
   * Parses a filter, if this is the language of filters. Errors are placed as if "where " came
   * first.
   */
  default @Nullable LogCondition parseCondition(String condition, List<QueryLanguage> languages) {
    return null;
  }

  /** The zone of date functions and of literals without one, unless the connection names one. */
  default ZoneId defaultZone() {
    return ZoneOffset.UTC;
  }

  /**
   * A parameter in the form that this language has for it. By default a decimal becomes a Long or a
   * Double, and a date or a time of day a LocalDateTime.
   */
  default @Nullable Object adapt(@Nullable Object parameter) {
    if (parameter instanceof List<?> items) {
      return items.stream().map(this::adapt).toList();
    } else if (parameter instanceof BigDecimal decimal) {
      try {
        return decimal.longValueExact();
      } catch (ArithmeticException e) {
        return decimal.doubleValue();
      }
    }
    return parameter instanceof LocalDate date
        ? date.atStartOfDay()
        : parameter instanceof LocalTime time ? time.atDate(LocalDate.EPOCH) : parameter;
  }

  /** Whether a valid statement may fail to plan while its parameters are unbound. */
  default boolean typesNeedParameters() {
    return false;
  }

  /** The names of the functions that metadata lists as this language's. */
  default Set<String> functionNames() {
    return Set.of();
  }

  /**
   * The names that a result column can have if it was asked for as {@code spelling}, the most exact
   * first.
   */
  default List<String> columnNames(String spelling) {
    return List.of();
  }

  /** How it quotes, so that a script can be cut into statements. */
  default WordScanner.Quoting quoting() {
    return WordScanner.Quoting.BRACKETS;
  }

  /** The words that a shell offers to complete. */
  default List<String> keywords() {
    return List.of();
  }
}
