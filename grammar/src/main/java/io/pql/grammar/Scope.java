package io.pql.grammar;

import org.jspecify.annotations.Nullable;

/** The three levels of an event log, from the top. */
public enum Scope {
  LOG("log"),
  TRACE("trace"),
  EVENT("event");

  /** How many scopes there are, for arrays by {@link #depth}. */
  public static final int COUNT = values().length;

  private static final Scope[] BY_DEPTH = values();

  private final String word;

  Scope(String word) {
    this.word = word;
  }

  /** The scope with this full or one-letter name. */
  public static @Nullable Scope named(String name) {
    return switch (name) {
      case "l", "log" -> LOG;
      case "t", "trace" -> TRACE;
      case "e", "event" -> EVENT;
      default -> null;
    };
  }

  /** 0 for the log, 2 for events. */
  public int depth() {
    return ordinal();
  }

  public Scope hoisted(int levels) {
    return BY_DEPTH[depth() - levels];
  }

  public Scope parent() {
    return hoisted(1);
  }

  public Scope child() {
    return hoisted(-1);
  }

  public boolean isBelow(Scope other) {
    return depth() > other.depth();
  }

  /** The one-letter name with its colon. */
  public String prefix() {
    return word.charAt(0) + ":";
  }

  @Override
  public String toString() {
    return word;
  }
}
