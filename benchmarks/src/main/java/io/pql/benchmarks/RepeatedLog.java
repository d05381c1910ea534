package io.pql.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Writes a log with all its traces many times over, each time under other names. */
final class RepeatedLog {
  private RepeatedLog() {}

  static void write(Path log, int times, Path target) throws IOException {
    String xml;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(log))) {
      xml = new String(in.readAllBytes(), UTF_8);
    }
    List<byte[]> parts =
        Stream.of(
                xml.substring(xml.indexOf("<trace>"), xml.lastIndexOf("</log>"))
                    .replaceAll("(<trace>\\s*<string key=\"concept:name\" value=\")", "$1\0")
                    .split("\0", -1))
            .map(part -> part.getBytes(UTF_8))
            .toList();
    Path draft = target.resolveSibling("draft");
    try (OutputStream out = Files.newOutputStream(draft)) {
      // Gzip members may follow each other, so each copy is packed by itself.
      out.write(member(List.of(xml.substring(0, xml.indexOf("<trace>")).getBytes(UTF_8)), ""));
      for (byte[] copy :
          IntStream.range(0, times)
              .parallel()
              .mapToObj(number -> member(parts, number + "-"))
              .toList()) {
        out.write(copy);
      }
      out.write(member(List.of("</log>\n".getBytes(UTF_8)), ""));
    }
    Files.move(draft, target);
  }

  private static byte[] member(List<byte[]> parts, String between) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out =
        new BufferedOutputStream(
            new GZIPOutputStream(packed, 1 << 16) {
              {
                def.setLevel(Deflater.BEST_SPEED);
              }
            },
            1 << 16)) {
      for (int i = 0; i < parts.size(); i++) {
        out.write((i == 0 ? "" : between).getBytes(UTF_8));
        out.write(parts.get(i));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
