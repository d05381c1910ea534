package io.pql.jdbc;

import java.util.SortedSet;

/**
 * What an editor or a shell needs to know of the languages. Get one with {@code
 * connection.unwrap(Syntax.class)}.
 */
public interface Syntax {
  /** The offset after the first semicolon outside quotes and comments, or -1 if there is none. */
  int endOfStatement(String script);

  /** Whether a text has nothing but blanks and comments. */
  boolean isBlank(String text);

  /** The keywords and function names of all languages, as each usually writes them. */
  SortedSet<String> keywords();
}
