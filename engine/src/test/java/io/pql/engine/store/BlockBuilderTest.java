package io.pql.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockBuilderTest {
  private final BlockStore.OnHeap heap = new BlockStore.OnHeap();
  private final HeapBudget budget = new HeapBudget();

  private Vector read(BlockBuilder builder, int rows) throws IOException {
    ByteArrayOutputStream directory = new ByteArrayOutputStream();
    builder.write(new DataOutputStream(directory));
    Vector values = new Vector(rows, new Dictionaries());
    BlockList.read(
            new DataInputStream(new ByteArrayInputStream(directory.toByteArray())), heap.pages())
        .readRange(0, rows, values, 0, 0);
    return values;
  }

  @Test
  void theLastValueCanBeTakenBackAfterMakingRoom() throws IOException {
    BlockBuilder builder = new BlockBuilder(heap, budget);
    for (int row = 0; row < 5; row++) {
      builder.add(row, Kinds.INT, -1);
      builder.flushAllButLast();
      builder.flushAllButLast();
      assertThat(builder.remove(row)).isEqualTo(Kinds.INT);
      builder.add(row, Kinds.INT, 10L * row);
    }
    assertThat(read(builder, 5).bits).containsExactly(0, 10, 20, 30, 40);
  }

  @Test
  void theBlocksOfALongColumnLieSideBySide() throws IOException {
    List<Integer> lengths = new ArrayList<>();
    BlockStore store =
        new BlockStore() {
          @Override
          protected long append(ByteBuffer block) {
            lengths.add(block.remaining());
            return heap.append(block);
          }
        };
    BlockBuilder narrow = new BlockBuilder(store, budget);
    BlockBuilder wide = new BlockBuilder(store, budget);
    int rows = 3_000_000;
    for (int row = 0; row < rows; row++) {
      narrow.add(row, Kinds.INT, row % 101);
      wide.add(row, Kinds.INT, 1000L + row);
    }
    assertThat(lengths.subList(0, 4)).containsExactly(8192, 32_768, 8192, 32_768);
    assertThat(lengths.subList(lengths.size() - 5, lengths.size()).stream().distinct()).hasSize(1);
    long[] narrows = read(narrow, rows).bits;
    long[] wides = read(wide, rows).bits;
    assertThat(
            IntStream.range(0, rows)
                .filter(row -> narrows[row] != row % 101 || wides[row] != 1000 + row)
                .findFirst())
        .isEmpty();
  }
}
