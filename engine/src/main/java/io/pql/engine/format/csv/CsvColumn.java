package io.pql.engine.format.csv;

import io.pql.engine.Oddities;
import io.pql.engine.store.BadLogException;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ScalarParser;

/** One column: first it sees all its cells and so finds its type, then it converts them. */
final class CsvColumn {
  // The spellings that a column's cells have, as bits.
  private static final int WHOLE = 1;
  private static final int POINT = 2;
  private static final int COMMA = 4;
  private static final int NOT_FINITE = 8;
  private static final int TRUTH = 16;
  private static final int OTHER = 32;

  /** A whole number that a float would round. */
  private static final int LONG = 64;

  /** Digits that a number would not keep: 007, +48123, or twenty of them. */
  private static final int CODE = 128;

  private static final int EXACT_DIGITS = 15;

  private final boolean isTime;
  private final boolean hasDecimalCommas;
  private final CellDates dates;
  private final DateEvidence evidence;
  private final ScalarParser parser = new ScalarParser();
  private int spellings;
  private boolean mayBeDates = true;
  private boolean isDayFirst;
  private byte kind = Kinds.STRING;
  private long bits;

  CsvColumn(boolean isTime, char separator, CsvOptions options) {
    this.isTime = isTime;
    hasDecimalCommas = separator != ',';
    dates = new CellDates(options.dateFormat());
    evidence = new DateEvidence(dates);
  }

  /** Looks at a cell that is not empty. */
  void see(byte[] text, int start, int end, long line) {
    if ((spellings & OTHER) != 0 && !mayBeDates && !isTime) {
      return;
    }
    int from = skipBlanks(text, start);
    int to = dropBlanks(text, end);
    int spelling = (spellings & OTHER) != 0 && isTime ? OTHER : spellingOf(text, from, to);
    spellings |= spelling;
    if (isTime) {
      evidence.add(text, from, to, line);
    } else if (mayBeDates) {
      mayBeDates = spelling == OTHER && evidence.add(text, from, to, line);
    }
  }

  private static int skipBlanks(byte[] text, int from) {
    int at = from;
    while (text[at] == ' ') {
      at++;
    }
    return at;
  }

  private static int dropBlanks(byte[] text, int to) {
    int at = to;
    while (text[at - 1] == ' ') {
      at--;
    }
    return at;
  }

  private int spellingOf(byte[] text, int from, int to) {
    int digits = text[from] == '-' || text[from] == '+' ? from + 1 : from;
    int point = CellDates.digitsEnd(text, digits, to);
    boolean hasLeadingZero = point - digits > 1 && text[digits] == '0';
    if (point == to && point > digits) {
      if (hasLeadingZero || text[from] == '+') {
        return CODE;
      }
      return to - digits <= EXACT_DIGITS
          ? WHOLE
          : parser.parse(Kinds.INT, text, from, to) == Kinds.INT ? LONG : CODE;
    } else if (point == to || hasLeadingZero) {
      return OTHER;
    } else if (text[point] == '.' || (text[point] == ',' && hasDecimalCommas)) {
      int end = CellDates.digitsEnd(text, point + 1, to);
      return end > point + 1 && (end == to || isExponent(text, end, to))
          ? (text[point] == '.' ? POINT : COMMA)
          : OTHER;
    } else if (point > digits) {
      // 12E3 is more often a code than a number.
      return isExponent(text, point, to) && (text[point] == 'e' || text[point + 1] < '0')
          ? POINT
          : OTHER;
    }
    return wordOf(text, from, to);
  }

  private static boolean isExponent(byte[] text, int from, int to) {
    int digits =
        from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
    return (text[from] | ' ') == 'e'
        && digits < to
        && to - digits <= 3
        && CellDates.digitsEnd(text, digits, to) == to;
  }

  private int wordOf(byte[] text, int from, int to) {
    // The lengths rule out t, f, yes and no, which the parser takes too.
    if (to - from >= "true".length()
        && parser.parse(Kinds.BOOLEAN, text, from, to) == Kinds.BOOLEAN) {
      return TRUTH;
    }
    return to - from <= "-Infinity".length()
            && parser.parse(Kinds.FLOAT, text, from, to) != ScalarParser.INVALID
        ? NOT_FINITE
        : OTHER;
  }

  private boolean hasOnly(int allowed) {
    return spellings != 0 && (spellings & ~allowed) == 0;
  }

  /** Whether its cells are numbers that can put events in order. */
  boolean isNumeric() {
    return hasOnly(WHOLE | LONG | CODE | POINT) || hasOnly(WHOLE | CODE | COMMA);
  }

  /** Settles the type, once all cells are seen. */
  void decide() {
    isDayFirst = evidence.isDayFirst();
    if (hasOnly(WHOLE | LONG)) {
      kind = Kinds.INT;
    } else if (!hasOnly(NOT_FINITE)
        && (hasOnly(WHOLE | POINT | NOT_FINITE) || hasOnly(WHOLE | COMMA | NOT_FINITE))) {
      kind = Kinds.FLOAT;
    } else if (hasOnly(TRUTH)) {
      kind = Kinds.BOOLEAN;
    } else if (spellings != 0 && mayBeDates && !isTime && evidence.isCertain()) {
      kind = Kinds.DATE;
    }
  }

  /** Settles that it holds times or, unless it is numeric, fails. */
  void decideAsTime(String header, Role role, CsvOptions options, Oddities oddities)
      throws BadLogException {
    decide();
    // Only a pattern makes dates of 20240131.
    if (!isNumeric() || (options.dateFormat() != null && evidence.isCertain())) {
      evidence.checkAsTime(header, role, options, oddities);
      kind = Kinds.DATE;
    }
  }

  byte kind() {
    return kind;
  }

  /** The bits of the cell that was converted last. */
  long bits() {
    return bits;
  }

  /**
   * Converts a cell that is not empty to a kind other than text, and tells whether it has a value.
   */
  boolean convert(byte to, byte[] text, int start, int end) {
    if (to == Kinds.DATE) {
      bits = dates.read(text, skipBlanks(text, start), dropBlanks(text, end), isDayFirst);
      return bits != CellDates.NONE;
    }
    for (int at = start; (spellings & COMMA) != 0 && at < end; at++) {
      text[at] = text[at] == ',' ? (byte) '.' : text[at];
    }
    boolean hasValue = parser.parse(to, text, start, end) == to;
    bits = parser.bits();
    return hasValue;
  }

  /** A number that orders rows as this column's cell does; the greatest if the cell is null. */
  long rank(Row row, int cell) {
    byte as = kind == Kinds.DATE || kind == Kinds.INT ? kind : Kinds.FLOAT;
    if (row.isEmpty(cell) || !convert(as, row.bytes(), row.from(cell), row.to(cell))) {
      return Long.MAX_VALUE;
    }
    return as == Kinds.FLOAT && bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
