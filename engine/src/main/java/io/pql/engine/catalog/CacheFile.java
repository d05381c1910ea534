package io.pql.engine.catalog;

import io.pql.engine.Execution;
import io.pql.engine.journal.Checksum;
import io.pql.engine.store.BlockStore;
import io.pql.engine.store.Log;
import io.pql.engine.store.LogBuilder;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.Pages;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The columns of one source file on disk: blocks and then a directory, each with its own checksum;
 * and a footer with the directory's offset, a checksum of all before the footer, and the format's
 * version.
 */
final class CacheFile extends BlockStore implements Closeable {
  /** "PQLC" and a number. Raise it whenever the layout or the reading of any file changes. */
  private static final long VERSION = 0x50514C43_00000007L;

  private static final int FOOTER_BYTES = 3 * Long.BYTES;

  /** A file is mapped in pages of this size, and no block crosses from one to the next. */
  private static final int PAGE_BYTES = 1 << 30;

  /** Smaller files are read onto the heap: a process may hold only so many mappings. */
  private static final int MAP_FROM_BYTES = 1 << 18;

  /**
   * A file up to this size is checked whole when it is opened, so that damage costs only a rebuild.
   * In a larger one a block is checked when it is first read, and damage fails that statement.
   */
  static final long CHECKED_WHOLE_BYTES = 1 << 30;

  private final FileChannel channel;
  private final ByteBuffer pending = ByteBuffer.allocate(1 << 16);
  private final SegmentedChecksum content = new SegmentedChecksum();
  private final ByteArrayOutputStream logDirectories = new ByteArrayOutputStream();
  private long written;

  /** Writes to an empty file. */
  CacheFile(FileChannel channel) {
    this.channel = channel;
  }

  /** Ends a log whose builder has this file as its store. */
  void add(String entry, LogBuilder builder, LogHeader header, List<String> warnings)
      throws IOException {
    DataOutputStream out = new DataOutputStream(logDirectories);
    out.writeUTF(entry);
    builder.write(header, warnings, out);
  }

  @Override
  protected long append(ByteBuffer block) throws IOException {
    while (written % PAGE_BYTES + block.remaining() + BlockChecksums.BYTES >= PAGE_BYTES) {
      write(
          ByteBuffer.allocate(
              (int) Math.min(pending.capacity(), PAGE_BYTES - written % PAGE_BYTES)));
    }
    long address = address((int) (written / PAGE_BYTES), (int) (written % PAGE_BYTES));
    writeWithChecksum(block);
    return address;
  }

  private void writeWithChecksum(ByteBuffer block) throws StorageException {
    ByteBuffer trailer = BlockChecksums.trailerOf(block);
    write(block);
    write(trailer);
  }

  private void write(ByteBuffer bytes) throws StorageException {
    written += bytes.remaining();
    content.update(bytes);
    while (bytes.hasRemaining()) {
      int count = Math.min(bytes.remaining(), pending.remaining());
      pending.put(bytes.slice().limit(count));
      bytes.position(bytes.position() + count);
      if (!pending.hasRemaining()) {
        flush();
      }
    }
  }

  private void flush() throws StorageException {
    try {
      pending.flip();
      while (pending.hasRemaining()) {
        channel.write(pending);
      }
      pending.clear();
    } catch (IOException e) {
      throw new StorageException(e);
    }
  }

  /** Ends the file. It is not forced to disk: after a power cut the checksum tells. */
  void finish(String identity, Checksum source, boolean settled) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream directory = new DataOutputStream(bytes);
    directory.writeUTF(identity);
    directory.writeLong(source.size());
    directory.writeInt(source.crc());
    directory.writeBoolean(settled);
    logDirectories.writeTo(bytes);
    long directoryOffset = written;
    writeWithChecksum(ByteBuffer.wrap(bytes.toByteArray()));
    write(
        ByteBuffer.allocate(FOOTER_BYTES)
            .putLong(directoryOffset)
            .putLong(content.value())
            .putLong(VERSION)
            .flip());
    flush();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  /**
   * The logs in a cache file; null if it is damaged, of another version or of another source.
   *
   * @param checker what works out the checksum; null if this process has just written the file
   */
  static @Nullable LoadedFile read(
      Path file, String identity, Stamp source, @Nullable Execution checker, long checkedWholeBytes)
      throws IOException {
    Stamp own = Stamp.of(file);
    try (FileChannel channel = FileChannel.open(file)) {
      long end = channel.size() - FOOTER_BYTES;
      if (end < 0) {
        return null;
      }
      ByteBuffer footer = ByteBuffer.wrap(copy(channel, end, FOOTER_BYTES));
      long offset = footer.getLong(0);
      boolean checksBlocks = checker != null && end > checkedWholeBytes;
      if (footer.getLong(2 * Long.BYTES) != VERSION
          || offset < 0
          || offset > end - BlockChecksums.BYTES
          || end - offset > Integer.MAX_VALUE
          || (checker != null
              && !checksBlocks
              && SegmentedChecksum.of(channel, end, checker.threads(), checker.cancellation())
                  != footer.getLong(Long.BYTES))) {
        return null;
      }
      byte[] listed = copy(channel, offset, (int) (end - offset));
      int length = listed.length - BlockChecksums.BYTES;
      DataInputStream directory = new DataInputStream(new ByteArrayInputStream(listed, 0, length));
      if (!BlockChecksums.matches(ByteBuffer.wrap(listed), 0, length)
          || !directory.readUTF().equals(identity)) {
        return null;
      }
      Checksum checksum = new Checksum(directory.readLong(), directory.readInt());
      // Without a change time, a file can have been replaced by one with the same stamp.
      boolean settled = directory.readBoolean() && source.changed() != 0;
      BlockChecksums blocks = new BlockChecksums(file);
      Pages pages = new Pages(map(channel, offset), checksBlocks ? blocks : null);
      SortedMap<String, Log> logs = new TreeMap<>();
      while (directory.available() > 0) {
        logs.put(directory.readUTF(), LogBuilder.read(directory, pages));
      }
      return new LoadedFile(
          source, checksum, settled, logs, () -> !blocks.foundDamage() && isUntouched(file, own));
    }
  }

  private static List<ByteBuffer> map(FileChannel channel, long end) throws IOException {
    List<ByteBuffer> pages = new ArrayList<>();
    for (long start = 0; start <= end; start += PAGE_BYTES) {
      int length = (int) Math.min(PAGE_BYTES, end - start);
      pages.add(
          length < MAP_FROM_BYTES
              ? ByteBuffer.wrap(copy(channel, start, length))
              : channel.map(FileChannel.MapMode.READ_ONLY, start, length));
    }
    return pages;
  }

  /** The identity that a file was written with, unchecked. */
  static String identityOf(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      long offset =
          ByteBuffer.wrap(copy(channel, channel.size() - FOOTER_BYTES, Long.BYTES)).getLong();
      return new DataInputStream(Channels.newInputStream(channel.position(offset))).readUTF();
    }
  }

  /**
   * A mapping shows whatever is later written to its file. Being read does not count as a change,
   * and neither does being removed: the mapping then keeps the content.
   */
  private static boolean isUntouched(Path file, Stamp before) {
    Stamp now = Stamp.orUnreadable(file);
    return now.identity() != before.identity()
        || (now.size() == before.size() && now.modified() == before.modified());
  }

  private static byte[] copy(FileChannel channel, long offset, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, offset + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes.array();
  }
}
