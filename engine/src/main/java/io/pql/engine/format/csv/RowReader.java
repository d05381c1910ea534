package io.pql.engine.format.csv;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.LogLimits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;

/** The rows from the header on, split by FastCSV without a string for each cell. */
final class RowReader extends CsvCallbackHandler<Row> {
  private final CsvText text;
  private final Header header;
  private final Iterator<Row> records;
  private final Row row = new Row();
  private long line;
  private boolean hasNul;
  private boolean isTooLong;

  RowReader(CsvText text, Header header) {
    this.text = text;
    this.header = header;
    text.startAt(header.line());
    records =
        CsvReader.builder()
            .fieldSeparator(header.separator())
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(header.isPadded())
            .maxBufferSize(LogLimits.MAX_VALUE_BYTES / 4)
            .build(this, text)
            .iterator();
  }

  /** The row that {@link #next} has read. */
  Row row() {
    return row;
  }

  /** The line of the file on which it starts. */
  long line() {
    return line;
  }

  /** Moves to the next row that has a filled cell, if there is one. */
  boolean next() throws IOException {
    do {
      fetch();
      if (isTooLong) {
        throw tooLong();
      } else if (hasNul) {
        checkIsEnd();
        return false;
      }
    } while (row.size() == 0);
    return true;
  }

  private void fetch() throws IOException {
    try {
      if (!records.hasNext()) {
        throw neverCloses();
      }
      records.next();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      // FastCSV wraps whatever is thrown below it, cancellations too.
      if (e.getCause() instanceof CsvParseException fault) {
        throw String.valueOf(fault.getMessage()).contains("buffer size")
            ? tooLong()
            : BadLogException.at(
                line,
                "a quote in this row never closes, or text follows the one that closes it; a quote"
                    + " inside a quoted cell must be doubled");
      } else if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private void checkIsEnd() throws IOException {
    if (row.text(row.width() - 1).endsWith(CsvText.END)) {
      throw neverCloses();
    } else if (row.size() > 1 || row.width() > 1 || records.hasNext()) {
      throw text.undecodable();
    }
  }

  private BadLogException neverCloses() {
    return BadLogException.at(line, "a quote in this row never closes");
  }

  private BadLogException tooLong() {
    return BadLogException.heapLimit(
        line,
        "a quote in this row never closes, or the row has too many characters",
        LogLimits.MAX_VALUE_BYTES / 4);
  }

  @Override
  protected void beginRecord(long startingLineNumber) {
    line = header.line() - 1 + startingLineNumber;
    row.clear();
  }

  @Override
  protected void addField(char[] chars, int offset, int length, boolean quoted) {
    int from = offset;
    int to = offset + length;
    while (from < to && (chars[from] == ' ' || chars[from] == '\t')) {
      from++;
    }
    if (header.isPadded() && !quoted) {
      while (from < to && chars[to - 1] == ' ') {
        to--;
      }
    } else if (from < to) {
      from = offset;
    }
    isTooLong |= row.size() + row.width() > LogLimits.MAX_VALUE_BYTES / 4;
    hasNul |= !isTooLong && !row.add(chars, from, to);
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return row.width();
  }

  @Override
  protected void setComment(char[] chars, int offset, int length) {}

  @Override
  protected void setEmpty() {}

  @Override
  protected Row buildRecord() {
    return row;
  }
}
