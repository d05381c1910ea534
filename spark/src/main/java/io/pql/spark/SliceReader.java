package io.pql.spark;

import io.pql.engine.Execution;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.store.NamedLog;
import io.pql.engine.store.Split;
import io.pql.engine.tables.TableKind;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Reads one partition on an executor, as batches of columns. */
final class SliceReader implements PartitionReader<ColumnarBatch> {
  private static final int MOST_ROWS = 4096;
  private static final int MOST_CELLS = 1 << 19;

  /** What Spark sends to the executors beside each slice. */
  record Factory(Request request, StructType columns, List<Filter> filters)
      implements PartitionReaderFactory {
    @Override
    public boolean supportColumnarReads(InputPartition partition) {
      return true;
    }

    @Override
    public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
      return new SliceReader((Slice) partition, this);
    }

    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      throw new UnsupportedOperationException("rows come only in batches");
    }
  }

  private final Slice slice;
  private final StructField[] fields;

  /** For each field, its column in the result, or -1 if these logs have no such attribute. */
  private final int[] sources;

  private final long[] offsets;
  private final int batchRows;
  private final OnHeapColumnVector[] vectors;
  private final ColumnarBatch batch;
  private @Nullable Cursor rows;

  private SliceReader(Slice slice, Factory scan) {
    this.slice = slice;
    fields = scan.columns.fields();
    batchRows = Math.max(1, Math.min(MOST_ROWS, MOST_CELLS / (fields.length + 1)));
    vectors = OnHeapColumnVector.allocateColumns(batchRows, fields);
    batch = new ColumnarBatch(vectors);
    Execution execution = scan.request.newExecution();
    List<NamedLog> logs = Slice.standIns(slice.shapes());
    slice.files().forEach(file -> logs.addAll(file.load(scan.request, execution)));
    Split split = slice.splitOf(logs);
    TableKind table = scan.request.table();
    Result result =
        table == null || split == null
            ? scan.request.plan(logs, scan.request.statement(), List.of(), execution)
            : planTable(table, split, logs, scan, execution);
    List<String> labels = result.columns().stream().map(ResultColumn::label).toList();
    sources = Arrays.stream(fields).mapToInt(field -> labels.indexOf(field.name())).toArray();
    offsets =
        Arrays.stream(fields)
            .mapToLong(field -> table == null ? 0 : slice.offsetOf(table, field.name()))
            .toArray();
    rows = split == null ? null : result.open(table == null ? split : Split.WHOLE);
  }

  /** A column that nobody reads costs nothing, so this selects them all. */
  private Result planTable(
      TableKind table, Split split, List<NamedLog> logs, Factory scan, Execution execution) {
    StringBuilder sql =
        new StringBuilder(scan.request.statement())
            .append(" WHERE log_id > ")
            .append(split.firstLog());
    if (slice.parts() > 1) {
      sql.append(" AND trace_id > ")
          .append(split.firstTrace())
          .append(" AND trace_id <= ")
          .append(split.endTrace());
    }
    Conditions conditions = new Conditions(column -> slice.offsetOf(table, column));
    scan.filters.forEach(filter -> sql.append(" AND ").append(conditions.sql(filter)));
    return scan.request.plan(logs, sql.toString(), conditions.parameters(), execution);
  }

  @Override
  public boolean next() {
    TaskContext.get().killTaskIfInterrupted();
    for (OnHeapColumnVector vector : vectors) {
      vector.reset();
    }
    int size = 0;
    while (rows != null && size < batchRows) {
      if (rows.next()) {
        copy(rows, size++);
      } else {
        rows = null;
        slice.files().forEach(LogFile::checkUnchanged);
      }
    }
    batch.setNumRows(size);
    return size > 0;
  }

  private void copy(Cursor row, int at) {
    for (int c = 0; c < fields.length; c++) {
      Object value = sources[c] < 0 ? null : row.value(sources[c]);
      if (value == null) {
        vectors[c].putNull(at);
      } else {
        SparkTypes.put(
            offsets[c] == 0 ? value : (Object) ((Long) value + offsets[c]),
            fields[c],
            vectors[c],
            at);
      }
    }
  }

  @Override
  public ColumnarBatch get() {
    return batch;
  }

  @Override
  public void close() {
    if (rows != null) {
      rows.close();
    }
    batch.close();
  }
}
