package io.pql.engine.store;

import io.pql.engine.value.ByteList;
import io.pql.engine.value.Dictionary;
import io.pql.engine.value.TextIds;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;

/** Gives codes to the texts of one column. */
final class DictionaryBuilder {
  /** An entry's end, hash and slots, with their room to grow. */
  private static final int BYTES_PER_ENTRY = 20;

  /** Columns with so few texts are what grouping is for: they always stay on the heap, distinct. */
  private static final int SMALL_BYTES = 1 << 16;

  private static final int HUGE_BYTES = 1 << 22;

  /** Some texts that have been stored: where each ends, and their bytes. */
  private record Part(long endsAddress, int endsLength, long bytesAddress, int length) {
    void verify(Pages pages) {
      pages.verify(endsAddress, endsLength);
      pages.verify(bytesAddress, length);
    }
  }

  private final BlockStore store;
  private final HeapBudget budget;
  private final List<Part> parts = new ArrayList<>();
  private TextIds texts = new TextIds();
  private int firstCode;
  private boolean repeats;

  DictionaryBuilder(BlockStore store, HeapBudget budget) {
    this.store = store;
    this.budget = budget;
  }

  int codeOf(byte[] bytes, int from, int to) throws IOException {
    if (to - from > HUGE_BYTES) {
      // Straight to the store: the heap may have no room for a second copy.
      if (texts.size() > 0) {
        flush();
      }
      store(new int[] {to - from}, 1, ByteBuffer.wrap(bytes, from, to - from));
      return firstCode - 1;
    }
    int size = texts.size();
    int id = texts.idOf(bytes, from, to);
    int code = firstCode + id;
    if (id < size) {
      repeats = true;
    } else {
      budget.countTexts((long) to - from + BYTES_PER_ENTRY);
      if (texts.bytes().size() > HeapBudget.ROOM_FOR_ONE_DICTIONARY) {
        flush();
      }
    }
    return code;
  }

  /** The code of each of some texts, which have been used so many times in all. */
  int[] codesOf(TextIds others, int uses) throws IOException {
    int[] codes = new int[others.size()];
    for (int id = 0, from = 0; id < codes.length; from = others.ends().get(id++)) {
      codes[id] = codeOf(others.bytes().array(), from, others.ends().get(id));
    }
    repeats |= uses > codes.length;
    return codes;
  }

  /** Whether no text was given twice. */
  boolean isUnique() {
    return !repeats && parts.isEmpty();
  }

  /**
   * Stores the texts so far, if they are many, and forgets them: one seen again gets a second code.
   */
  void flushIfLarge() throws IOException {
    if (texts.bytes().size() + (long) texts.size() * BYTES_PER_ENTRY > SMALL_BYTES) {
      flush();
    }
  }

  private void flush() throws IOException {
    ByteList bytes = texts.bytes();
    store(texts.ends().array(), texts.size(), ByteBuffer.wrap(bytes.array(), 0, bytes.size()));
    texts = new TextIds();
  }

  private void store(int[] ends, int count, ByteBuffer bytes) throws IOException {
    int length = bytes.remaining();
    parts.add(
        new Part(
            store.appendInts(ends, count), count * Integer.BYTES, store.append(bytes), length));
    firstCode += count;
  }

  void write(DataOutput out) throws IOException {
    if (texts.size() > 0) {
      flush();
    }
    out.writeInt(parts.size());
    for (Part part : parts) {
      out.writeLong(part.endsAddress);
      out.writeInt(part.endsLength);
      out.writeLong(part.bytesAddress);
      out.writeInt(part.length);
    }
  }

  static Dictionary read(DataInput in, Pages pages) throws IOException {
    List<Dictionary.Part> all = new ArrayList<>();
    for (int left = in.readInt(), code = 0; left > 0; left--) {
      Part part = new Part(in.readLong(), in.readInt(), in.readLong(), in.readInt());
      IntBuffer ends = pages.unverified(part.endsAddress, part.endsLength).asIntBuffer();
      ByteBuffer bytes = pages.unverified(part.bytesAddress, part.length);
      all.add(
          new Dictionary.Part(
              code, ends, bytes, pages.check() == null ? null : () -> part.verify(pages)));
      code += ends.limit();
    }
    return new Dictionary(all);
  }
}
