package io.pql.engine.store;

import io.pql.engine.value.Kinds;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Collects the values of one key. {@link #read} makes a column of what {@link #write} lists. */
final class ColumnBuilder {
  final BlockBuilder blocks;
  final DictionaryBuilder dictionary;
  private final int[] counts = new int[Kinds.COUNT];
  private int declaredKinds;

  /** Fills the builder of a column that belongs to no log's own store. */
  interface Filler {
    void fill(ColumnBuilder builder) throws IOException;
  }

  ColumnBuilder(BlockStore store, HeapBudget budget) {
    blocks = new BlockBuilder(store, budget);
    dictionary = new DictionaryBuilder(store, budget);
  }

  static Column onHeap(int rows, Filler filler) throws IOException {
    BlockStore.OnHeap store = new BlockStore.OnHeap();
    ColumnBuilder builder = new ColumnBuilder(store, new HeapBudget());
    filler.fill(builder);
    ByteArrayOutputStream directory = new ByteArrayOutputStream();
    builder.write(rows, new DataOutputStream(directory));
    return read(
        new DataInputStream(new ByteArrayInputStream(directory.toByteArray())),
        store.pages(),
        null);
  }

  void add(int row, byte kind, long bits) throws IOException {
    blocks.add(row, kind, bits);
    counts[kind]++;
  }

  void addText(int row, byte kind, byte[] bytes, int from, int to) throws IOException {
    add(row, kind, dictionary.codeOf(bytes, from, to));
  }

  /** Adds cells, whose rows count from {@code firstRow}, and gives their texts codes in place. */
  void addAll(Cells cells, byte[] texts, int firstRow) throws IOException {
    for (int i = 0; i < cells.size; i++) {
      counts[cells.kinds[i]]++;
      if (Kinds.isInDictionary(cells.kinds[i])) {
        cells.bits[i] = dictionary.codeOf(texts, cells.textStart(i), cells.textEnd(i));
      }
    }
    blocks.addAll(cells, firstRow);
  }

  void addAll(Fragment.Values values, int firstRow) throws IOException {
    int[] codes = dictionary.codesOf(values.texts, values.textCount);
    Cells cells = values.cells;
    for (int i = 0; i < cells.size; i++) {
      counts[cells.kinds[i]]++;
      if (Kinds.isInDictionary(cells.kinds[i])) {
        cells.bits[i] = codes[(int) cells.bits[i]];
      }
    }
    blocks.addAll(cells, firstRow);
    declaredKinds |= values.declaredKinds;
  }

  /** Notes the type of a value that is missing, in case the column gets no other. */
  void declare(byte kind) {
    declaredKinds |= Kinds.mask(kind);
  }

  /** Takes back the value of the row that is being built, if it has one. */
  void remove(int row) {
    byte kind = blocks.remove(row);
    counts[kind] -= kind == Kinds.NULL ? 0 : 1;
  }

  void write(int rows, DataOutput directory) throws IOException {
    int kinds = 0;
    for (int kind = 0; kind < counts.length; kind++) {
      directory.writeInt(counts[kind]);
      kinds |= counts[kind] > 0 ? Kinds.mask(kind) : 0;
    }
    directory.writeInt(kinds == 0 ? declaredKinds : kinds);
    directory.writeBoolean(
        counts[Kinds.STRING] + counts[Kinds.UUID] == rows && dictionary.isUnique());
    blocks.write(directory);
    dictionary.write(directory);
  }

  static Column read(DataInput directory, Pages pages, @Nullable Column nested) throws IOException {
    int[] counts = new int[Kinds.COUNT];
    for (int kind = 0; kind < counts.length; kind++) {
      counts[kind] = directory.readInt();
    }
    int kinds = directory.readInt();
    boolean unique = directory.readBoolean();
    return new Column(
        BlockList.read(directory, pages),
        DictionaryBuilder.read(directory, pages),
        counts,
        kinds,
        unique,
        nested);
  }
}
