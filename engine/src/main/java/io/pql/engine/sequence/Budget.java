package io.pql.engine.sequence;

import io.pql.engine.EngineException;

/** Counts what one step has to keep, and fails before that fills the heap. */
public final class Budget {
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 3;

  private final String work;
  private long bytes;

  /** {@code work} names the step in a message. */
  public Budget(String work) {
    this.work = work;
  }

  public void spend(long more) {
    bytes += more;
    if (bytes > MOST_BYTES) {
      throw new EngineException(
          EngineException.Kind.LIMIT,
          work + " needs more than a third of the Java heap; narrow its input, or raise -Xmx");
    }
  }

  /** Appends to a text, which may not grow without bound either. */
  public StringBuilder append(StringBuilder text, String more) {
    spend(4L * more.length());
    if ((long) text.length() + more.length() > Integer.MAX_VALUE / 4) {
      spend(MOST_BYTES);
    }
    return text.append(more);
  }
}
