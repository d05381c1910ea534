package io.pql.spark;

import io.pql.engine.tables.TableKind;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** One read: the columns and filters that Spark pushes down, and then its partitions. */
final class PqlScan
    implements SupportsPushDownFilters, SupportsPushDownRequiredColumns, Scan, Batch {
  private final Survey survey;
  private final @Nullable TableKind table;
  private final boolean hasOwnSchema;
  private StructType columns;
  private List<Filter> filters = List.of();

  PqlScan(Survey survey, StructType schema) {
    this.survey = survey;
    this.table = survey.request().table();
    this.hasOwnSchema = survey.hasGivenSchema();
    this.columns = schema;
  }

  /**
   * A statement has its own where. And a user's types may not be ours, so that a comparison would
   * mean something else.
   */
  @Override
  public Filter[] pushFilters(Filter[] offered) {
    filters =
        Arrays.stream(offered)
            .filter(filter -> table != null && hasOwnSchema && Conditions.canTranslate(filter))
            .toList();
    return Arrays.stream(offered)
        .filter(filter -> !filters.contains(filter))
        .toArray(Filter[]::new);
  }

  @Override
  public Filter[] pushedFilters() {
    return filters.toArray(Filter[]::new);
  }

  @Override
  public void pruneColumns(StructType wanted) {
    columns = wanted;
  }

  @Override
  public Scan build() {
    return this;
  }

  @Override
  public StructType readSchema() {
    return columns;
  }

  @Override
  public String description() {
    return survey.request().statement() + ", PushedFilters: " + filters;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    TableKind kind = table;
    boolean needsOthers =
        kind == null
            || hasOwnSchema
            || Arrays.stream(columns.fieldNames())
                .anyMatch(column -> Ids.NONE.of(kind, column).isPresent());
    return (needsOthers ? survey.slices() : survey.plainSlices())
        .stream()
            .filter(
                slice ->
                    kind == null
                        || filters.stream().noneMatch(filter -> rulesOut(filter, kind, slice)))
            .toArray(InputPartition[]::new);
  }

  private static boolean rulesOut(Filter filter, TableKind table, Slice slice) {
    Conditions.Comparison test = Conditions.Comparison.of(filter);
    OptionalLong before =
        test == null ? OptionalLong.empty() : slice.before().of(table, test.column());
    return test != null
        && before.isPresent()
        && test.rulesOut(
            before.getAsLong() + 1,
            before.getAsLong() + slice.counts().of(table, test.column()).orElseThrow());
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new SliceReader.Factory(survey.request(), columns, filters);
  }
}
