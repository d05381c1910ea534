package io.pql.engine.sequence;

import io.pql.engine.EngineException;
import org.jspecify.annotations.Nullable;

/** Counts what one step has to keep, and fails before that fills the heap. */
public final class Budget {
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 3;

  /** On a helper, among how many the heap is shared. */
  private static final ThreadLocal<@Nullable Integer> SHARES = new ThreadLocal<>();

  private final long most = shareOf(MOST_BYTES);
  private final String work;
  private long bytes;

  /** {@code work} names the step in a message. */
  public Budget(String work) {
    this.work = work;
  }

  /** Runs work that may keep only one of so many shares of what a step otherwise may. */
  static void sharedAmong(int shares, Runnable work) {
    SHARES.set(shares);
    try {
      work.run();
    } finally {
      SHARES.remove();
    }
  }

  /** This thread's share of so many bytes. */
  public static long shareOf(long bytes) {
    Integer shares = SHARES.get();
    return shares == null ? bytes : bytes / shares;
  }

  public void spend(long more) {
    bytes += more;
    if (bytes > most) {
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
