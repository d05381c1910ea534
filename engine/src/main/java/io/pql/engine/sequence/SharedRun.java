package io.pql.engine.sequence;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The rest of a run of a {@link Loop}, read ahead in chunks that helpers work on. The caller never
 * waits for them: whatever is not ready when its turn comes, it does by itself, lazily. So a helper
 * may stop anywhere, and a failure comes after the same results as on one thread.
 */
final class SharedRun<C> {
  /** What a chunk should take: long enough to be worth handing over, and little to lose. */
  private static final long CHUNK_NANOS = 500_000;

  private static final long MOST_NANOS = 64 * CHUNK_NANOS;
  private static final int MOST_VALUES = 2048;
  private static final int MOST_RESULTS = 1 << 14;
  private static final int CHUNKS_PER_THREAD = 4;

  /** The results of the first {@code count} values of a chunk. */
  private record Done(List<Object> results, int count, long nanos) {}

  private final Loop<C> loop;
  private final C context;
  private final Loop.Each each;
  private final Sequence<?> values;
  private final Deque<Chunk> ahead = new ArrayDeque<>();
  private long position;
  private int chunkSize;
  private boolean hasEnded;

  /** What reading ahead has met, to be thrown once the values before it are done. */
  private @Nullable RuntimeException failure;

  /** Goes on from a position, at which values have so far taken {@code nanosEach}. */
  SharedRun(
      Loop<C> loop, C context, Loop.Each each, Sequence<?> values, long position, long nanosEach) {
    this.loop = loop;
    this.context = context;
    this.each = each;
    this.values = values;
    this.position = position;
    this.chunkSize = sizeFor(nanosEach);
  }

  private static int sizeFor(long nanosEach) {
    return (int) Math.max(1, Math.min(MOST_VALUES, CHUNK_NANOS / (nanosEach + 1)));
  }

  /** The results of the next chunk, or null at the end. */
  @Nullable Sequence<Object> nextPart() {
    readAhead();
    Chunk chunk = ahead.poll();
    if (chunk == null && failure != null) {
      throw failure;
    } else if (chunk == null) {
      return null;
    } else if (!chunk.claim()) {
      workWhile(chunk);
    }
    Done done = chunk.done;
    chunk.isTaken = true;
    if (done == null) {
      return chunk.lazilyFrom(0);
    }
    chunkSize = Math.min(sizeFor(done.nanos / Math.max(1, done.count)), 2 * done.count + 1);
    return done.count == chunk.items.size()
        ? Sequence.ofAll(done.results)
        : Sequence.ofAll(done.results).then(() -> chunk.lazilyFrom(done.count));
  }

  /** Whether it can go on without reading more values. */
  boolean hasChunk() {
    return hasEnded || !ahead.isEmpty();
  }

  /** Values can be rare, and the caller may never want them, so it searches only for a while. */
  private void readAhead() {
    long deadline = System.nanoTime() + CHUNKS_PER_THREAD * CHUNK_NANOS;
    boolean hasTime = true;
    while (hasTime && !hasEnded && ahead.size() < CHUNKS_PER_THREAD * loop.crew.threads.count()) {
      Chunk chunk = new Chunk(position);
      try {
        hasTime = fill(chunk.items, deadline);
      } catch (RuntimeException e) {
        failure = e;
        hasEnded = true;
      }
      if (!chunk.items.isEmpty()) {
        position += chunk.items.size();
        ahead.add(chunk);
        if (ahead.size() > 1) {
          loop.crew.post(chunk);
        }
      }
    }
  }

  /** Tells whether there is time left. */
  private boolean fill(List<Object> items, long deadline) {
    while (!hasEnded && items.size() < chunkSize) {
      boolean isNeeded = ahead.isEmpty() && items.isEmpty();
      if (!isNeeded && (Deadlines.isPast(deadline, items.size()) || !values.prepare(deadline))) {
        return false;
      }
      Object value = values.next();
      hasEnded = value == null;
      if (value != null) {
        items.add(value);
      }
    }
    return System.nanoTime() - deadline < 0;
  }

  /** Works on later chunks for as long as a helper has the first. */
  private void workWhile(Chunk first) {
    for (Chunk later : ahead) {
      if (first.done != null || !loop.crew.hasHelpers()) {
        return;
      }
      try {
        if (later.claim() && !later.compute(each)) {
          return;
        }
      } catch (RuntimeException e) {
        // It will come again when that chunk's turn does.
        loop.crew.giveUp();
      }
    }
  }

  private final class Chunk implements Runnable {
    final List<Object> items = new ArrayList<>(chunkSize);
    volatile @Nullable Done done;
    volatile boolean isTaken;
    private final long first;
    private final AtomicBoolean isClaimed = new AtomicBoolean();

    Chunk(long first) {
      this.first = first;
    }

    boolean claim() {
      loop.crew.withdraw(this);
      return !isClaimed.getAndSet(true);
    }

    /** What a helper does. */
    @Override
    public void run() {
      if (claim()) {
        loop.crew.help(loop, context, this::compute);
      }
    }

    /** Tells whether it got through all values. */
    boolean compute(Loop.Each code) {
      long start = System.nanoTime();
      List<Object> results = new ArrayList<>(items.size());
      int count = 0;
      while (count < items.size() && !isTaken && add(code, count, results)) {
        count++;
        // Values can become far more costly than those that its size was chosen for.
        if (Deadlines.isPast(start + MOST_NANOS, count)) {
          break;
        }
      }
      done = new Done(results, count, System.nanoTime() - start);
      return count == items.size();
    }

    /** Adds all results of one value, or none if they are too many or cannot be handed over. */
    private boolean add(Loop.Each code, int index, List<Object> results) {
      loop.crew.cancellation.check();
      if (!loop.crew.isPlain(items.get(index))) {
        return false;
      }
      int before = results.size();
      Sequence<Object> own = code.of(items.get(index), first + index);
      for (Object result = own.next(); result != null; result = own.next()) {
        if (results.size() == MOST_RESULTS || !loop.crew.isPlain(result)) {
          results.subList(before, results.size()).clear();
          return false;
        }
        results.add(result);
      }
      return true;
    }

    Sequence<Object> lazilyFrom(int from) {
      return new Flattened<>() {
        private int index = from;

        @Override
        @Nullable Sequence<Object> nextPart() {
          loop.crew.cancellation.check();
          return index == items.size() ? null : each.of(items.get(index), first + index++);
        }

        @Override
        boolean preparePart(long deadline) {
          return true;
        }
      };
    }
  }
}
