package io.pql.engine.catalog;

import io.pql.engine.store.Log;
import java.util.SortedMap;

/**
 * A file as a statement sees it.
 *
 * @param logs by zip entry: those of {@code loaded}, less what the transaction has deleted
 */
public record OpenFile(SourceFile file, LoadedFile loaded, SortedMap<String, Log> logs) {}
