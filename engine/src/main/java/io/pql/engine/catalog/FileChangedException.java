package io.pql.engine.catalog;

/** A file is no longer what the snapshot says. The statement starts again with a new one. */
public final class FileChangedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  FileChangedException(String name) {
    super(name, null, false, false);
  }
}
