package io.pql.engine.store;

import io.pql.grammar.Scope;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * What planning needs to know of a log: its declarations, keys and types. A machine that has the
 * shapes of all logs of a source gives a statement the same columns as one that has the logs.
 */
public final class LogShape {
  private LogShape() {}

  /** Logs of the same shape give equal bytes. They are not meant to be stored. */
  public static byte[] of(Log log) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    HeaderCodec.write(log.header(), out);
    for (Scope scope : Scope.values()) {
      out.writeInt(log.table(scope).columns().size());
      for (Map.Entry<String, Column> column : log.table(scope).columns().entrySet()) {
        HeaderCodec.writeText(column.getKey(), out);
        out.writeInt(column.getValue().kinds());
      }
    }
    for (Scope scope : Scope.values()) {
      for (StandardAttribute attribute : StandardAttribute.values()) {
        StandardColumn standard = attribute.existsAt(scope) ? log.standard(scope, attribute) : null;
        out.writeBoolean(standard != null && !standard.warnings().isEmpty());
      }
    }
    return bytes.toByteArray();
  }

  /** A log of that shape, without traces or values. */
  public static Log asLog(byte[] shape) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(shape));
    LogHeader header = HeaderCodec.read(in);
    LogBuilder builder = new LogBuilder(new BlockStore.OnHeap());
    for (Scope scope : Scope.values()) {
      for (int left = in.readInt(); left > 0; left--) {
        LogHandler.KeyHandler key = builder.key(scope, HeaderCodec.readText(in));
        for (int kinds = in.readInt(); kinds != 0; kinds &= kinds - 1) {
          key.missing((byte) Integer.numberOfTrailingZeros(kinds));
        }
      }
    }
    Log log = builder.build(header, List.of());
    for (Scope scope : Scope.values()) {
      for (StandardAttribute attribute : StandardAttribute.values()) {
        if (in.readBoolean()) {
          log.markUnconvertible(scope, attribute);
        }
      }
    }
    return log;
  }
}
