package io.pql.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Small logs as text. */
final class Xes {
  private Xes() {}

  static String log(String... content) {
    return "<log xes.version=\"1.0\">\n" + String.join("\n", content) + "\n</log>\n";
  }

  static String trace(String name, String... content) {
    return "<trace>"
        + attribute("string", "concept:name", name)
        + String.join("", content)
        + "</trace>";
  }

  static String event(String name, String... attributes) {
    return "<event>"
        + attribute("string", "concept:name", name)
        + String.join("", attributes)
        + "</event>";
  }

  /** Nothing, for a null value. The value is not escaped. */
  static String attribute(String type, String key, Object value) {
    return value == null ? "" : "<" + type + " key=\"" + key + "\" value=\"" + value + "\"/>";
  }

  /** Writes a log of many traces without holding it. */
  static Path write(Path file, int traces, IntFunction<String> trace) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("<log>\n");
      for (int i = 0; i < traces; i++) {
        out.write(trace.apply(i) + "\n");
      }
      out.write("</log>\n");
    }
    return file;
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  /** A zip file of names and contents in turn. Names that end in .xes are stored uncompressed. */
  static byte[] zip(String... entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < entries.length; i += 2) {
        byte[] content = entries[i + 1].getBytes(UTF_8);
        ZipEntry entry = new ZipEntry(entries[i]);
        if (entries[i].endsWith(".xes")) {
          CRC32 crc = new CRC32();
          crc.update(content);
          entry.setMethod(ZipEntry.STORED);
          entry.setSize(content.length);
          entry.setCrc(crc.getValue());
        }
        zip.putNextEntry(entry);
        zip.write(entries[i].endsWith(".gz") ? gzip(content) : content);
      }
    }
    return bytes.toByteArray();
  }

  /** The XML of a file's only log, uncompressed. */
  static byte[] xml(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    if (bytes[0] == 'P') {
      try (ZipFile zip = new ZipFile(file.toFile())) {
        return zip.getInputStream(
                zip.stream()
                    .filter(entry -> !entry.getName().contains("._"))
                    .findFirst()
                    .orElseThrow())
            .readAllBytes();
      }
    }
    return bytes[0] == 0x1F
        ? new GZIPInputStream(new ByteArrayInputStream(bytes)).readAllBytes()
        : bytes;
  }
}
