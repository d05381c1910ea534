package io.pql.engine.catalog;

import io.pql.engine.journal.Checksum;
import io.pql.engine.store.Log;
import io.pql.engine.store.LogBuilder;
import io.pql.engine.store.Sections;
import io.pql.engine.value.IntList;
import io.pql.engine.xes.LogHeader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The columns of one source file on disk: sections, each padded to eight bytes; a directory; and a
 * footer with the directory's offset, a checksum of all before it, and the format's version.
 */
final class CacheFile implements Sections, Closeable {
  /** "PQLC" and a number. Raise it whenever the layout or the reading of any XES file changes. */
  private static final long VERSION = 0x50514C43_00000001L;

  private static final int FOOTER_BYTES = 3 * Long.BYTES;

  /** Smaller files are read onto the heap: a process may hold only so many mappings. */
  private static final int MAP_FROM_BYTES = 1 << 18;

  private final FileChannel channel;
  private final ByteBuffer pending = Sections.allocate(1 << 16);
  private final CRC32C crc = new CRC32C();
  private final IntList lengths = new IntList();
  private final ByteArrayOutputStream logDirectories = new ByteArrayOutputStream();
  private final DataOutputStream logs = new DataOutputStream(logDirectories);
  private long written;

  /** Writes to an empty file. */
  CacheFile(FileChannel channel) {
    this.channel = channel;
  }

  void add(String entry, LogBuilder builder, LogHeader header, List<String> warnings)
      throws IOException {
    logs.writeUTF(entry);
    builder.write(header, warnings, logs, this);
  }

  @Override
  public void start(int length) throws IOException {
    pad();
    lengths.add(length);
  }

  private void pad() throws IOException {
    write(ByteBuffer.allocate((int) (padded(written) - written)));
  }

  private static long padded(long length) {
    return (length + 7) & ~7L;
  }

  @Override
  public void write(ByteBuffer bytes) throws IOException {
    written += bytes.remaining();
    crc.update(bytes.duplicate());
    while (bytes.hasRemaining()) {
      int count = Math.min(bytes.remaining(), pending.remaining());
      pending.put(bytes.slice().limit(count));
      bytes.position(bytes.position() + count);
      if (!pending.hasRemaining()) {
        flush();
      }
    }
  }

  private void flush() throws IOException {
    pending.flip();
    while (pending.hasRemaining()) {
      channel.write(pending);
    }
    pending.clear();
  }

  /** Ends the file. It is not forced to disk: after a power cut the checksum tells. */
  void finish(String identity, Checksum source, boolean settled) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream directory = new DataOutputStream(bytes);
    directory.writeUTF(identity);
    directory.writeLong(source.size());
    directory.writeInt(source.crc());
    directory.writeBoolean(settled);
    directory.writeInt(lengths.size());
    for (int i = 0; i < lengths.size(); i++) {
      directory.writeInt(lengths.get(i));
    }
    logDirectories.writeTo(bytes);
    pad();
    long directoryOffset = written;
    write(ByteBuffer.wrap(bytes.toByteArray()));
    write(
        ByteBuffer.allocate(FOOTER_BYTES)
            .putLong(directoryOffset)
            .putLong(crc.getValue())
            .putLong(VERSION)
            .flip());
    flush();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  /** The logs in a cache file; null if it is damaged, of another version or of another source. */
  static @Nullable LoadedFile read(Path file, String identity, Stamp source) throws IOException {
    Stamp own = Stamp.of(file);
    try (FileChannel channel = FileChannel.open(file)) {
      long end = channel.size() - FOOTER_BYTES;
      if (end < 0) {
        return null;
      }
      ByteBuffer footer = load(channel, end, FOOTER_BYTES);
      long offset = footer.getLong(0);
      if (footer.getLong(2 * Long.BYTES) != VERSION
          || offset < 0
          || offset > end
          || end - offset > Integer.MAX_VALUE) {
        return null;
      }
      ByteBuffer whole = end <= Integer.MAX_VALUE ? load(channel, 0, end) : null;
      if (checksum(channel, whole, end) != footer.getLong(Long.BYTES)) {
        return null;
      }
      byte[] bytes = new byte[(int) (end - offset)];
      slice(channel, whole, offset, bytes.length).get(bytes);
      DataInputStream directory = new DataInputStream(new ByteArrayInputStream(bytes));
      if (!directory.readUTF().equals(identity)) {
        return null;
      }
      Checksum checksum = new Checksum(directory.readLong(), directory.readInt());
      // Without a change time, a file can have been replaced by one with the same stamp.
      boolean settled = directory.readBoolean() && source.changed() != 0;
      Iterator<ByteBuffer> sections = sections(directory, channel, whole);
      SortedMap<String, Log> logs = new TreeMap<>();
      while (directory.available() > 0) {
        logs.put(directory.readUTF(), LogBuilder.read(directory, sections));
      }
      return new LoadedFile(source, checksum, settled, logs, () -> isUntouched(file, own));
    }
  }

  /**
   * A mapping shows whatever is later written to its file. Being read does not count as a change.
   */
  private static boolean isUntouched(Path file, Stamp before) {
    Stamp now = Stamp.orUnreadable(file);
    return now.size() == before.size()
        && now.modified() == before.modified()
        && now.identity() == before.identity();
  }

  private static Iterator<ByteBuffer> sections(
      DataInput directory, FileChannel channel, @Nullable ByteBuffer whole) throws IOException {
    List<ByteBuffer> sections = new ArrayList<>();
    long offset = 0;
    for (int left = directory.readInt(); left > 0; left--) {
      int length = directory.readInt();
      sections.add(slice(channel, whole, offset, length).order(ByteOrder.LITTLE_ENDIAN));
      offset += padded(length);
    }
    return sections.iterator();
  }

  private static long checksum(FileChannel channel, @Nullable ByteBuffer whole, long end)
      throws IOException {
    CRC32C crc = new CRC32C();
    for (long offset = 0; offset < end; offset += 1 << 30) {
      crc.update(slice(channel, whole, offset, (int) Math.min(1 << 30, end - offset)));
    }
    return crc.getValue();
  }

  /** A file too large for one buffer is mapped a section at a time. */
  private static ByteBuffer slice(
      FileChannel channel, @Nullable ByteBuffer whole, long offset, int length) throws IOException {
    return whole == null ? load(channel, offset, length) : whole.slice((int) offset, length);
  }

  private static ByteBuffer load(FileChannel channel, long offset, long length) throws IOException {
    if (length >= MAP_FROM_BYTES) {
      return channel.map(FileChannel.MapMode.READ_ONLY, offset, length);
    }
    ByteBuffer bytes = ByteBuffer.allocate((int) length);
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, offset + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes.flip();
  }
}
