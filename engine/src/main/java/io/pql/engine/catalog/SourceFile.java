package io.pql.engine.catalog;

import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * A file of a source, as a listing found it.
 *
 * @param name its path below the source's directory, with forward slashes
 * @param path where its content is: a backup, while a commit is under way
 */
public record SourceFile(String name, Path path, Stamp stamp) {
  /**
   * A file's own name. One that the JVM's locale cannot spell is read as UTF-8, or else escaped.
   */
  static String nameOf(Path file) {
    String name = file.getFileName().toString();
    if (isSpelled(file.getFileName())) {
      return name;
    }
    URI uri = file.toUri();
    String path = uri.getPath().contains("\uFFFD") ? uri.getRawPath() : uri.getPath();
    int end = path.endsWith("/") ? path.length() - 1 : path.length();
    return path.substring(path.lastIndexOf('/', end - 1) + 1, end);
  }

  /**
   * Whether the text of a path leads back to it. Only then can a journal or a zip reader name it.
   */
  public static boolean isSpelled(Path path) {
    try {
      return path.getFileSystem().getPath(path.toString()).equals(path);
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /** What to call a log of this file; {@code entry} is its name in a zip file, or empty. */
  public String nameOf(String entry) {
    return entry.isEmpty() ? name : name + "/" + entry;
  }
}
