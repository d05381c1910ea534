package io.pql.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MilliSeconds;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeType;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/** The values of one column in the current row group, which become one gzipped page. */
final class ParquetColumn {
  private static final int DECIMAL_DIGITS = 38;
  private static final int DECIMAL_BYTES = 16;

  /** Leaves a quotient its twenty digits down to a millionth, and twelve before the point. */
  private static final int QUOTIENT_SCALE = 26;

  private final int index;
  private final int jdbcType;
  private final SchemaElement schema;
  private final BitSet present = new BitSet();
  private final BitSet truths = new BitSet();
  private final List<BigDecimal> decimals = new ArrayList<>();
  private ByteBuffer values = littleEndian(64);
  private int rows;
  private int count;
  private boolean isScaleFixed;

  ParquetColumn(ResultSetMetaData columns, int index) throws SQLException {
    this.index = index;
    jdbcType = columns.getColumnType(index);
    schema =
        new SchemaElement(columns.getColumnLabel(index))
            .setRepetition_type(FieldRepetitionType.OPTIONAL);
    switch (jdbcType) {
      case Types.BOOLEAN -> schema.setType(Type.BOOLEAN);
      case Types.SMALLINT, Types.INTEGER -> schema.setType(Type.INT32);
      case Types.BIGINT -> schema.setType(Type.INT64);
      case Types.DOUBLE -> schema.setType(Type.DOUBLE);
      case Types.DATE -> schema.setType(Type.INT32).setConverted_type(ConvertedType.DATE);
      case Types.TIME ->
          schema
              .setType(Type.INT32)
              .setConverted_type(ConvertedType.TIME_MILLIS)
              .setLogicalType(LogicalType.TIME(new TimeType(false, millis())));
      case Types.TIMESTAMP ->
          schema
              .setType(Type.INT64)
              .setConverted_type(ConvertedType.TIMESTAMP_MILLIS)
              .setLogicalType(LogicalType.TIMESTAMP(new TimestampType(true, millis())));
      case Types.DECIMAL ->
          schema
              .setType(Type.FIXED_LEN_BYTE_ARRAY)
              .setType_length(DECIMAL_BYTES)
              .setConverted_type(ConvertedType.DECIMAL)
              .setPrecision(DECIMAL_DIGITS)
              .setScale(Math.min(columns.getScale(index), DECIMAL_DIGITS));
      default -> schema.setType(Type.BYTE_ARRAY).setConverted_type(ConvertedType.UTF8);
    }
  }

  private static org.apache.parquet.format.TimeUnit millis() {
    return org.apache.parquet.format.TimeUnit.MILLIS(new MilliSeconds());
  }

  private static ByteBuffer littleEndian(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }

  SchemaElement schema() {
    return schema;
  }

  /** Takes its cell of the current row, and tells about how many bytes it now holds. */
  int add(ResultSet row) throws SQLException {
    Object value =
        switch (jdbcType) {
          case Types.DATE -> row.getObject(index, LocalDate.class);
          case Types.TIME -> row.getObject(index, LocalTime.class);
          default -> row.getObject(index);
        };
    if (value != null) {
      present.set(rows);
      put(value);
      count++;
    }
    rows++;
    return values.position() + 64 * decimals.size();
  }

  private void put(Object value) {
    if (value instanceof Boolean truth) {
      truths.set(count, truth);
    } else if (value instanceof Integer number) {
      room(Integer.BYTES).putInt(number);
    } else if (value instanceof Long number) {
      room(Long.BYTES).putLong(number);
    } else if (value instanceof Double number) {
      room(Double.BYTES).putDouble(number);
    } else if (value instanceof Timestamp time) {
      room(Long.BYTES).putLong(time.getTime());
    } else if (value instanceof LocalDate date) {
      room(Integer.BYTES).putInt((int) date.toEpochDay());
    } else if (value instanceof LocalTime time) {
      room(Integer.BYTES).putInt(time.get(ChronoField.MILLI_OF_DAY));
    } else if (value instanceof BigDecimal decimal) {
      decimals.add(decimal);
    } else {
      byte[] text = value.toString().getBytes(UTF_8);
      room(Integer.BYTES + text.length).putInt(text.length).put(text);
    }
  }

