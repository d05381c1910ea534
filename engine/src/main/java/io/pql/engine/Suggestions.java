package io.pql.engine;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the name that a misspelled one was probably meant to be. */
public final class Suggestions {
  private static final int LONGEST_COMPARED = 100;

  private Suggestions() {}

  /** The candidate that {@code word} could be a slip for, if any. */
  public static @Nullable String near(String word, Collection<String> candidates) {
    String nearest = nearest(word, candidates);
    return nearest != null && distance(word, nearest) <= (word.length() + 2) / 4 ? nearest : null;
  }

  /** The candidate that is least unlike {@code word}; null only if there are none. */
  public static @Nullable String nearest(String word, Collection<String> candidates) {
    String nearest = null;
    int least = Integer.MAX_VALUE;
    for (String candidate : candidates) {
      int distance = candidate.endsWith(":" + word) ? 1 : distance(word, candidate);
      if (distance < least) {
        least = distance;
        nearest = candidate;
      }
    }
    return nearest;
  }

  /** Edits between two words, ignoring case; swapping two neighbours is one edit. */
  private static int distance(String first, String second) {
    String a =
        first.substring(0, Math.min(first.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
    String b =
        second.substring(0, Math.min(second.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
