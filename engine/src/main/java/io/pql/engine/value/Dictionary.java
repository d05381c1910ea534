package io.pql.engine.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import org.jspecify.annotations.Nullable;

/** The texts of one column, as UTF-8, addressed by code. Byte order is code point order. */
public final class Dictionary {
  public static final Dictionary EMPTY =
      new Dictionary(IntBuffer.allocate(0), ByteBuffer.allocate(0), true);

  private static final int MOST_STRINGS_KEPT = 8192;
  private static final int LONGEST_STRING_KEPT = 256;

  private final IntBuffer ends;
  private final ByteBuffer bytes;
  private final boolean distinct;

  // Filled without a lock: a thread that loses the race only decodes an entry again.
  private final @Nullable String[] strings;

  /**
   * Entry {@code code} ends at {@code ends[code]} in {@code bytes} and starts where the last ended.
   */
  public Dictionary(IntBuffer ends, ByteBuffer bytes, boolean distinct) {
    this.ends = ends;
    this.bytes = bytes;
    this.distinct = distinct;
    this.strings = new String[ends.limit() <= MOST_STRINGS_KEPT ? ends.limit() : 0];
  }

  public int size() {
    return ends.limit();
  }

  /** Whether no text occurs twice. A dictionary too large for the heap gives that up. */
  public boolean isDistinct() {
    return distinct;
  }

  public String text(int code) {
    String text = code < strings.length ? strings[code] : null;
    if (text == null) {
      text = new String(bytes(code), UTF_8);
      if (code < strings.length && text.length() <= LONGEST_STRING_KEPT) {
        strings[code] = text;
      }
    }
    return text;
  }

  public byte[] bytes(int code) {
    byte[] copy = new byte[length(code)];
    copy(code, copy);
    return copy;
  }

  int length(int code) {
    return ends.get(code) - start(code);
  }

  void copy(int code, byte[] target) {
    bytes.get(start(code), target, 0, length(code));
  }

  private int start(int code) {
    return code == 0 ? 0 : ends.get(code - 1);
  }
}
