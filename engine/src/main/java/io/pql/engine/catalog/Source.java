package io.pql.engine.catalog;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.format.Formats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A directory of logs, or one file, as one connection sees it. */
public final class Source {
  private static final int LEAST_ATTEMPTS = 3;
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** How a source finds and keeps its logs. */
  public record Options(
      boolean recursive, boolean skipBadFiles, @Nullable DiskCache cache, Formats formats) {}

  private final Path directory;
  private final @Nullable String onlyFile;
  private final Options options;
  private final LoadProgress progress = new LoadProgress();
  private final FileLoader loader;

  /** Keeps the logs that this connection has used from being released between statements. */
  private final Map<String, LoadedFile> inUse = new ConcurrentHashMap<>();

  private volatile boolean readOnly;

  /** Checks that the path exists, and reads nothing. */
  public Source(Path path, Options options) throws IOException {
    Path real = path.toRealPath();
    if (Files.isDirectory(real)) {
      directory = real;
      onlyFile = null;
    } else {
      directory = requireNonNull(path.toAbsolutePath().getParent()).toRealPath();
      onlyFile = path.getFileName().toString();
    }
    this.options = options;
    this.loader = new FileLoader(options.cache(), options.formats(), progress);
  }

  /** The real path of the directory, or of the one that holds the only file. */
  public Path directory() {
    return directory;
  }

  @Nullable String onlyFile() {
    return onlyFile;
  }

  Options options() {
    return options;
  }

  public Formats formats() {
    return options.formats();
  }

  FileLoader loader() {
    return loader;
  }

  Map<String, LoadedFile> inUse() {
    return inUse;
  }

  public LoadProgress progress() {
    return progress;
  }

  /** A read-only source does not even clear up after a crash; it reads around it. */
  public void setReadOnly(boolean readOnly) {
    this.readOnly = readOnly;
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  /** Whether {@code file} is one of this source's logs, under any name. */
  public boolean holds(Path file, Execution execution) {
    return Files.exists(file)
        && read(Map.of(), execution, Snapshot::locations).stream()
            .anyMatch(log -> isSameFile(log.file().path(), file));
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      return false;
    }
  }

  /** Drops all that is kept of some files, in memory and in caches. */
  public static void forget(Collection<Path> files) {
    FileLoader.forget(files);
  }

  /** Lets go of the logs of one file. */
  public void release(String name) {
    inUse.remove(name);
  }

  /** Lets go of all logs. */
  public void release() {
    inUse.clear();
    loader.release();
  }

  /**
   * Runs {@code work} on the files as they are now, and again if one changes before it is loaded.
   *
   * @param edited files that a transaction has changed, which stand in for those on disk
   */
  public <T> T read(
      Map<String, OpenFile> edited, Execution execution, Function<? super Snapshot, T> work) {
    long start = System.nanoTime();
    for (int attempt = 1; ; attempt++) {
      try {
        return work.apply(new Snapshot(this, Listing.of(this, execution), edited, execution));
      } catch (FileChangedException e) {
        if (attempt >= LEAST_ATTEMPTS && System.nanoTime() - start > PATIENCE_NANOS) {
          throw new EngineException(
              EngineException.Kind.BAD_LOG,
              e.getMessage() + " keeps changing while it is read; try again when it is complete");
        }
        execution.cancellation().pause(Math.min(attempt - 1, 20));
      } catch (IOException e) {
        throw new EngineException(
            EngineException.Kind.BAD_LOG,
            "cannot list the logs in " + directory + ": " + EngineException.reason(e),
            e);
      }
    }
  }
}
