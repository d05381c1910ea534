package io.pql.grammar;

/** A statement whose answer is a tree: PQL or MATCH. Either can also stand inside SQL. */
public sealed interface TreeStatement permits Query, MatchBlock {
  int parameterCount();

  /** Parses a statement in PQL or MATCH, or throws a {@link StatementException}. */
  static TreeStatement parse(String text, Language language) {
    return language == Language.MATCH ? MatchBlock.parse(text) : Query.parse(text);
  }
}
