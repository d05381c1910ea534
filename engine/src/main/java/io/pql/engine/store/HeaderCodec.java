package io.pql.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.value.AttributeCodec;
import io.pql.grammar.Scope;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A log's declarations as bytes. */
final class HeaderCodec {
  private HeaderCodec() {}

  static void write(LogHeader header, DataOutput out) throws IOException {
    writeOptional(header.version(), out);
    writeOptional(header.features(), out);
    out.writeInt(header.extensions().size());
    for (LogHeader.Extension extension : header.extensions()) {
      writeText(extension.name(), out);
      writeText(extension.prefix(), out);
      writeText(extension.uri(), out);
    }
    out.writeInt(header.globals().size());
    for (LogHeader.Global global : header.globals()) {
      out.writeByte(global.scope().depth());
      writeBytes(AttributeCodec.encode(global.attribute()), out);
    }
    out.writeInt(header.classifiers().size());
    for (LogHeader.Classifier classifier : header.classifiers()) {
      out.writeByte(classifier.scope().depth());
      writeText(classifier.name(), out);
      writeText(classifier.keys(), out);
    }
    out.writeInt(header.origins().size());
    for (LogHeader.Origin origin : header.origins()) {
      writeText(origin.column(), out);
      writeText(origin.attribute(), out);
      writeText(origin.type(), out);
    }
  }

  static LogHeader read(DataInput in) throws IOException {
    String version = in.readBoolean() ? readText(in) : null;
    String features = in.readBoolean() ? readText(in) : null;
    List<LogHeader.Extension> extensions = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      extensions.add(new LogHeader.Extension(readText(in), readText(in), readText(in)));
    }
    List<LogHeader.Global> globals = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      globals.add(
          new LogHeader.Global(
              Scope.values()[in.readByte()],
              AttributeCodec.decode(ByteBuffer.wrap(readBytes(in)))));
    }
    List<LogHeader.Classifier> classifiers = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      classifiers.add(
          new LogHeader.Classifier(Scope.values()[in.readByte()], readText(in), readText(in)));
    }
    List<LogHeader.Origin> origins = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      origins.add(new LogHeader.Origin(readText(in), readText(in), readText(in)));
    }
    return new LogHeader(
        version,
        features,
        List.copyOf(extensions),
        List.copyOf(globals),
        List.copyOf(classifiers),
        List.copyOf(origins));
  }

  private static void writeOptional(@Nullable String text, DataOutput out) throws IOException {
    out.writeBoolean(text != null);
    if (text != null) {
      writeText(text, out);
    }
  }

  /** Not {@code writeUTF}, which stops at 64 KB. */
  static void writeText(String text, DataOutput out) throws IOException {
    writeBytes(text.getBytes(UTF_8), out);
  }

  static String readText(DataInput in) throws IOException {
    return new String(readBytes(in), UTF_8);
  }

  private static void writeBytes(byte[] bytes, DataOutput out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }
}
