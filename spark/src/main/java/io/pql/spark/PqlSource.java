package io.pql.spark;

import java.util.Map;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** What Spark finds under the name {@code pql}. It makes one for each {@code load}. */
public final class PqlSource implements TableProvider, DataSourceRegister {
  private @Nullable Survey survey;

  @Override
  public String shortName() {
    return "pql";
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    survey = new Survey(Request.of(options));
    return survey.schema();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    Request request = Request.of(new CaseInsensitiveStringMap(options));
    return new PqlTable(
        survey != null && survey.request().options().equals(request.options())
            ? survey
            : new Survey(request),
        schema);
  }
}
