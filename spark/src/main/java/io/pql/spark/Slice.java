package io.pql.spark;

import io.pql.engine.store.Dataset;
import io.pql.engine.store.LogName;
import io.pql.engine.store.LogShape;
import io.pql.engine.store.NamedLog;
import io.pql.engine.store.Split;
import io.pql.engine.tables.TableKind;
import io.pql.engine.value.Dictionaries;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.spark.sql.connector.read.InputPartition;
import org.jspecify.annotations.Nullable;

/**
 * One partition: some files, or a range of the traces of one.
 *
 * @param shapes those of all logs of the source
 * @param before the counts of the files before it
 * @param counts those of its file
 * @param part which of so many {@code parts} of the file it is
 * @param executors where the file is cached
 */
record Slice(
    List<LogFile> files,
    List<String> shapes,
    Ids before,
    Ids counts,
    int part,
    int parts,
    List<String> executors)
    implements InputPartition {
  /** A log without traces for each shape. */
  static List<NamedLog> standIns(List<String> shapes) {
    List<NamedLog> logs = new ArrayList<>();
    for (String shape : shapes) {
      try {
        String name = "/" + logs.size();
        logs.add(
            new NamedLog(
                new LogName(name, name), LogShape.asLog(Base64.getDecoder().decode(shape))));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return logs;
  }

  @Override
  public String[] preferredLocations() {
    return executors.toArray(String[]::new);
  }

  /** What to add to a column of a table to get the ids of the whole source. */
  long offsetOf(TableKind table, String column) {
    long offset = before.of(table, column).orElse(0);
    return column.equals("log_id") ? offset - shapes.size() : offset;
  }

  /**
   * Its range among the traces of some logs that start with the stand-ins; null if that is empty.
   */
  @Nullable Split splitOf(List<NamedLog> logs) {
    List<Split> splits = Split.evenly(new Dataset(logs, new Dictionaries()), parts);
    return part < splits.size()
        ? new Split(splits.get(part).firstTrace(), splits.get(part).endTrace(), shapes.size())
        : null;
  }
}
