package io.pql.engine.format.spi;

import org.jspecify.annotations.Nullable;

/** Knows the small files that version control leaves in the place of large ones. */
public final class Pointers {
  private Pointers() {}

  /** What a document that starts so is and how to get the log, or null if it is no pointer. */
  public static @Nullable String explain(String head) {
    if (head.startsWith("version https://git-lfs") || head.startsWith("version https://hawser")) {
      return "it is a Git LFS pointer to one; install Git LFS and run 'git lfs pull'";
    }
    return head.startsWith("/annex/objects/")
        ? "it is a git-annex pointer to one; run 'git annex get'"
        : null;
  }
}
