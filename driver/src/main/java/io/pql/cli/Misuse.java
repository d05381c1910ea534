package io.pql.cli;

import org.jspecify.annotations.Nullable;

/** Options or a command that make no sense. */
final class Misuse extends RuntimeException {
  private static final long serialVersionUID = 1;

  Misuse(@Nullable String message) {
    super(message);
  }
}
