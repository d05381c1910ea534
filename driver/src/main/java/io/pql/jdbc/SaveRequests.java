package io.pql.jdbc;

import java.util.Optional;

/**
 * Lets a program carry out JPath's {@code $save} and {@code |>}, which the driver never does
 * itself. Get one with {@code statement.unwrap(SaveRequests.class)}.
 */
public interface SaveRequests {
  /**
   * Where lines are to go.
   *
   * @param file as the statement names it
   * @param appends whether they follow what the file has
   */
  record Request(String file, boolean appends) {}

  /**
   * From now on such a statement is not refused, and gives its lines as rows. Nothing is written.
   */
  void acceptSaving();

  /** What the statement that has run last asks for, if anything. */
  Optional<Request> saveRequest();
}
