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
    while (!hasEnded && ahead.size() < CHUNKS_PER_THREAD * loop.crew.threads.count()) {
      readChunk();
    }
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

  private void readChunk() {
    Chunk chunk = new Chunk(position);
    try {
      while (!hasEnded && chunk.items.size() < chunkSize) {
        Object value = values.next();
        hasEnded = value == null;
        if (value != null) {
          chunk.items.add(value);
        }
      }
    } catch (RuntimeException e) {
      failure = e;
      hasEnded = true;
    }
    position += chunk.items.size();
    ahead.add(chunk);
    if (ahead.size() > 1 && loop.crew.hasHelpers()) {
      loop.crew.threads.offer(chunk::help);
    }
  }

  /** Works on later chunks for as long as a helper has the first. */
  private void workWhile(Chunk first) {
    for (Chunk later : ahead) {
      if (first.done != null || !loop.crew.hasHelpers()) {
        return;
      }
      try {
        if (later.claim()) {
          later.compute(each);
        }
      } catch (RuntimeException e) {
        // It will come again when that chunk's turn does.
        loop.crew.giveUp();
      }
    }
  }

  private final class Chunk {
    final List<Object> items = new ArrayList<>(chunkSize);
    volatile @Nullable Done done;
    volatile boolean isTaken;
    private final long first;
    private final AtomicBoolean isClaimed = new AtomicBoolean();

    Chunk(long first) {
      this.first = first;
    }

    boolean claim() {
      return !isClaimed.getAndSet(true);
    }

    void help() {
      if (claim()) {
        loop.crew.help(loop, context, this::compute);
      }
    }

    void compute(Loop.Each code) {
      long start = System.nanoTime();
      List<Object> results = new ArrayList<>(items.size());
      int count = 0;
      while (count < items.size() && !isTaken && add(code, count, results)) {
        count++;
        // Values can become far more costly than those that its size was chosen for.
        if (count % Byte.SIZE == 0 && System.nanoTime() - start > Long.SIZE * CHUNK_NANOS) {
          break;
        }
      }
      done = new Done(results, count, System.nanoTime() - start);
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
      };
    }
  }
}
