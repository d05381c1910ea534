package io.pql.engine;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads that one connection may use, its callers' among them. Helpers start when there is
 * work and end when there has been none for a while. A caller never waits for a helper to be free:
 * it does by itself whatever none has begun.
 */
public final class Threads implements AutoCloseable {
  /** Only the caller's. */
  public static final Threads NONE = new Threads(1);

  private static final int IDLE_SECONDS = 5;

  private final int count;
  private final Queue<Thread> started = new ConcurrentLinkedQueue<>();
  private @Nullable ThreadPoolExecutor helpers;
  private boolean isClosed;

  public Threads(int count) {
    this.count = count;
  }

  public int count() {
    return count;
  }

  /** Has a helper run something that need not be run at all, and that throws nothing. */
  public synchronized void offer(Runnable work) {
    if (count == 1 || isClosed) {
      return;
    } else if (helpers == null) {
      helpers =
          new ThreadPoolExecutor(
              count - 1,
              count - 1,
              IDLE_SECONDS,
              TimeUnit.SECONDS,
              new LinkedBlockingQueue<>(),
              this::newHelper);
      helpers.allowCoreThreadTimeOut(true);
    }
    helpers.execute(work);
  }

  private Thread newHelper(Runnable work) {
    Thread helper = new Thread(work, "pql-worker");
    helper.setDaemon(true);
    started.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
    started.add(helper);
    return helper;
  }

  /**
   * Runs tasks, numbered from 0, and returns when all have ended. Of several failures it throws
   * that of the first task, as one thread would.
   *
   * @param states makes what one thread uses for all the tasks that it takes
   */
  public <S> void run(int tasks, Supplier<S> states, ObjIntConsumer<S> task) {
    Job<S> job = new Job<>(tasks, states, task);
    for (int i = 1; i < Math.min(count, tasks); i++) {
      offer(job);
    }
    job.run();
    job.finish();
  }

  private static final class Job<S> implements Runnable {
    private final Supplier<S> states;
    private final ObjIntConsumer<S> task;
    private int next;
    private int end;
    private int running;
    private @Nullable Throwable failure;

    Job(int tasks, Supplier<S> states, ObjIntConsumer<S> task) {
      this.end = tasks;
      this.states = states;
      this.task = task;
    }

    @Override
    public void run() {
      S state = null;
      for (int index = claim(); index >= 0; index = claim()) {
        try {
          state = state == null ? states.get() : state;
          task.accept(state, index);
          ended(index, null);
        } catch (RuntimeException | Error e) {
          ended(index, e);
        }
      }
    }

    private synchronized int claim() {
      if (next >= end) {
        return -1;
      }
      running++;
      return next++;
    }

    private synchronized void ended(int index, @Nullable Throwable thrown) {
      if (thrown != null && index < end) {
        end = index;
        failure = thrown;
      }
      running--;
      notifyAll();
    }

    synchronized void finish() {
      try {
        while (running > 0) {
          wait();
        }
      } catch (InterruptedException e) {
        throw Cancellation.interrupted(e);
      }
      if (failure instanceof Error error) {
        throw error;
      } else if (failure != null) {
        throw (RuntimeException) failure;
      }
    }
  }

  /** Waits for the helpers to end, so whatever they work for must have been cancelled. */
  @Override
  public void close() {
    synchronized (this) {
      isClosed = true;
      if (helpers != null) {
        helpers.getQueue().clear();
        helpers.shutdown();
      }
    }
    try {
      for (Thread helper : started) {
        helper.join(TimeUnit.SECONDS.toMillis(IDLE_SECONDS));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
