package io.pql.engine.catalog;

import io.pql.engine.Cancellation;
import io.pql.engine.journal.Checksum;
import io.pql.engine.store.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.SortedMap;
import java.util.function.BooleanSupplier;

/** The logs of one version of a file, by zip entry; a file that is no zip has the one entry "". */
public final class LoadedFile {
  private final Stamp stamp;
  private final Checksum checksum;
  private final SortedMap<String, Log> logs;
  private final BooleanSupplier intact;

  /** Whether the content was checked at a time after which a change must show in the stamp. */
  private volatile boolean settled;

  LoadedFile(
      Stamp stamp,
      Checksum checksum,
      boolean settled,
      SortedMap<String, Log> logs,
      BooleanSupplier intact) {
    this.stamp = stamp;
    this.checksum = checksum;
    this.settled = settled;
    this.logs = Collections.unmodifiableSortedMap(logs);
    this.intact = intact;
  }

  public SortedMap<String, Log> logs() {
    return logs;
  }

  /** Whether these are the logs that {@code file} holds. Reads it only if the stamp cannot tell. */
  boolean isCurrent(SourceFile file, Cancellation cancellation) throws IOException {
    if (!stamp.matches(file.stamp()) || !intact.getAsBoolean()) {
      return false;
    }
    if (!settled) {
      boolean settledNow = stamp.isSettled();
      if (!checksum.matches(Checksum.of(file.path(), cancellation))) {
        return false;
      }
      settled = settledNow;
    }
    return true;
  }

  /** Whether {@code file} still has the bytes and the modification time that were loaded. */
  public boolean isUnchanged(Path file, Cancellation cancellation) throws IOException {
    return Stamp.orUnreadable(file).modified() == stamp.modified()
        && Files.exists(file)
        && checksum.matches(Checksum.of(file, cancellation));
  }
}
