package io.pql.engine.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Follows symbolic links by hand: during a swap, the file that one leads to may be missing. */
public final class Links {
  /** Where Linux gives up too. */
  private static final int LONGEST_CHAIN = 40;

  private Links() {}

  /**
   * The name of a file, and then each name that links lead on to, all with the real path of their
   * directory.
   *
   * @param file in a directory that is given by its real path
   */
  public static List<Path> chain(Path file) {
    List<Path> chain = new ArrayList<>(List.of(file));
    Path name = file;
    try {
      while (chain.size() <= LONGEST_CHAIN && Files.isSymbolicLink(name)) {
        Path target = name.resolveSibling(Files.readSymbolicLink(name));
        if (target.getParent() == null) {
          break;
        }
        name = target.getParent().toRealPath().resolve(target.getFileName());
        chain.add(name);
      }
    } catch (IOException e) {
      // The chain ends at a broken link, which whoever opens the file will report.
    }
    return chain;
  }

  /** The last name of the {@link #chain}. */
  public static Path follow(Path file) {
    List<Path> chain = chain(file);
    return chain.get(chain.size() - 1);
  }
}
