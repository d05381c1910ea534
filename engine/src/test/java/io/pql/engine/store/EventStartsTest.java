package io.pql.engine.store;

import static io.pql.engine.store.EventStartsBuilder.PART_TRACES;
import static org.assertj.core.api.Assertions.assertThat;

import io.pql.engine.value.IntList;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventStartsTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, PART_TRACES - 1, PART_TRACES, 2 * PART_TRACES + 2000})
  void areReadBackAcrossParts(int traces) throws IOException {
    BlockStore.OnHeap store = new BlockStore.OnHeap();
    EventStartsBuilder builder = new EventStartsBuilder(store);
    IntList ends = new IntList();
    IntStream.rangeClosed(1, 1000).forEach(trace -> ends.add(3 * trace));
    int done = 0;
    for (; done + ends.size() <= traces; done += ends.size()) {
      builder.addAll(ends, 3 * done);
    }
    while (done < traces) {
      builder.add(3 * ++done);
    }
    builder.addAll(new IntList(), 3 * done);
    ByteArrayOutputStream directory = new ByteArrayOutputStream();
    builder.write(new DataOutputStream(directory));

    DataInputStream in = new DataInputStream(new ByteArrayInputStream(directory.toByteArray()));
    int[] expected = IntStream.rangeClosed(0, traces).map(trace -> 3 * trace).toArray();
    assertThat(Arrays.mismatch(EventStartsBuilder.read(in, store.pages()), expected)).isEqualTo(-1);
    assertThat(in.available()).isZero();
  }
}
