package io.pql.engine.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the blocks of a {@link BlockStore} are read from.
 *
 * @param check null if the pages are known to be sound
 */
public record Pages(List<ByteBuffer> buffers, @Nullable Check check) {
  /** Vouches for one block before it is first used. */
  public interface Check {
    /** Throws if these bytes of a page are not those that were stored. */
    void verify(ByteBuffer page, int offset, int length);
  }

  /** The block at an address. */
  ByteBuffer block(long address, int length) {
    verify(address, length);
    return unverified(address, length);
  }

  /** The same for a reader that calls {@link #verify} before it looks at the bytes. */
  ByteBuffer unverified(long address, int length) {
    return pageOf(address).slice((int) address, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  void verify(long address, int length) {
    if (check != null) {
      check.verify(pageOf(address), (int) address, length);
    }
  }

  private ByteBuffer pageOf(long address) {
    return buffers.get((int) (address >>> Integer.SIZE));
  }
}
