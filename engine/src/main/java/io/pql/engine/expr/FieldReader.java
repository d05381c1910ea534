package io.pql.engine.expr;

import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Layout;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads an attribute from whichever logs the rows are in. */
public final class FieldReader implements Evaluator {
  /** If one row in so many is wanted, reading them all is quicker than finding each. */
  private static final int DENSE = 4;

  private static final int LEAST_GATHERED = 64;

  private final Field field;
  private final Variable variable;
  private final Dictionaries dictionaries;
  private final int[] firstRows;
  private final boolean hidesCollections;

  // The log that was read last.
  private int log;
  private int firstRow;
  private int endRow;
  private @Nullable Layout layout;
  private long base;

  public FieldReader(Dataset data, Term.Read read) {
    this.field = read.field();
    this.variable = read.variable();
    this.dictionaries = data.dictionaries();
    this.firstRows = data.firstRows(field.scope());
    this.hidesCollections = !read.selected() && (field.kinds() & Kinds.COLLECTIONS) != 0;
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    read(frame.rowsFor(field, variable), out);
  }

  public void read(Rows rows, Vector out) {
    int at = !rows.isConsecutive() && gather(rows, out) ? rows.size() : 0;
    while (at < rows.size()) {
      int row = rows.get(at);
      if (row == Rows.MISSING) {
        out.kinds[at++] = Kinds.UNKNOWN;
        continue;
      }
      if (row < firstRow || row >= endRow) {
        enterLogOf(row);
      }
      int count = rows.isConsecutive() ? Math.min(rows.size() - at, endRow - row) : 1;
      if (layout == null) {
        Arrays.fill(out.kinds, at, at + count, Kinds.NULL);
      } else if (count == 1) {
        layout.read(row - firstRow, out, at, base);
      } else {
        layout.readRange(row - firstRow, count, out, at, base);
      }
      at += count;
    }
    for (int i = 0; hidesCollections && i < rows.size(); i++) {
      out.kinds[i] = Kinds.isCollection(out.kinds[i]) ? Kinds.NULL : out.kinds[i];
    }
  }

  /** Reads rows of one log that lie close together by reading all between them; or is false. */
  private boolean gather(Rows rows, Vector out) {
    if (rows.size() < LEAST_GATHERED) {
      return false;
    }
    int least = Integer.MAX_VALUE;
    int greatest = 0;
    for (int i = 0; i < rows.size(); i++) {
      least = Math.min(least, rows.get(i));
      greatest = Math.max(greatest, rows.get(i));
    }
    int span = greatest + 1 - least;
    if (layout == null || least < firstRow || greatest >= endRow || span > DENSE * rows.size()) {
      return false;
    }
    // Not kept, because a result can have thousands of columns.
    Vector all = new Vector(span, dictionaries);
    layout.readRange(least - firstRow, span, all, 0, base);
    for (int i = 0; i < rows.size(); i++) {
      out.set(i, all.kinds[rows.get(i) - least], all.bits[rows.get(i) - least]);
    }
    return true;
  }

  /** Reads one row into the first place of {@code out}, whatever its kind. */
  public void read(int row, Vector out) {
    if (row < firstRow || row >= endRow) {
      enterLogOf(row);
    }
    if (layout == null) {
      out.setNull(0);
    } else {
      layout.read(row - firstRow, out, 0, base);
    }
  }

  private void enterLogOf(int row) {
    log = Dataset.owner(firstRows, row, log);
    firstRow = firstRows[log];
    endRow = firstRows[log + 1];
    Column column = field.column(log);
    layout = column == null ? null : column.layout();
    base = column == null ? 0 : dictionaries.baseOf(column.dictionary());
  }
}
