package io.pql.engine.edit;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.catalog.Source;
import io.pql.engine.catalog.SourceFile;
import io.pql.engine.format.Formats;
import io.pql.engine.format.GzipHeader;
import io.pql.engine.format.LogFiles;
import io.pql.engine.format.spi.LogRewriter;
import io.pql.engine.journal.Commit;
import io.pql.engine.journal.Disk;
import io.pql.engine.journal.Links;
import io.pql.engine.store.Removals;
import java.io.BufferedOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** Rewrites or removes one file, a zip file included. */
final class FileChange implements Commit.Change {
  private final FileEdit edit;
  private final Path file;
  private final Path target;
  private final Formats formats;
  private final Cancellation cancellation;
  private final boolean zip;
  private final boolean removed;

  FileChange(FileEdit edit, Source source, Cancellation cancellation) throws IOException {
    if (!SourceFile.isSpelled(edit.file().path())
        || !SourceFile.isSpelled(Links.follow(edit.file().path()))) {
      throw new IOException(
          "the name of "
              + edit.file().name()
              + " is not valid in Java's locale; rename the file, or set a UTF-8 locale");
    }
    this.edit = edit;
    this.formats = source.formats();
    this.file = source.directory().resolve(edit.file().name());
    this.cancellation = cancellation;
    checkUnchanged();
    if (!Files.isWritable(file)) {
      throw new EngineException(
          EngineException.Kind.READ_ONLY, name() + " is write-protected; nothing was deleted");
    }
    this.zip = LogFiles.isZip(file);
    this.removed = edit.logs().isEmpty() && !(zip && holdsOtherFiles());
    // A link is removed itself, but rewritten through.
    this.target = removed ? file : Links.follow(file);
    if (edit.logs().isEmpty() && !removed && !LogFiles.isArchiveName(name())) {
      throw new IOException(
          name()
              + " holds other files, which would then be taken for a log; rename it to end in"
              + " .zip");
    }
  }

  /** A zip file outlives its last log if the user keeps anything else in it. */
  private boolean holdsOtherFiles() throws IOException {
    try (ZipFile archive = new ZipFile(file.toFile(), LogFiles.zipCharset(file))) {
      return archive.stream()
          .map(ZipEntry::getName)
          .anyMatch(
              name ->
                  !name.endsWith("/")
                      && !LogFiles.isMacLitter(name)
                      && !edit.loaded().logs().containsKey(name));
    }
  }

  /** The directories that the change for an edit may write to, told without reading the file. */
  static List<Path> folders(FileEdit edit, Path directory) {
    if (!SourceFile.isSpelled(edit.file().path())) {
      return List.of();
    }
    Path file = directory.resolve(edit.file().name());
    Path own = requireNonNull(file.getParent());
    Path real = requireNonNull(Links.follow(file).getParent());
    if (!edit.logs().isEmpty()) {
      return List.of(real);
    }
    boolean mayOutliveItsLogs = !edit.loaded().logs().containsKey("");
    return mayOutliveItsLogs && Files.isWritable(real) ? List.of(own, real) : List.of(own);
  }

  @Override
  public Path target() {
    return target;
  }

  String name() {
    return edit.file().name();
  }

  @Override
  public void checkUnchanged() throws IOException {
    if (!edit.loaded().isUnchanged(file, cancellation)) {
      throw new EngineException(
          EngineException.Kind.CONFLICT,
          name() + " changed after it was read; nothing was deleted. Run the delete again");
    }
  }

  @Override
  public Disk.@Nullable Content content() {
    if (removed) {
      return null;
    }
    return zip
        ? this::writeZip
        : out -> {
          try (InputStream stored = Files.newInputStream(file)) {
            rewrite("", stored, out);
          }
        };
  }

  /** Writes one log without its removed parts, gzipped as the {@code stored} bytes are. */
  private void rewrite(String entry, InputStream stored, OutputStream out) throws IOException {
    OutputStream packed =
        new FilterOutputStream(out) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
          }

          @Override
          public void close() {}
        };
    LogFiles.Unwrapped original = LogFiles.unwrap(stored);
    original.document().close();
    for (GzipHeader layer : original.gzipLayers()) {
      packed = layer.compress(packed);
    }
    try (OutputStream buffered = new BufferedOutputStream(packed, 1 << 16)) {
      rewriterOf(entry)
          .rewrite(
              () -> LogFiles.open(file, entry, bytes -> {}),
              requireNonNull(edit.logs().get(entry)),
              buffered,
              cancellation);
    }
  }

  private LogRewriter rewriterOf(String entry) {
    return rewriterOf(edit.file().nameOf(entry), formats);
  }

  /** Fails for a log whose format cannot be deleted from. */
  static LogRewriter rewriterOf(String name, Formats formats) {
    LogRewriter rewriter = formats.of(name).rewriter();
    if (rewriter == null) {
      throw new EngineException(
          EngineException.Kind.READ_ONLY,
          name
              + " is "
              + formats.of(name).name()
              + ", which cannot be deleted from; nothing was deleted. Export what is to stay as XES"
              + " instead, with a where that keeps it");
    }
    return rewriter;
  }

  private void writeZip(OutputStream out) throws IOException {
    Charset charset = LogFiles.zipCharset(file);
    try (ZipFile archive = new ZipFile(file.toFile(), charset);
        ZipOutputStream copy = new ZipOutputStream(out, charset)) {
      copy.setComment(archive.getComment());
      for (ZipEntry entry : Collections.list(archive.entries())) {
        if (edit.loaded().logs().containsKey(entry.getName())
            && !edit.logs().containsKey(entry.getName())) {
          continue;
        }
        copy.putNextEntry(headerOf(archive, entry));
        writeEntry(archive, entry, copy);
        copy.closeEntry();
      }
    } catch (IllegalArgumentException e) {
      throw new IOException("the names of its entries cannot be written back; unpack it", e);
    }
  }

  private ZipEntry headerOf(ZipFile archive, ZipEntry entry) throws IOException {
    ZipEntry header = new ZipEntry(entry);
    header.setCompressedSize(-1);
    if (entry.getMethod() == ZipEntry.STORED) {
      // An entry that is not compressed states its size and checksum before its data.
      long[] size = {0};
      CRC32 crc = new CRC32();
      writeEntry(
          archive,
          entry,
          new OutputStream() {
            @Override
            public void write(int b) {
              write(new byte[] {(byte) b}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
              crc.update(bytes, offset, length);
              size[0] += length;
            }
          });
      header.setSize(size[0]);
      header.setCrc(crc.getValue());
    }
    return header;
  }

  private void writeEntry(ZipFile archive, ZipEntry entry, OutputStream out) throws IOException {
    Removals removals = edit.logs().get(entry.getName());
    cancellation.check();
    try (InputStream stored = LogFiles.checked(archive, entry)) {
      if (removals == null || removals.isEmpty()) {
        stored.transferTo(out);
      } else {
        rewrite(entry.getName(), stored, out);
      }
    }
  }

  @Override
  public void verify(Path written) throws IOException {
    for (Map.Entry<String, Removals> log : edit.logs().entrySet()) {
      if (!log.getValue().isEmpty()) {
        rewriterOf(log.getKey())
            .verify(
                () -> LogFiles.open(written, log.getKey(), bytes -> {}),
                log.getValue(),
                cancellation);
      }
    }
  }
}
