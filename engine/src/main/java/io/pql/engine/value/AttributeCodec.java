package io.pql.engine.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * An attribute tree as bytes, so that it can be a dictionary entry. An attribute is its kind, the
 * length of the rest, its key, at most one of {@code TEXT} and {@code NUMBER}, and its children.
 */
public final class AttributeCodec {
  private static final byte TEXT = -2;
  private static final byte NUMBER = -3;

  /** A list has a {@code <values>} element; without one, all its children are items. */
  private static final byte VALUES = -4;

  /** The next child stood inside {@code <values>}. */
  private static final byte ITEM = -5;

  private static final int LARGEST_KEPT_BUFFER = 1 << 20;

  private ByteList out = new ByteList();

  /** For each attribute that has started and not ended, where its content starts. */
  private final IntList open = new IntList();

  public void clear() {
    out = out.size() > LARGEST_KEPT_BUFFER ? new ByteList() : out;
    out.clear();
  }

  public byte[] bytes() {
    return out.array();
  }

  public int size() {
    return out.size();
  }

  public void start(byte kind, byte[] key, int from, int to) {
    out.add(kind);
    out.addNumber(0, Integer.BYTES);
    open.add(out.size());
    sized(key, from, to);
  }

  public void text(byte[] utf8, int from, int to) {
    out.add(TEXT);
    sized(utf8, from, to);
  }

  public void number(long bits) {
    out.add(NUMBER);
    out.addNumber(bits, Long.BYTES);
  }

  public void values() {
    out.add(VALUES);
  }

  public void item() {
    out.add(ITEM);
  }

  public void end() {
    int start = open.get(open.size() - 1);
    open.truncate(open.size() - 1);
    out.setNumber(start - Integer.BYTES, out.size() - start, Integer.BYTES);
  }

  private void sized(byte[] bytes, int from, int to) {
    out.addNumber(to - from, Integer.BYTES);
    out.add(bytes, from, to);
  }

  public static byte[] encode(Attribute attribute) {
    AttributeCodec codec = new AttributeCodec();
    codec.write(attribute);
    return Arrays.copyOf(codec.bytes(), codec.size());
  }

  private void write(Attribute attribute) {
    byte[] key = attribute.key().getBytes(UTF_8);
    start(attribute.kind(), key, 0, key.length);
    Vector value = new Vector(1, new Dictionaries());
    value.setBoxed(0, attribute.value());
    if (value.isComputed(0)) {
      text(value.bytes(0), 0, value.bytes(0).length);
    } else if (!value.isNull(0)) {
      number(value.bits[0]);
    }
    values();
    for (Attribute item : attribute.items()) {
      item();
      write(item);
    }
    for (Attribute child : attribute.children()) {
      write(child);
    }
    end();
  }

  /**
   * Decodes the top of a tree. What is below it is decoded when it is asked for, so a tree of any
   * size takes little heap; the bytes must stay as they are meanwhile.
   */
  public static Attribute decode(ByteBuffer bytes) {
    return decode(bytes, 0);
  }

  private static Attribute decode(ByteBuffer bytes, int start) {
    byte kind = bytes.get(start);
    int end = endOf(bytes, start);
    int at = start + 1 + Integer.BYTES;
    String key = string(bytes, at);
    at += Integer.BYTES + bytes.getInt(at);
    Object value = null;
    boolean hasValues = false;
    IntList items = new IntList(0);
    IntList children = new IntList(0);
    while (at < end) {
      switch (bytes.get(at)) {
        case TEXT -> {
          value = string(bytes, at + 1);
          at = endOf(bytes, at);
        }
        case NUMBER -> {
          value = Vector.boxed(kind, bytes.getLong(at + 1));
          at += 1 + Long.BYTES;
        }
        case VALUES -> {
          hasValues = true;
          at++;
        }
        case ITEM -> {
          items.add(at + 1);
          at = endOf(bytes, at + 1);
        }
        default -> {
          children.add(at);
          at = endOf(bytes, at);
        }
      }
    }
    if (kind == Kinds.CONTAINER || (kind == Kinds.LIST && !hasValues)) {
      items.addAll(children.array(), 0, children.size());
      children.truncate(0);
    }
    return new Attribute(key, kind, value, lazily(bytes, items), lazily(bytes, children));
  }

  /** The end of what starts with one byte and a length. */
  private static int endOf(ByteBuffer bytes, int start) {
    return start + 1 + Integer.BYTES + bytes.getInt(start + 1);
  }

  private static String string(ByteBuffer bytes, int at) {
    byte[] utf8 = new byte[bytes.getInt(at)];
    bytes.get(at + Integer.BYTES, utf8);
    return new String(utf8, UTF_8);
  }

  private static List<Attribute> lazily(ByteBuffer bytes, IntList starts) {
    if (starts.size() == 0) {
      return List.of();
    }
    return new AbstractList<>() {
      @Override
      public Attribute get(int index) {
        return decode(bytes, starts.get(Objects.checkIndex(index, size())));
      }

      @Override
      public int size() {
        return starts.size();
      }
    };
  }
}
