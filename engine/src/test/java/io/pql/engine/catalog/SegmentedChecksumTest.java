package io.pql.engine.catalog;

import static io.pql.engine.catalog.SegmentedChecksum.SEGMENT_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Threads;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SegmentedChecksumTest {
  @TempDir Path directory;
  private final Random random = new Random(1);
  private final Cancellation cancellation = new Cancellation(0);

  private byte[] randomBytes(int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }

  private long checked(byte[] bytes, long size, int threadCount) throws IOException {
    try (Threads threads = new Threads(threadCount);
        FileChannel file = FileChannel.open(Files.write(directory.resolve("bytes"), bytes))) {
      return SegmentedChecksum.of(file, size, threads, cancellation);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, SEGMENT_BYTES - 1, SEGMENT_BYTES, 2 * SEGMENT_BYTES + 1})
  void anyNumberOfThreadsFindsWhatWasWritten(int size) throws IOException {
    byte[] withFooter = randomBytes(size + 24);
    SegmentedChecksum written = new SegmentedChecksum();
    for (int start = 0; start < size; ) {
      int count = Math.min(size - start, random.nextInt(1 << 20));
      written.update(ByteBuffer.wrap(withFooter, start, count));
      start += count;
    }
    assertThat(checked(withFooter, size, 1)).isEqualTo(written.value());
    assertThat(checked(withFooter, size, 3)).isEqualTo(written.value());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, SEGMENT_BYTES - 1, SEGMENT_BYTES, 2 * SEGMENT_BYTES})
  void noticesAFlippedBitInAnySegment(int at) throws IOException {
    byte[] bytes = randomBytes(2 * SEGMENT_BYTES + 1);
    long whole = checked(bytes, bytes.length, 2);
    bytes[at] ^= 1;
    assertThat(checked(bytes, bytes.length, 2)).isNotEqualTo(whole);
  }

  @Test
  void failsOnAFileThatWasCutShort() {
    assertThatThrownBy(() -> checked(randomBytes(10), 11, 2))
        .isInstanceOf(IOException.class)
        .hasRootCauseInstanceOf(EOFException.class);
  }

  @Test
  void canBeCancelled() {
    cancellation.cancel();
    assertThatThrownBy(() -> checked(randomBytes(10), 10, 2)).isInstanceOf(EngineException.class);
  }
}
