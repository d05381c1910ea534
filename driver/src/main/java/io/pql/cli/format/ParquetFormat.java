package io.pql.cli.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/**
 * Parquet, a row group at a time. The library gives the format's structures; its own writer would
 * need Hadoop's classes and a third of the jar.
 */
public final class ParquetFormat {
  private static final byte[] MAGIC = "PAR1".getBytes(US_ASCII);
  private static final int GROUP_ROWS = 1 << 17;
  private static final int GROUP_BYTES = 16 << 20;

  private final OutputStream out;
  private final List<ParquetColumn> columns = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();
  private long offset = MAGIC.length;

  private ParquetFormat(OutputStream out) {
    this.out = out;
  }

  /** Returns the number of rows. */
  public static long write(ResultSet rows, OutputStream out) throws SQLException, IOException {
    ParquetFormat file = new ParquetFormat(out);
    for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
      file.columns.add(new ParquetColumn(rows.getMetaData(), i));
    }
    out.write(MAGIC);
    long count = 0;
    int pending = 0;
    while (rows.next()) {
      long bytes = 0;
      for (ParquetColumn column : file.columns) {
        bytes += column.add(rows);
      }
      count++;
      if (++pending == GROUP_ROWS || bytes > GROUP_BYTES) {
        file.writeGroup(pending);
        pending = 0;
      }
    }
    if (pending > 0) {
      file.writeGroup(pending);
    }
    file.writeFooter(count);
    return count;
  }

  private void writeGroup(int rows) throws IOException {
    List<ColumnChunk> chunks = new ArrayList<>();
    long bytes = 0;
    for (ParquetColumn column : columns) {
      ColumnChunk chunk = column.flush(offset, out);
      offset += chunk.getMeta_data().getTotal_compressed_size();
      bytes += chunk.getMeta_data().getTotal_uncompressed_size();
      chunks.add(chunk);
    }
    groups.add(new RowGroup(chunks, bytes, rows));
  }

  private void writeFooter(long rows) throws IOException {
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("result").setNum_children(columns.size()));
    columns.forEach(column -> schema.add(column.schema()));
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(
        new FileMetaData(1, schema, rows, groups).setCreated_by("pql-jdbc"), footer);
    footer.writeTo(out);
    out.write(
        ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(footer.size())
            .array());
    out.write(MAGIC);
    out.flush();
  }
}