  private ByteBuffer room(int bytes) {
    if (values.remaining() < bytes) {
      values =
          littleEndian(Math.max(values.position() + bytes, 2 * values.position()))
              .put(values.flip());
    }
    return values;
  }

  /** A value may have more digits than its column declares, so the first group sets the scale. */
  private void putDecimals() throws IOException {
    int scale = decimals.stream().mapToInt(BigDecimal::scale).max().orElse(0);
    int whole =
        decimals.stream()
            .mapToInt(decimal -> decimal.precision() - decimal.scale())
            .max()
            .orElse(0);
    if (!isScaleFixed && scale > schema.getScale()) {
      schema.setScale(
          Math.min(
              DECIMAL_DIGITS, Math.max(scale, Math.min(QUOTIENT_SCALE, DECIMAL_DIGITS - whole))));
    }
    isScaleFixed |= !decimals.isEmpty();
    for (BigDecimal decimal : decimals) {
      BigDecimal scaled = decimal.setScale(schema.getScale(), RoundingMode.DOWN);
      if (scaled.compareTo(decimal) != 0 || scaled.precision() > DECIMAL_DIGITS) {
        throw new IOException(
            "Parquet cannot hold every digit of "
                + decimal.toPlainString()
                + " in the column "
                + schema.getName()
                + "; round it, or cast it to DOUBLE");
      }
      byte[] digits = scaled.unscaledValue().toByteArray();
      for (int i = digits.length; i < DECIMAL_BYTES; i++) {
        room(1).put((byte) (decimal.signum() < 0 ? -1 : 0));
      }
      room(digits.length).put(digits);
    }
    decimals.clear();
  }

  /** Writes the page, which will lie at {@code offset} in the file, and starts the next. */
  ColumnChunk flush(long offset, OutputStream out) throws IOException {
    putDecimals();
    if (jdbcType == Types.BOOLEAN) {
      room(count).put(packed(truths, count));
    }
    byte[] levels = levels();
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    try (OutputStream gzip = new QuickGzip(page)) {
      gzip.write(levels);
      gzip.write(values.array(), values.arrayOffset(), values.position());
    }
    int plainSize = levels.length + values.position();
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, plainSize, page.size())
            .setData_page_header(
                new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        header);
    header.writeTo(out);
    page.writeTo(out);
    ColumnMetaData chunk =
        new ColumnMetaData(
            schema.getType(),
            List.of(Encoding.PLAIN, Encoding.RLE),
            List.of(schema.getName()),
            CompressionCodec.GZIP,
            rows,
            (long) header.size() + plainSize,
            (long) header.size() + page.size(),
            offset);
    present.clear();
    truths.clear();
    values.clear();
    rows = 0;
    count = 0;
    return new ColumnChunk(offset).setMeta_data(chunk);
  }

  /** Which rows have a value: one bit-packed run, after its length. */
  private byte[] levels() {
    byte[] bits = packed(present, rows);
    ByteBuffer run = littleEndian(Integer.BYTES + 5 + bits.length).position(Integer.BYTES);
    for (int rest = (bits.length << 1) | 1; rest != 0; rest >>>= 7) {
      run.put((byte) (rest < 0x80 ? rest : rest | 0x80));
    }
    run.put(bits).putInt(0, run.position() - Integer.BYTES);
    return Arrays.copyOfRange(run.array(), run.arrayOffset(), run.position());
  }

  private static byte[] packed(BitSet bits, int count) {
    return Arrays.copyOf(bits.toByteArray(), (count + 7) / 8);
  }

  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 14);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
