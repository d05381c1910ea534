package io.pql.engine.session;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.format.LogFiles;
import io.pql.engine.format.spi.LogFormat;
import io.pql.engine.journal.WholeFile;
import io.pql.engine.result.LogResult;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogSink;
import io.pql.engine.store.StoredAttributes;
import io.pql.engine.value.Attribute;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes the logs of a result in a format, to a stream or to files. */
public final class LogWriter {
  /** How many components have been written. */
  public static final class Counts {
    private final long[] counts = new long[Scope.COUNT];

    public long of(Scope scope) {
      return counts[scope.depth()];
    }
  }

  private final Counts counts;
  private final LogResult result;
  private final LogFormat format;
  private final ZoneId zone;

  /** The format must be one that is written. */
  public LogWriter(LogResult result, LogFormat format, ZoneId zone, Counts counts) {
    this.zone = zone;
    this.counts = counts;
    this.result = result;
    this.format = format;
  }

  /** Writes the only log, and leaves the stream open. */
  public void writeTo(OutputStream out) throws IOException {
    checkOneLog(result.logNames().size());
    writeNext(result.export(), out);
  }

  private void checkOneLog(int count) {
    if (count != 1) {
      throw new EngineException(
          EngineException.Kind.BAD_ARGUMENT,
          "an "
              + format.name()
              + " document holds one log, and the result has "
              + (count == 0
                  ? "none"
                  : count + "; write them to a directory or a .zip file, or add limit l:1"));
    }
  }

  /**
   * Writes a file for each log into a directory, an entry for each into a zip file, or the only log
   * to any other name, and returns the files.
   *
   * @param check throws for a file that must not be written; all are checked before the first is
   */
  public List<Path> writeTo(Path target, Consumer<Path> check) throws IOException {
    UniqueNames unique = new UniqueNames();
    List<String> names =
        result.logNames().stream()
            .map(
                name ->
                    unique.unique(name.replaceAll("[\\\\/:\\p{Cntrl}]", "_"))
                        + format.suffixes().get(0))
            .toList();
    boolean toDirectory = Files.isDirectory(target);
    List<Path> files = toDirectory ? names.stream().map(target::resolve).toList() : List.of(target);
    String ending = toDirectory ? "" : target.toString().toLowerCase(Locale.ROOT);
    if (!toDirectory && !LogFiles.isArchiveName(ending)) {
      checkOneLog(names.size());
    }
    files.forEach(check);
    LogResult.Logs logs = result.export();
    for (Path file : files) {
      WholeFile.write(
          file,
          out -> {
            if (LogFiles.isArchiveName(ending)) {
              writeZip(logs, names, out);
              return;
            }
            try (OutputStream document =
                ending.endsWith(".gz") || ending.endsWith(".xez")
                    ? new GZIPOutputStream(out)
                    : out) {
              writeNext(logs, document);
            }
          });
    }
    return files;
  }

  private void writeZip(LogResult.Logs logs, List<String> names, OutputStream out)
      throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      for (String name : names) {
        zip.putNextEntry(new ZipEntry(name));
        writeNext(logs, zip);
      }
    }
  }

  private void writeNext(LogResult.Logs logs, OutputStream out) throws IOException {
    logs.writeNext(new Counting(requireNonNull(format.writer(out, zone)), counts.counts));
  }

  private record Counting(LogSink sink, long[] counts) implements LogSink {
    @Override
    public void startLog(LogHeader header, List<Attribute> attributes) throws IOException {
      counts[Scope.LOG.depth()]++;
      sink.startLog(header, attributes);
    }

    @Override
    public void startTrace(List<Attribute> attributes) throws IOException {
      counts[Scope.TRACE.depth()]++;
      sink.startTrace(attributes);
    }

    @Override
    public void startTrace(StoredAttributes traces, int row) throws IOException {
      counts[Scope.TRACE.depth()]++;
      sink.startTrace(traces, row);
    }

    @Override
    public void event(List<Attribute> attributes) throws IOException {
      counts[Scope.EVENT.depth()]++;
      sink.event(attributes);
    }

    @Override
    public void event(StoredAttributes events, int row) throws IOException {
      counts[Scope.EVENT.depth()]++;
      sink.event(events, row);
    }

    @Override
    public void endTrace() throws IOException {
      sink.endTrace();
    }

    @Override
    public void endLog() throws IOException {
      sink.endLog();
    }
  }
}
