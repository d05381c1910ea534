package io.pql.spark;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.catalog.Snapshot;
import io.pql.engine.catalog.Source;
import io.pql.engine.catalog.Stamp;
import io.pql.engine.store.NamedLog;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A file as Spark's driver has listed it. Inodes differ between machines, so its size and time
 * stand for its version.
 *
 * @param name below the source's directory
 */
record LogFile(String name, String path, long size, long modified) implements Serializable {
  static List<LogFile> list(Request request) {
    return request
        .open(request.path())
        .read(Map.of(), request.newExecution(), Snapshot::files)
        .stream()
        .map(
            file ->
                new LogFile(
                    file.name(),
                    file.path().toString(),
                    file.stamp().size(),
                    file.stamp().modified()))
        .toList();
  }

  /** Its logs, under the names that they have in the whole source. */
  List<NamedLog> load(Request request, Execution execution) {
    checkUnchanged();
    Source source = request.open(Path.of(path));
    List<NamedLog> logs = source.read(Map.of(), execution, snapshot -> snapshot.loadAll(false));
    checkUnchanged();
    int ownName = Path.of(path).getFileName().toString().length();
    return logs.stream()
        .map(
            log ->
                new NamedLog(
                    source.formats().nameOf(name + log.name().full().substring(ownName)),
                    log.log()))
        .toList();
  }

  void checkUnchanged() {
    try {
      Stamp now = Stamp.of(Path.of(path));
      if (now.size() != size || now.modified() != modified) {
        throw new IllegalStateException(
            name + " has changed since it was listed; load the logs again");
      }
    } catch (IOException e) {
      throw EngineException.io(name + " can no longer be read", e);
    }
  }
}
