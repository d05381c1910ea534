package io.pql.engine.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class ForceAheadStreamTest {
  private final ByteArrayOutputStream file = new ByteArrayOutputStream();
  private final List<Thread> forcers = new CopyOnWriteArrayList<>();

  private void force() {
    forcers.add(Thread.currentThread());
  }

  @Test
  void aSmallFileStartsNoThread() throws IOException {
    try (OutputStream out = new ForceAheadStream(file, this::force, 4)) {
      out.write(new byte[] {1, 2, 3});
    }
    assertThat(file.toByteArray()).containsExactly(1, 2, 3);
    assertThat(forcers).isEmpty();
  }

  @Test
  void itsThreadHasEndedOnceItIsClosedAndAnInterruptIsKept() throws IOException {
    try (OutputStream out = new ForceAheadStream(file, this::force, 4)) {
      out.write(new byte[] {0, 1, 2, 3, 4, 0}, 1, 4);
      out.write(5);
      Thread.currentThread().interrupt();
    }
    assertThat(Thread.interrupted()).isTrue();
    assertThat(file.toByteArray()).containsExactly(1, 2, 3, 4, 5);
    assertThat(forcers).hasSize(1).noneMatch(Thread::isAlive);
  }

  @Test
  void aFailedForceFailsTheFile() throws IOException {
    OutputStream out =
        new ForceAheadStream(
            file,
            () -> {
              throw new IOException("No space left on device");
            },
            4);
    out.write(new byte[4]);
    assertThatThrownBy(out::close)
        .isInstanceOf(IOException.class)
        .hasMessage("No space left on device");
  }
}
