package io.pql.engine.operator.stream;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.expr.Scratch;
import io.pql.engine.value.Dictionaries;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** What the operators of one pass share: buffers, a budget of heap, and room on disk. */
public final class Workspace {
  /** The heap that one pass may hold before it spills. Twice that fails it. */
  public static final long DEFAULT_BUDGET =
      Long.getLong("pql.heapBudget", Runtime.getRuntime().maxMemory() / 4);

  /** Spilling an operator that holds less than this part of the budget would gain little. */
  private static final int WORTH_SPILLING = 8;

  /** Even an operator that spills may hold so much, however small the budget. */
  private static final long ALWAYS_GRANTED = 1 << 20;

  final Dictionaries dictionaries;
  final Scratch scratch;
  final Cancellation cancellation;

  private final long budget;
  private final @Nullable Path spillDirectory;
  private final Queue<SpillFile> files;

  /** The workspace that this is a part of, if it is one. */
  private final @Nullable Workspace whole;

  /** By its own operators and those of its parts. */
  private long held;

  /** Without a {@code spillDirectory}, what does not fit the budget fails. */
  public Workspace(
      Dictionaries dictionaries,
      Cancellation cancellation,
      long budget,
      @Nullable Path spillDirectory) {
    this.dictionaries = dictionaries;
    this.scratch = new Scratch(dictionaries);
    this.cancellation = cancellation;
    this.budget = budget;
    this.spillDirectory = spillDirectory;
    this.files = new ConcurrentLinkedQueue<>();
    this.whole = null;
  }

  private Workspace(
      Workspace origin, Scratch scratch, Queue<SpillFile> files, @Nullable Workspace whole) {
    this.dictionaries = origin.dictionaries;
    this.scratch = scratch;
    this.cancellation = origin.cancellation;
    this.budget = origin.budget;
    this.spillDirectory = origin.spillDirectory;
    this.files = files;
    this.whole = whole;
  }

  /** One for a split of the pass, which may run on another thread. It is closed with this one. */
  public Workspace another() {
    return new Workspace(this, new Scratch(dictionaries), files, null);
  }

  /** One within the same budget, for operators that may be left before their end. */
  Workspace part() {
    return new Workspace(this, scratch, new ConcurrentLinkedQueue<>(), this);
  }

  /** Gives back the heap and the files of a part, whose operators are not used again. */
  void abandon() {
    close();
    add(-held);
  }

  private void add(long bytes) {
    for (Workspace each = this; each != null; each = each.whole) {
      each.held += bytes;
    }
  }

  private long heldInAll() {
    return whole == null ? held : whole.heldInAll();
  }

  public Dictionaries dictionaries() {
    return dictionaries;
  }

  public Scratch scratch() {
    return scratch;
  }

  public Cancellation cancellation() {
    return cancellation;
  }

  /** The heap that an operator may use for what it keeps of the rows that it has spilled. */
  long allowance() {
    return budget / WORTH_SPILLING;
  }

  /** The heap that one operator holds. */
  public final class Account {
    private final String work;
    private long own;

    private Account(String work) {
      this.work = work;
    }

    /** Notes what it holds now, and fails if that is more than the pass can have. */
    public void hold(long bytes) {
      add(bytes - own);
      own = bytes;
      if (bytes > ALWAYS_GRANTED && passes(2 * budget, bytes)) {
        throw new EngineException(
            EngineException.Kind.LIMIT,
            work
                + " needs more than half of the Java heap; "
                + (spillDirectory == null ? "give the connection a cacheDir to spill to, " : "")
                + "narrow it, or raise -Xmx");
      }
    }

    /** Notes what it holds now, and tells whether it should move that to disk. */
    public boolean shouldSpill(long bytes) {
      return spillsAbove(budget, bytes);
    }

    /** The same for work that is much slower on disk, and so goes there only rather than fail. */
    public boolean mustSpill(long bytes) {
      return spillsAbove(2 * budget, bytes);
    }

    private boolean spillsAbove(long limit, long bytes) {
      if (spillDirectory != null && passes(limit, bytes)) {
        return true;
      }
      hold(bytes);
      return false;
    }

    private boolean passes(long limit, long bytes) {
      return heldInAll() - own + bytes > limit && bytes > allowance();
    }
  }

  /** {@code work} names the operator in a message, as in "a sort". */
  public Account account(String work) {
    return new Account(work);
  }

  SpillFile newSpillFile() {
    SpillFile file = new SpillFile(requireNonNull(spillDirectory), this);
    for (Workspace each = this; each != null; each = each.whole) {
      each.files.removeIf(SpillFile::isClosed);
      each.files.add(file);
    }
    return file;
  }

  /** Removes all that was spilled. Safe from any thread. */
  public void close() {
    files.forEach(SpillFile::close);
  }
}
