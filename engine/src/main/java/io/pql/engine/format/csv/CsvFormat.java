package io.pql.engine.format.csv;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.format.spi.Document;
import io.pql.engine.format.spi.LogFormat;
import io.pql.engine.store.LogHandler;
import io.pql.engine.store.LogHeader;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A table with a row for each event. It is only read. */
public final class CsvFormat implements LogFormat {
  private final CsvOptions options;

  public CsvFormat() {
    this(CsvOptions.of(Map.of()));
  }

  private CsvFormat(CsvOptions options) {
    this.options = options;
  }

  @Override
  public String name() {
    return "CSV";
  }

  @Override
  public List<String> suffixes() {
    return List.of(".csv", ".tsv", ".csv.gz", ".tsv.gz");
  }

  @Override
  public List<Option> options() {
    return List.of(
        new Option("caseColumn", "The CSV column that names the case"),
        new Option("activityColumn", "The CSV column that names the activity"),
        new Option("timeColumn", "The CSV column with the time of an event, or none"),
        new Option(
            "startColumn", "The CSV column with the time at which an event started, or none"),
        new Option("resourceColumn", "The CSV column that names the resource, or none"),
        new Option("dateFormat", "How a CSV file writes dates, such as dd/MM/yyyy HH:mm"),
        new Option("separator", "The character between the cells of a CSV file, or tab"),
        new Option("encoding", "The charset of a CSV file that is neither UTF-8 nor UTF-16"));
  }

  @Override
  public LogFormat with(Map<String, String> values) {
    return new CsvFormat(CsvOptions.of(values));
  }

  @Override
  public LogHeader read(
      Document document, LogHandler handler, Oddities oddities, Cancellation cancellation)
      throws IOException {
    return CsvLogReader.read(document, options, handler, oddities, cancellation);
  }
}
