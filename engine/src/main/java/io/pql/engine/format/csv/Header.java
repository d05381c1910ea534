package io.pql.engine.format.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.pql.engine.Oddities;
import io.pql.engine.format.spi.Pointers;
import io.pql.engine.store.BadLogException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The row that names the columns. Finding it also settles the separator: it is the row, split in
 * any way, that has a case and an activity column. So a title is never taken for it.
 *
 * @param names trimmed
 * @param isPadded whether blanks follow the separators, and so are no part of the cells
 */
record Header(char separator, long line, List<String> names, boolean isPadded) {
  private static final String SEPARATORS = ",;\t|";
  private static final int MOST_ROWS_ABOVE = 100;

  /** The likeliest header, which may yet lack a column. */
  static Header find(String head, CsvOptions options, Oddities oddities) throws BadLogException {
    String pointer = Pointers.explain(head);
    if (pointer != null) {
      throw BadLogException.at(1, "this is not a log: " + pointer);
    } else if (head.stripLeading().startsWith("<?xml")) {
      throw BadLogException.at(
          1, "this is not CSV but XML; if it is a XES log, end its name with .xes");
    }
    Header best = null;
    List<Header> aboveBest = List.of();
    for (char separator : separators(head, options).toCharArray()) {
      List<Header> rows = firstRows(head, separator);
      for (int i = 0; i < rows.size(); i++) {
        Header row = rows.get(i);
        List<Header> above = rows.subList(0, i);
        boolean isData = row.hasValue() && above.stream().anyMatch(row::isNoWiderThan);
        if (!isData && (best == null || row.beats(best, options))) {
          best = row;
          aboveBest = above;
        }
      }
    }
    if (best == null) {
      throw BadLogException.at(
          1,
          head.isBlank() ? "the file is empty; it needs at least a header" : "no header was found");
    }
    for (Header row : aboveBest) {
      if (best.isNoWiderThan(row)) {
        oddities.add(
            "a row above the header is left out as a title, although it is as wide",
            row.line,
            String.join(", ", row.names));
      }
    }
    return best;
  }

  private static String separators(String head, CsvOptions options) {
    int at = head.startsWith("\"") ? 1 : 0;
    if (options.separator() != null) {
      return options.separator().toString();
    }
    return head.regionMatches(true, at, "sep=", 0, 4)
            && head.length() > at + 4
            && "\"\r\n".indexOf(head.charAt(at + 4)) < 0
        ? head.substring(at + 4, at + 5)
        : SEPARATORS;
  }

  private static List<Header> firstRows(String head, char separator) {
    List<Header> rows = new ArrayList<>();
    try {
      for (CsvRecord record :
          CsvReader.builder()
              .fieldSeparator(separator)
              .allowExtraFields(true)
              .allowMissingFields(true)
              .allowExtraCharsAfterClosingQuote(true)
              .ofCsvRecord(new StringReader(head))) {
        List<String> cells = record.getFields();
        boolean isPadded =
            cells.size() > 1
                && IntStream.range(1, cells.size())
                    .allMatch(i -> cells.get(i).startsWith(" ") || cells.get(i - 1).endsWith(" "));
        Header row =
            new Header(
                separator,
                record.getStartingLineNumber(),
                cells.stream().map(cell -> isPadded ? unquote(trim(cell)) : trim(cell)).toList(),
                isPadded);
        if (row.filled() > 0) {
          rows.add(row);
        }
        if (rows.size() > MOST_ROWS_ABOVE) {
          break;
        }
      }
    } catch (CsvParseException e) {
      // Another separator may do better, and the reading proper reports what is really wrong.
    }
    return rows;
  }

  private static String trim(String cell) {
    return cell.replace('\u00A0', ' ').replace('\uFEFF', ' ').strip();
  }

  private static String unquote(String cell) {
    return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
        ? cell.substring(1, cell.length() - 1)
        : cell;
  }

  private long filled() {
    return names.stream().filter(name -> !name.isEmpty()).count();
  }

  private boolean isNoWiderThan(Header other) {
    return filled() <= other.filled();
  }

  /** Whether a cell is a number or a date, by the look of it. */
  private boolean hasValue() {
    return names.stream().anyMatch(name -> !name.isEmpty() && Character.isDigit(name.charAt(0)));
  }

  private boolean beats(Header other, CsvOptions options) {
    int order = Integer.compare(requiredColumns(options), other.requiredColumns(options));
    return order > 0 || (order == 0 && !isNoWiderThan(other));
  }

  private int requiredColumns(CsvOptions options) {
    return (Role.CASE.find(names, options, column -> false) == Role.ABSENT ? 0 : 1)
        + (Role.ACTIVITY.find(names, options, column -> false) == Role.ABSENT ? 0 : 1);
  }

  /** The column of each role that has one. */
  Map<Role, Integer> roles(CsvOptions options) throws BadLogException {
    Map<Role, Integer> roles = new EnumMap<>(Role.class);
    // Those that are named come first, so that no other role takes their columns.
    for (boolean named : new boolean[] {true, false}) {
      for (Role role : Role.values()) {
        String given = options.given().get(role.property);
        if (named != (given != null)) {
          continue;
        }
        int column =
            role.find(names, options, taken -> role != Role.RESOURCE && roles.containsValue(taken));
        if (column != Role.ABSENT) {
          roles.put(role, column);
        } else if (role.isRequired() || (given != null && !given.equalsIgnoreCase("none"))) {
          throw missing(role, given);
        }
      }
    }
    if (!options.given().containsKey(Role.TIME.property) && roles.containsKey(Role.START)) {
      roles.putIfAbsent(Role.TIME, roles.get(Role.START));
    }
    return roles;
  }

  private BadLogException missing(Role role, @Nullable String given) {
    String listed =
        names.stream().limit(100).map(Oddities::quote).collect(Collectors.joining(", "));
    return BadLogException.at(
        line,
        (given == null
                ? "no column is known as the "
                    + role.name().toLowerCase(Locale.ROOT)
                    + "; set the property "
                    + role.property
                : "the property "
                    + role.property
                    + " names "
                    + Oddities.quote(given)
                    + ", which is no column; set it")
            + " to one of the header's: "
            + listed
            + (names.size() == 1 ? ". If these are several, set the property separator" : ""));
  }
}
