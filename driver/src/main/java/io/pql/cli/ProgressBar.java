package io.pql.cli;

import io.pql.jdbc.LoadMonitor;
import java.io.PrintWriter;
import java.util.OptionalDouble;
import java.util.Timer;
import java.util.TimerTask;

/** Draws a bar while logs load, and wipes it when they have. */
final class ProgressBar {
  private static final int CELLS = 30;
  private static final long REDRAW_MILLIS = 100;

  private final LoadMonitor monitor;
  private final PrintWriter terminal;
  private final Timer timer = new Timer("pql-progress", true);
  private boolean drawn;
  private boolean stopped;

  ProgressBar(LoadMonitor monitor, PrintWriter terminal) {
    this.monitor = monitor;
    this.terminal = terminal;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            draw();
          }
        },
        REDRAW_MILLIS,
        REDRAW_MILLIS);
  }

  private synchronized void draw() {
    OptionalDouble progress = monitor.loadProgress();
    if (!stopped && progress.isPresent()) {
      int filled = (int) (progress.getAsDouble() * CELLS);
      terminal.print(
          "\rloading ["
              + "#".repeat(filled)
              + ".".repeat(CELLS - filled)
              + "] "
              + (int) (progress.getAsDouble() * 100)
              + "%");
      terminal.flush();
      drawn = true;
    }
  }

  synchronized void stop() {
    timer.cancel();
    stopped = true;
    if (drawn) {
      terminal.print("\r" + " ".repeat("loading [] 100%".length() + CELLS) + "\r");
      terminal.flush();
    }
  }
}
