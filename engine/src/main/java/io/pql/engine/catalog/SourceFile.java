package io.pql.engine.catalog;

import java.nio.file.Path;

/**
 * A file of a source, as a listing found it.
 *
 * @param name its path below the source's directory, with forward slashes
 * @param path where its content is: a backup, while a commit is under way
 */
public record SourceFile(String name, Path path, Stamp stamp) {
  /** What to call a log of this file; {@code entry} is its name in a zip file, or empty. */
  public String nameOf(String entry) {
    return entry.isEmpty() ? name : name + "/" + entry;
  }
}
