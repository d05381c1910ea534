package io.pql.engine.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The texts of one column, as UTF-8, addressed by code. Byte order is code point order. */
public final class Dictionary {
  private static final int MOST_STRINGS_KEPT = 8192;
  private static final int LONGEST_STRING_KEPT = 256;

  /**
   * The entries from {@code firstCode} on. Each starts in {@code bytes} where the last one ends.
   */
  public static final class Part {
    private final int firstCode;
    private final IntBuffer ends;
    private final ByteBuffer bytes;

    /** Null once the buffers are known to be sound. Threads that race here only run it twice. */
    private @Nullable Runnable check;

    /** {@code check} runs before the buffers are first read, and throws if they are damaged. */
    public Part(int firstCode, IntBuffer ends, ByteBuffer bytes, @Nullable Runnable check) {
      this.firstCode = firstCode;
      this.ends = ends;
      this.bytes = bytes;
      this.check = check;
    }

    Part checked() {
      Runnable due = check;
      if (due != null) {
        due.run();
        check = null;
      }
      return this;
    }

    int start(int code) {
      return code == firstCode ? 0 : ends.get(code - firstCode - 1);
    }

    int length(int code) {
      return ends.get(code - firstCode) - start(code);
    }
  }

  private final Part[] parts;
  private final int size;

  // Filled without a lock: a thread that loses the race only decodes an entry again.
  private final @Nullable String[] strings;

  public Dictionary(List<Part> parts) {
    this.parts = parts.toArray(new Part[0]);
    this.size =
        parts.isEmpty()
            ? 0
            : parts.get(parts.size() - 1).firstCode + parts.get(parts.size() - 1).ends.limit();
    this.strings = new String[size <= MOST_STRINGS_KEPT ? size : 0];
  }

  public int size() {
    return size;
  }

  /**
   * Whether no text occurs twice. A dictionary too large for the heap is in parts, which may
   * overlap.
   */
  public boolean isDistinct() {
    return parts.length <= 1;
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
    Part part = partOf(code);
    int start = part.start(code);
    byte[] copy = new byte[part.ends.get(code - part.firstCode) - start];
    part.bytes.get(start, copy);
    return copy;
  }

  ByteBuffer view(int code) {
    Part part = partOf(code);
    return part.bytes.slice(part.start(code), part.length(code));
  }

  int length(int code) {
    return partOf(code).length(code);
  }

  void copy(int code, byte[] target) {
    Part part = partOf(code);
    part.bytes.get(part.start(code), target, 0, part.length(code));
  }

  private Part partOf(int code) {
    int low = 0;
    for (int high = parts.length; high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (parts[middle].firstCode <= code) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return parts[low].checked();
  }
}
