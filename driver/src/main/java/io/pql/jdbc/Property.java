package io.pql.jdbc;

import io.pql.engine.language.Languages;
import java.util.List;

/**
 * The connection properties. Parsing and {@code getPropertyInfo} read this; a test ties the docs to
 * it.
 */
enum Property {
  LANGUAGE(
      "language",
      Languages.AUTO,
      String.join(",", Languages.BUILT_IN.names()),
      "The language of all statements; auto: each text tells its own"),
  SHAPE(
      "shape",
      "tree",
      "tree,flat,json",
      "tree: a row for each log, trace and event; flat: a row for each leaf, with its ancestors'"
          + " values; json: in QQL a row of JSON for each object, and otherwise a tree"),
  EMPTY_SCOPES(
      "emptyScopes",
      "omit",
      "omit,keep",
      "keep: also give rows for scopes below the lowest that has a column"),
  TIME_ZONE(
      "timeZone",
      "",
      "",
      "The zone of date functions and zone-less literals; unset, UTC in PQL and the JVM's in SQL"),
  FILTER(
      "filter",
      "",
      "",
      "A PQL condition; every statement sees only what it keeps, and none can delete"),
  CLASSIFIER(
      "classifier",
      "",
      "",
      "The event classifier whose values are the activity in the summary tables and in maps"),
  READ_ONLY("readOnly", "false", "true,false", "Refuse delete"),
  SAFE_DELETE(
      "safeDelete", "true", "true,false", "Make execute refuse a delete without where or limit"),
  RECURSIVE("recursive", "false", "true,false", "Include subdirectories"),
  SKIP_BAD_FILES(
      "skipBadFiles",
      "false",
      "true,false",
      "Make an unreadable file a warning instead of an error"),
  CACHE_DIR(
      "cacheDir",
      "",
      "",
      "Where columns are cached; unset, the user's cache directory; none: in memory only"),
  CACHE_SIZE(
      "cacheSize",
      "2048",
      "",
      "The megabytes above which the cache drops the logs unused for longest"),
  THREADS("threads", "", "", "The most threads that one statement uses; unset, one for each core"),
  ONTOLOGY("ontology", "", "", "A file with lines of Subtype = Type, Type, for MATCH and TMQL");

  final String key;
  final String defaultValue;
  final String description;
  private final String choices;

  Property(String key, String defaultValue, String choices, String description) {
    this.key = key;
    this.defaultValue = defaultValue;
    this.choices = choices;
    this.description = description;
  }

  /** The values that it may have; empty if they are not a fixed set. */
  List<String> choices() {
    return choices.isEmpty() ? List.of() : List.of(choices.split(","));
  }
}
