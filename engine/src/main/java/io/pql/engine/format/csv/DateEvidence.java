package io.pql.engine.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Oddities;
import io.pql.engine.store.BadLogException;
import java.util.Locale;
import java.util.Set;

/** What the cells of a column say about being dates, and about the order of day and month. */
final class DateEvidence {
  private static final int ALWAYS_FEW = 3;
  private static final int FEW_IN = 20;
  private static final Set<String> NULL_WORDS =
      Set.of("NA", "N/A", "#N/A", "NAT", "NAN", "NULL", "NONE", "\\N", "-");

  /** Cells of one sort: how many, and the first. */
  private static final class Cells {
    long count;
    long line;
    String first = "";

    void add(byte[] text, int from, int to, long at) {
      if (count++ == 0) {
        line = at;
        first = new String(text, from, to - from, UTF_8);
      }
    }

    void report(String cause, Oddities oddities) {
      for (long i = 0; i < count; i++) {
        oddities.add(cause, line, first);
      }
    }
  }

  private final CellDates dates;
  private final Cells onlyDayFirst = new Cells();
  private final Cells onlyMonthFirst = new Cells();
  private final Cells eitherWay = new Cells();
  private final Cells unreadable = new Cells();
  private final Cells nullWords = new Cells();
  private long count;
  private boolean isDotted = true;

  DateEvidence(CellDates dates) {
    this.dates = dates;
  }

  /** Notes a cell, and tells whether it can be a date. */
  boolean add(byte[] text, int from, int to, long line) {
    count++;
    long dayFirst = dates.read(text, from, to, true);
    byte mark = dates.yearLastMark();
    long monthFirst = mark == 0 ? dayFirst : dates.read(text, from, to, false);
    isDotted &= mark == 0 || mark == '.';
    if (dayFirst != monthFirst) {
      (dayFirst == CellDates.NONE
              ? onlyMonthFirst
              : monthFirst == CellDates.NONE ? onlyDayFirst : eitherWay)
          .add(text, from, to, line);
    } else if (dayFirst == CellDates.NONE) {
      boolean isNull =
          to - from <= 4
              && NULL_WORDS.contains(
                  new String(text, from, to - from, UTF_8).toUpperCase(Locale.ROOT));
      (isNull ? nullWords : unreadable).add(text, from, to, line);
      return false;
    }
    return true;
  }

  /** A dot means day first, and it takes more than a slip to outweigh it. */
  boolean isDayFirst() {
    return onlyMonthFirst.count == 0
        || (isDotted && (onlyDayFirst.count > 0 || isFew(onlyMonthFirst.count)));
  }

  private boolean isContradictory() {
    return onlyDayFirst.count > 0 && onlyMonthFirst.count > 0;
  }

  private boolean isAmbiguous() {
    return !isDotted && eitherWay.count > 0 && onlyDayFirst.count + onlyMonthFirst.count == 0;
  }

  private boolean isFew(long cells) {
    long values = count - nullWords.count;
    return cells <= Math.max(ALWAYS_FEW, values / FEW_IN) && 2 * cells <= values;
  }

  /** Whether every cell is one date and no other. */
  boolean isCertain() {
    return !isAmbiguous()
        && unreadable.count + nullWords.count == 0
        && (isDayFirst() ? onlyMonthFirst : onlyDayFirst).count == 0;
  }

  /** Fails unless this can be a time column, and warns of the cells that will be null. */
  void checkAsTime(String header, Role role, CsvOptions options, Oddities oddities)
      throws BadLogException {
    String column = "the column " + Oddities.quote(header);
    String pattern = options.given().get("dateFormat");
    if (isContradictory() && !(isDotted && isFew(onlyMonthFirst.count))) {
      throw BadLogException.at(
          onlyMonthFirst.line,
          column
              + " has the month first in "
              + Oddities.quote(onlyMonthFirst.first)
              + ", but the day first in "
              + Oddities.quote(onlyDayFirst.first)
              + " at line "
              + onlyDayFirst.line
              + "; correct the file, or set the property dateFormat");
    } else if (!isFew(unreadable.count)) {
      throw BadLogException.at(
          unreadable.line,
          column
              + " has "
              + unreadable.count
              + " of "
              + count
              + " values that are no dates"
              + (pattern == null ? "" : " like " + pattern)
              + ", such as "
              + Oddities.quote(unreadable.first)
              + "; set the property dateFormat to their pattern, or "
              + role.property
              + " to another column or to none");
    } else if (isAmbiguous()) {
      throw BadLogException.at(
          eitherWay.line,
          "in "
              + column
              + ", "
              + Oddities.quote(eitherWay.first)
              + " can have the day or the month first, and no other value tells; set the property"
              + " dateFormat, such as to "
              + patternOf(eitherWay.first, "d", "M")
              + " or "
              + patternOf(eitherWay.first, "M", "d"));
    }
    String cause = column + " has a value that is no date, and is null";
    unreadable.report(cause, oddities);
    nullWords.report(cause, oddities);
    (isDayFirst() ? onlyMonthFirst : onlyDayFirst).report(cause, oddities);
  }

  private static String patternOf(String date, String first, String second) {
    boolean hasMarker = date.toUpperCase(Locale.ROOT).endsWith("M");
    return "'"
        + date.replaceFirst("(?i)[AP]M$", "a")
            .replaceFirst("^\\d+(.)\\d+", first + "$1" + second)
            .replaceFirst("\\d{4}|\\d\\d", date.matches("\\d+.\\d+.\\d{4}.*") ? "yyyy" : "yy")
            .replaceFirst("\\d+:\\d+", hasMarker ? "h:mm" : "H:mm")
            .replaceFirst(":\\d\\d", ":ss")
            .replaceFirst("\\.\\d{3}", ".SSS")
        + "'";
  }
}
