package io.pql.cli;

import java.util.Locale;

/** What a result is written as. */
enum Format {
  TABLE,
  CSV,
  JSON,
  PARQUET,
  XES,
  HTML,
  SVG,
  DOT;

  static final String NAMES = "table, csv, json, parquet, xes, html, svg or dot";

  /** Files whose name promises something that a text table is not. */
  private static final String FOREIGN =
      "xlsx?|xlsm|ods|odt|docx?|pptx?|pdf|png|jpe?g|gif|webp|eps|xml|mxml|bpmn|pnml|tsv|jsonl|ndjson|ya?ml|arrow|feather|orc|avro|db|sqlite|duckdb|bz2|xz|7z|zst";

  /**
   * The format that a file's name stands for.
   *
   * @throws Misuse if that is one that is not written
   */
  static Format ofFile(String file) {
    String name = file.toLowerCase(Locale.ROOT);
    String extension = name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
    for (Format format : values()) {
      if (format.name().equalsIgnoreCase(extension)) {
        return format;
      }
    }
    if (extension.matches(FOREIGN)) {
      throw new Misuse(
          "."
              + extension
              + " files are not written; choose another name, or say with --format what goes into"
              + " it: "
              + NAMES);
    }
    return extension.equals("htm")
        ? HTML
        : name.endsWith(".xes.gz") || extension.matches("xez|zip") ? XES : TABLE;
  }

  /** Whether it pictures the process, which takes a tree to tell where a trace ends. */
  boolean isPicture() {
    return this == HTML || this == SVG || this == DOT;
  }
}
