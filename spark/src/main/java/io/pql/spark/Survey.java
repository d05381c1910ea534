package io.pql.spark;

import io.pql.engine.Execution;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.store.LogShape;
import io.pql.engine.store.NamedLog;
import io.pql.engine.tables.Profile;
import io.pql.engine.tables.TableKind;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What Spark's driver knows of the logs. The executors read them once it needs more than their
 * names.
 */
final class Survey {
  private static final Logger LOG = LoggerFactory.getLogger(PqlSource.class);
  private static final int MOST_TASKS = 10_000;

  /**
   * What an executor has found in a file.
   *
   * @param executor where it is now cached, as Spark names such a place
   */
  private record Found(List<String> shapes, Ids counts, List<String> warnings, String executor)
      implements Serializable {}

  private final Request request;
  private final List<LogFile> files;
  private @Nullable List<Found> found;
  private volatile boolean hasGivenSchema;

  Survey(Request request) {
    this.request = request;
    this.files = LogFile.list(request);
  }

  Request request() {
    return request;
  }

  private synchronized List<Found> found() {
    if (found == null) {
      // The closure must not take this object along.
      Request asked = request;
      found =
          JavaSparkContext.fromSparkContext(SparkSession.active().sparkContext())
              .parallelize(files, Math.max(1, Math.min(MOST_TASKS, files.size())))
              .map(file -> read(file, asked))
              .collect();
      found.forEach(file -> file.warnings.forEach(LOG::warn));
    }
    return found;
  }

  private static Found read(LogFile file, Request request) throws IOException {
    Execution execution = request.newExecution();
    List<NamedLog> logs = file.load(request, execution);
    List<String> shapes = new ArrayList<>();
    for (NamedLog log : logs) {
      shapes.add(Base64.getEncoder().encodeToString(LogShape.of(log.log())));
    }
    // A log without the classifier keeps its names, which a file by itself would take for an error.
    String classifier = request.options().get("classifier");
    TableKind table = request.table();
    Ids counts = Ids.NONE;
    for (NamedLog log : logs) {
      Profile profile =
          new Profile(
              List.of(log),
              classifier == null || log.log().classifier(Scope.EVENT, classifier) == null
                  ? null
                  : classifier,
              execution);
      counts =
          counts.plus(
              new Ids(
                  1,
                  profile.data().size(Scope.TRACE),
                  profile.data().size(Scope.EVENT),
                  table == TableKind.TRACES || table == TableKind.VARIANTS
                      ? profile.variantCount()
                      : 0,
                  table == TableKind.ACTIVITY_INSTANCES ? profile.instanceCount() : 0));
    }
    SparkEnv here = SparkEnv.get();
    return new Found(
        shapes,
        counts,
        List.copyOf(execution.warnings()),
        "executor_" + here.blockManager().blockManagerId().host() + "_" + here.executorId());
  }

  private List<String> shapes() {
    return found().stream().flatMap(file -> file.shapes.stream()).distinct().toList();
  }

  private Result planOnShapes() {
    return request.plan(
        Slice.standIns(shapes()), request.statement(), List.of(), request.newExecution());
  }

  StructType schema() {
    hasGivenSchema = true;
    StructType schema = new StructType();
    for (ResultColumn column : planOnShapes().columns()) {
      schema = schema.add(column.label(), SparkTypes.of(column), true);
    }
    return schema;
  }

  /** Whether {@link #schema} has been asked for: Spark does not if the user has one. */
  boolean hasGivenSchema() {
    return hasGivenSchema;
  }

  /** One for each file, which knows neither its ids nor the columns of the others. */
  List<Slice> plainSlices() {
    return files.stream()
        .map(file -> new Slice(List.of(file), List.of(), Ids.NONE, Ids.NONE, 0, 1, List.of()))
        .toList();
  }

  List<Slice> slices() {
    TableKind table = request.table();
    Scope unit =
        table == null
            ? planOnShapes().unit()
            : table.hasAttributes() && table != TableKind.LOGS ? Scope.TRACE : Scope.LOG;
    if (unit == null) {
      LOG.warn(
          "the rows of this statement depend on each other across logs, so it runs as one partition"
              + " that reads all of them: {}",
          request.statement());
      return List.of(new Slice(files, List.of(), Ids.NONE, Ids.NONE, 0, 1, List.of()));
    }
    List<String> shapes = shapes();
    List<Slice> slices = new ArrayList<>();
    Ids before = Ids.NONE;
    for (int i = 0; i < files.size(); i++) {
      Found file = found().get(i);
      long wanted =
          unit == Scope.TRACE ? (file.counts.events() - 1) / request.partitionEvents() + 1 : 1;
      int parts = (int) Math.max(1, Math.min(wanted, file.counts.traces()));
      for (int part = 0; part < parts; part++) {
        slices.add(
            new Slice(
                List.of(files.get(i)),
                shapes,
                before,
                file.counts,
                part,
                parts,
                List.of(file.executor)));
      }
      before = before.plus(file.counts);
    }
    return slices;
  }
}
