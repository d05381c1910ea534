package io.pql.engine.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.store.BadLogException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Gets at the logs inside files, which may be gzipped or zip files. */
public final class LogFiles {
  private static final int MOST_GZIP_LAYERS = 3;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int PEEKED_BYTES = 512;

  /** Below this size, starting a thread costs more than it saves. */
  private static final long READ_AHEAD_BYTES = 1 << 17;

  /** The document of a log, and the gzip layers around it, the outermost first. */
  public record Unwrapped(InputStream document, List<GzipHeader> gzipLayers) {}

  private LogFiles() {}

  public static boolean isArchiveName(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(".zip");
  }

  /** Hidden files, and what a Mac adds. */
  public static boolean isLitter(String path) {
    return rooted(path).replace("/./", "/").contains("/.") || isMacLitter(path);
  }

  /** What a Mac adds to the archives that it makes. */
  public static boolean isMacLitter(String path) {
    String rooted = rooted(path);
    return rooted.contains("/__MACOSX/") || rooted.contains("/._") || rooted.endsWith("/.DS_Store");
  }

  private static String rooted(String path) {
    return "/" + path.replace('\\', '/');
  }

  public static boolean isZip(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = in.readNBytes(3);
      return head.length == 3 && head[0] == 'P' && head[1] == 'K' && head[2] < 8;
    }
  }

  /** Whether a file is gzipped or a zip file. */
  public static boolean isPacked(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return GzipHeader.starts(in.readNBytes(2)) || isZip(file);
    }
  }

  /** The charset of a zip file's entry names: Windows' own archiver does not write UTF-8. */
  public static Charset zipCharset(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile(), UTF_8)) {
      // Decoding the names and the comment is the test.
      Collections.list(zip.entries());
      zip.getComment();
      return UTF_8;
    } catch (ZipException | IllegalArgumentException e) {
      return Charset.forName("IBM437");
    }
  }

  /** The entries of a zip file that are logs, in name order; for any other file, one empty name. */
  public static List<String> entries(Path file, Formats formats) throws IOException {
    if (!isZip(file)) {
      return List.of("");
    }
    List<String> all = new ArrayList<>();
    try (ZipFile zip = new ZipFile(file.toFile(), zipCharset(file))) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (!entry.isDirectory() && !isLitter(entry.getName())) {
          all.add(entry.getName());
        }
      }
    }
    List<String> logs = all.stream().filter(formats::isLog).sorted().toList();
    if (Set.copyOf(logs).size() < logs.size()) {
      throw BadLogException.at(0, "two logs in this zip file have the same name; unpack it");
    }
    if (!logs.isEmpty() || isArchiveName(file.toString())) {
      return logs;
    }
    // The file's own name promises a log, so its only entry is one, whatever that is called.
    if (all.size() != 1) {
      throw BadLogException.at(0, "this is not a log but a zip file, and no log is in it");
    }
    return all;
  }

  /**
   * Opens the document of one of a file's {@link #entries}; {@code progress} hears of the file's
   * bytes.
   */
  public static InputStream open(Path file, String entry, LongConsumer progress)
      throws IOException {
    if (entry.isEmpty()) {
      long size = Files.size(file);
      InputStream raw = Files.newInputStream(file);
      return readAhead(unwrap(reporting(raw, progress, raw)), false, size);
    }
    ZipFile zip = new ZipFile(file.toFile(), zipCharset(file));
    try {
      ZipEntry found = zip.getEntry(entry);
      if (found == null) {
        throw new NoSuchFileException(entry);
      }
      double ratio = (double) found.getCompressedSize() / Math.max(1, found.getSize());
      InputStream in =
          reporting(checked(zip, found), bytes -> progress.accept((long) (bytes * ratio)), zip);
      return readAhead(unwrap(in), true, found.getCompressedSize());
    } catch (IOException | RuntimeException e) {
      zip.close();
      throw e;
    }
  }

  private static InputStream reporting(InputStream source, LongConsumer progress, Closeable owner) {
    return new FilterInputStream(source) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = source.read(target, offset, length);
        progress.accept(Math.max(0, count));
        return count;
      }

      @Override
      public void close() throws IOException {
        owner.close();
      }
    };
  }

  /** The bytes of an entry. ZipFile itself never checks them against their checksum. */
  public static InputStream checked(ZipFile zip, ZipEntry entry) throws IOException {
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = super.read(target, offset, length);
        if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
          throw new ZipException("wrong checksum");
        }
        return count;
      }
    };
  }

  private static InputStream readAhead(Unwrapped content, boolean zipped, long size) {
    return (zipped || !content.gzipLayers().isEmpty()) && size > READ_AHEAD_BYTES
        ? new ReadAheadStream(content.document())
        : content.document();
  }

  /** Takes off gzip layers: a browser sometimes adds one to a file that already has one. */
  public static Unwrapped unwrap(InputStream raw) throws IOException {
    InputStream in = raw;
    List<GzipHeader> layers = new ArrayList<>();
    try {
      while (true) {
        BufferedInputStream peeking =
            new BufferedInputStream(in, PEEKED_BYTES) {
              // GZIPInputStream looks for another member only while bytes are "available".
              @Override
              public int available() {
                return 1;
              }
            };
        if (layers.size() == MOST_GZIP_LAYERS || !GzipHeader.starts(peek(peeking, 2))) {
          return new Unwrapped(peeking, layers);
        }
        layers.add(GzipHeader.of(peek(peeking, GzipHeader.MOST_BYTES)));
        in = new GZIPInputStream(peeking, BUFFER_BYTES);
      }
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static byte[] peek(BufferedInputStream in, int count) throws IOException {
    in.mark(count);
    byte[] head = in.readNBytes(count);
    in.reset();
    // A mark that is still valid would make the stream copy all that it reads.
    in.mark(0);
    return head;
  }
}
