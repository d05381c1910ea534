package io.pql.engine.catalog;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.Oddities;
import io.pql.engine.Threads;
import io.pql.engine.format.Formats;
import io.pql.engine.format.LogFiles;
import io.pql.engine.format.ReadErrors;
import io.pql.engine.format.spi.Document;
import io.pql.engine.journal.Checksum;
import io.pql.engine.journal.Links;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.BlockStore;
import io.pql.engine.store.Log;
import io.pql.engine.store.LogBuilder;
import io.pql.engine.store.LogHeader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Gets the logs of a file from this JVM's memory, from the cache, or by parsing it. */
final class FileLoader {
  /**
   * Weak, so that a log lasts only as long as a connection or a result uses it. Keyed by the file's
   * real path and the cache directory.
   */
  private static final Map<String, WeakReference<LoadedFile>> SHARED = new ConcurrentHashMap<>();

  /** The keys that some thread is loading. The others wait for it rather than parse too. */
  private static final Set<String> LOADING = ConcurrentHashMap.newKeySet();

  /** Every cache that this JVM has used: a delete purges them all. */
  private static final Map<Path, DiskCache> CACHES = new ConcurrentHashMap<>();

  private static final long POLL_MILLIS = 2;
  private static final long LEAST_BYTES_FOR_HELP = 2 << 20;
  private static final long LEAST_BYTES_FOR_ONE_HELPER = 256 << 20;

  private final @Nullable DiskCache cache;
  private final Formats formats;
  private final LoadProgress progress;
  private final AtomicBoolean cacheHasGrown = new AtomicBoolean();
  private volatile boolean cacheIsOverfull;

  FileLoader(@Nullable DiskCache cache, Formats formats, LoadProgress progress) {
    this.formats = formats;
    this.cache = cache;
    this.progress = progress;
    if (cache != null) {
      CACHES.put(cache.directory(), cache);
    }
  }

  /** Drops all that is kept of some files, given by their real paths. */
  static void forget(Collection<Path> files) {
    Set<String> names = files.stream().map(Path::toString).collect(Collectors.toSet());
    SHARED.keySet().removeIf(key -> names.contains(key.substring(0, key.indexOf('\0'))));
    CACHES.computeIfAbsent(
        DiskCache.defaultDirectory(), directory -> new DiskCache(directory, Long.MAX_VALUE));
    CACHES.values().forEach(known -> known.purge(files));
  }

  /** The file's logs if this JVM has them at hand. */
  @Nullable LoadedFile peek(SourceFile file, Cancellation cancellation) {
    try {
      return shared(keyOf(file.path().toRealPath()), file, cancellation);
    } catch (IOException e) {
      return null;
    }
  }

  private String keyOf(Path real) {
    return real + "\0" + (cache == null ? "" : cache.directory()) + "\0" + formats.identity();
  }

  private static @Nullable LoadedFile shared(String key, SourceFile file, Cancellation cancellation)
      throws IOException {
    WeakReference<LoadedFile> reference = SHARED.get(key);
    LoadedFile loaded = reference == null ? null : reference.get();
    return loaded != null && loaded.isCurrent(file, cancellation) ? loaded : null;
  }

  LoadedFile load(SourceFile file, Execution execution) {
    try {
      Path real = file.path().toRealPath();
      String key = keyOf(real);
      while (!LOADING.add(key)) {
        execution.cancellation().pause(POLL_MILLIS);
      }
      try {
        LoadedFile loaded = shared(key, file, execution.cancellation());
        if (loaded == null) {
          loaded = fromCacheOrText(file, real, execution);
          SHARED.put(key, new WeakReference<>(loaded));
        }
        return loaded;
      } finally {
        LOADING.remove(key);
      }
    } catch (ClosedByInterruptException e) {
      throw Cancellation.interrupted(e);
    } catch (IOException e) {
      // A file that is still being written looks broken.
      checkStamp(file);
      throw ReadErrors.failure(file.name(), e);
    } catch (OutOfMemoryError e) {
      throw new EngineException(
          EngineException.Kind.LIMIT,
          file.name()
              + " does not fit the Java heap; give the connection a writable cacheDir, or raise"
              + " -Xmx",
          e);
    }
  }

