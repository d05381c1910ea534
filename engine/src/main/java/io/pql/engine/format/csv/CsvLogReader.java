package io.pql.engine.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.format.spi.Document;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.LogHandler;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogLimits;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one file. A column's type is known only at the end, and so is the last row of a case. */
final class CsvLogReader {
  private final Header header;
  private final Map<Role, Integer> roles;
  private final List<CsvColumn> columns = new ArrayList<>();
  private final CsvOptions options;
  private final Oddities oddities;

  private CsvLogReader(Header header, CsvOptions options, Oddities oddities)
      throws BadLogException {
    this.header = header;
    this.options = options;
    this.oddities = oddities;
    roles = header.roles(options);
    if (header.names().size() > LogLimits.MAX_KEYS) {
      throw BadLogException.heapLimit(
          header.line(), "there are too many columns", LogLimits.MAX_KEYS);
    }
    for (int cell = 0; cell < header.names().size(); cell++) {
      columns.add(new CsvColumn(timeRole(cell) != null, header.separator(), options));
    }
  }

  static LogHeader read(
      Document document,
      CsvOptions options,
      LogHandler handler,
      Oddities oddities,
      Cancellation cancellation)
      throws IOException {
    try (InputStream in = document.open();
        CsvText text = CsvText.of(document, in, options.encoding(), cancellation);
        CaseSpool spool = new CaseSpool(document.scratchDirectory())) {
      Header header = Header.find(text.head(), options, oddities);
      CsvLogReader reader = new CsvLogReader(header, options, oddities);
      RowReader rows = new RowReader(text, header);
      reader.spool(rows, spool);
      Mapping mapping = reader.decide();
      byte[] name = document.logName().getBytes(UTF_8);
      LogHandler.KeyHandler logName = handler.key(Scope.LOG, StandardAttribute.NAME.key());
      logName.text(Kinds.STRING, name, 0, name.length);
      new TraceEmitter(
              spool,
              rows.row(),
              mapping,
              reader.columns,
              reader.cellOf(Role.TIME),
              handler,
              oddities,
              cancellation)
          .emitAll();
      return mapping.describe(header);
    }
  }

  private int cellOf(Role role) {
    return roles.getOrDefault(role, Role.ABSENT);
  }

  private @Nullable Role timeRole(int cell) {
    return cell == cellOf(Role.START) ? Role.START : cell == cellOf(Role.TIME) ? Role.TIME : null;
  }

  private void spool(RowReader rows, CaseSpool spool) throws IOException {
    Row row = rows.row();
    int caseCell = cellOf(Role.CASE);
    int activityCell = cellOf(Role.ACTIVITY);
    rows.next();
    Row names = row.copy();
    while (rows.next()) {
      if (row.hasCellsOf(names)) {
        oddities.add("the header is repeated, and is no event", rows.line(), null);
        continue;
      }
      checkWidth(row, rows.line());
      if (row.isEmpty(caseCell)) {
        oddities.add("a row has no case, and is in a trace without a name", rows.line(), null);
      }
      if (row.isEmpty(activityCell)) {
        oddities.add("a row has no activity", rows.line(), null);
      }
      see(row, rows.line());
      spool.add(row, caseCell);
    }
  }

  private void checkWidth(Row row, long line) throws BadLogException {
    if (row.from(columns.size()) < row.size()) {
      throw BadLogException.at(
          line,
          "this row has "
              + row.width()
              + " cells, and the header "
              + columns.size()
              + "; put quotes around a cell that has the separator in it, or set the property"
              + " separator");
    } else if (row.width() < columns.size() && !header.names().get(row.width()).isEmpty()) {
      oddities.add("a row has fewer cells than the header, and its last are null", line, null);
    }
  }

  private void see(Row row, long line) {
    for (int cell = 0, from = 0; cell < columns.size(); cell++) {
      int to = row.to(cell);
      if (from < to) {
        columns.get(cell).see(row.bytes(), from, to, line);
        // The first is a data frame's index.
        if (cell > 0 && header.names().get(cell).isEmpty()) {
          oddities.add(
              "column " + (cell + 1) + " has no header, and its value is left out",
              line,
              row.text(cell));
        }
      }
      from = to;
    }
  }

  private Mapping decide() throws BadLogException {
    for (int cell = 0; cell < columns.size(); cell++) {
      Role role = timeRole(cell);
      if (role == null) {
        columns.get(cell).decide();
      } else {
        columns.get(cell).decideAsTime(header.names().get(cell), role, options, oddities);
      }
    }
    return Mapping.of(header, roles, columns, oddities);
  }
}
