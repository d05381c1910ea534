package io.pql.engine.store;

import io.pql.engine.value.Dictionary;
import io.pql.engine.value.TextIds;
import io.pql.engine.xes.XesException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Gives codes to the texts of one column. */
final class DictionaryBuilder {
  /** An entry's end, hash and slots, with their room to grow. */
  private static final int BYTES_PER_ENTRY = 20;

  /** Columns with so few texts are what grouping is for: they always stay on the heap, distinct. */
  private static final int SMALL_BYTES = 1 << 16;

  private final Spill spill;
  private final List<Spill.Piece> spilledEnds = new ArrayList<>();
  private final List<Spill.Piece> spilledBytes = new ArrayList<>();
  private TextIds texts = new TextIds();
  private int firstCode;
  private int firstByte;
  private int last = -1;
  private boolean repeats;

  DictionaryBuilder(Spill spill) {
    this.spill = spill;
  }

  int codeOf(byte[] bytes, int from, int to) throws XesException {
    int size = texts.size();
    if (last < 0 || !texts.matches(last, bytes, from, to)) {
      last = texts.idOf(bytes, from, to);
    }
    if (last < size) {
      repeats = true;
    } else {
      spill.countTexts((long) to - from + BYTES_PER_ENTRY);
      if ((long) firstByte + texts.bytes().size() > Integer.MAX_VALUE / 2) {
        throw XesException.limit(
            0, "the texts of one key have too many bytes", Integer.MAX_VALUE / 2);
      }
    }
    return firstCode + last;
  }

  /** Whether no text was given twice. */
  boolean isUnique() {
    return !repeats && spilledEnds.isEmpty();
  }

  /** Writes the texts so far out and forgets them, so a text seen again gets a second code. */
  void spill() throws IOException {
    long heapBytes = texts.bytes().size() + (long) texts.size() * BYTES_PER_ENTRY;
    if (heapBytes > SMALL_BYTES) {
      ByteBuffer ends = Sections.allocate(texts.size() * Integer.BYTES);
      ends.asIntBuffer().put(absoluteEnds(), 0, texts.size());
      spilledEnds.add(spill.write(ends));
      spilledBytes.add(
          spill.write(ByteBuffer.wrap(texts.bytes().array(), 0, texts.bytes().size())));
      firstCode += texts.size();
      firstByte += texts.bytes().size();
      texts = new TextIds();
      last = -1;
    }
  }

  private int[] absoluteEnds() {
    int[] ends = texts.ends().array();
    for (int i = 0; i < texts.size(); i++) {
      ends[i] += firstByte;
    }
    return ends;
  }

  void write(DataOutput directory, Sections sections) throws IOException {
    directory.writeBoolean(spilledEnds.isEmpty());
    sections.start((firstCode + texts.size()) * Integer.BYTES);
    for (Spill.Piece piece : spilledEnds) {
      sections.write(spill.read(piece));
    }
    sections.write(absoluteEnds(), texts.size());
    sections.start(firstByte + texts.bytes().size());
    for (Spill.Piece piece : spilledBytes) {
      sections.write(spill.read(piece));
    }
    sections.write(ByteBuffer.wrap(texts.bytes().array(), 0, texts.bytes().size()));
    texts = new TextIds();
  }

  static Dictionary read(DataInput directory, Iterator<ByteBuffer> sections) throws IOException {
    boolean distinct = directory.readBoolean();
    return new Dictionary(sections.next().asIntBuffer(), sections.next(), distinct);
  }
}