  private LoadedFile fromCacheOrText(SourceFile file, Path real, Execution execution)
      throws IOException {
    if (!Files.isRegularFile(real)) {
      throw new IOException("it is not a regular file");
    }
    if (cache == null) {
      return parse(file, null, execution);
    }
    LoadedFile cached = cache.find(real, file.stamp(), formats.identity(), execution);
    if (cached != null && cached.isCurrent(file, execution.cancellation())) {
      progress.advance(file.stamp().size());
      return cached;
    }
    try (DiskCache.Draft draft = cache.draft(real, formats.identity())) {
      LoadedFile loaded = parse(file, draft, execution);
      cacheHasGrown.set(true);
      if (!Stamp.orUnreadable(real).matches(file.stamp())) {
        // A delete may have purged the cache just before we put the old values back.
        cache.purge(List.of(real));
      }
      return loaded;
    } catch (StorageException e) {
      if (e.getCause() instanceof ClosedByInterruptException interrupt) {
        throw interrupt;
      } else if (e.getCause() instanceof NoSuchFileException
          && Files.isDirectory(cache.directory())) {
        // A delete has purged the entry while it was being written.
        throw new FileChangedException(file.name());
      }
      checkStamp(file);
      execution.warn(
          "the cache in "
              + cache.directory()
              + " cannot be written, so logs are kept in memory; set cacheDir to another directory,"
              + " or to none");
      return parse(file, null, execution);
    }
  }

  private LoadedFile parse(SourceFile file, DiskCache.@Nullable Draft draft, Execution execution)
      throws IOException {
    Cancellation cancellation = execution.cancellation();
    boolean settled = file.stamp().isSettled();
    Checksum checksum = Checksum.of(file.path(), cancellation);
    SortedMap<String, Log> logs = new TreeMap<>();
    Threads helpers = isWorthHelp(file, execution.threads()) ? execution.threads() : Threads.NONE;
    for (String entry : LogFiles.entries(file.path(), formats)) {
      try {
        LogBuilder builder = new LogBuilder(draft == null ? new BlockStore.OnHeap() : draft.file);
        Oddities oddities = new Oddities();
        LogHeader header =
            formats
                .of(file.nameOf(entry))
                .read(
                    documentOf(file, entry, draft == null ? null : cache, helpers),
                    builder,
                    oddities,
                    cancellation);
        if (draft == null) {
          logs.put(entry, builder.build(header, oddities.warnings()));
        } else {
          draft.file.add(entry, builder, header, oddities.warnings());
        }
      } catch (BadLogException | EOFException | ZipException e) {
        checkStamp(file);
        throw ReadErrors.failure(file.nameOf(entry), e);
      }
    }
    checkStamp(file);
    if (!settled && !checksum.matches(Checksum.of(file.path(), cancellation))) {
      throw new FileChangedException(file.name());
    }
    return draft == null
        ? new LoadedFile(file.stamp(), checksum, settled, logs, () -> true)
        : draft.publish(file.stamp(), checksum, settled);
  }

  /**
   * Of two cores, the second has other work: inflating a packed file, or compiling the parser,
   * which takes about as long as parsing 200 MB.
   */
  private static boolean isWorthHelp(SourceFile file, Threads threads) throws IOException {
    long size = file.stamp().size();
    return threads.count() > 2
        ? size > LEAST_BYTES_FOR_HELP
        : size > LEAST_BYTES_FOR_ONE_HELPER && !LogFiles.isPacked(file.path());
  }

  private Document documentOf(
      SourceFile file, String entry, @Nullable DiskCache scratch, Threads threads) {
    return new Document() {
      @Override
      public Threads threads() {
        return threads;
      }

      @Override
      public InputStream open() throws IOException {
        return LogFiles.open(file.path(), entry, progress::advance);
      }

      @Override
      public String logName() {
        return formats.nameOf(file.nameOf(entry)).base();
      }

      @Override
      public @Nullable Path scratchDirectory() {
        return scratch == null ? null : scratch.directory();
      }
    };
  }

  private static void checkStamp(SourceFile file) {
    if (!Stamp.orUnreadable(file.path()).matches(file.stamp())) {
      throw new FileChangedException(file.name());
    }
  }

  /** Keeps the cache and the shared map in bounds; call after a round of loading. */
  void tidy(Collection<SourceFile> inUse) {
    SHARED.values().removeIf(reference -> reference.refersTo(null));
    if (cache != null && cacheHasGrown.getAndSet(false)) {
      List<Path> real = new ArrayList<>();
      for (SourceFile file : inUse) {
        real.add(Links.follow(file.path()));
      }
      cacheIsOverfull = cache.trim(real);
    }
  }

  /** Brings the cache back to its size, now that the source's files are no longer in use. */
  void release() {
    if (cache != null && cacheIsOverfull) {
      cacheIsOverfull = cache.trim(List.of());
    }
  }
}
