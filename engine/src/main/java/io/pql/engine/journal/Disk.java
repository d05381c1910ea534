package io.pql.engine.journal;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Every way in which a commit changes the disk, in one place where a test can fail each step. */
public class Disk {
  static final boolean IS_WINDOWS = File.separatorChar == '\\';
  private static final int WINDOWS_ATTEMPTS = 100;
  private static final int FORCE_AHEAD_BYTES = 16 << 20;

  /** Produces the bytes of a new file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Creates a file and forces it to the disk. It gets the access rights of {@code model}, if there
   * is one, before it gets its content.
   */
  public void create(Path file, @Nullable Path model, Content content) throws IOException {
    if (model != null) {
      // Copying is the only way in which Java carries over a POSIX access control list.
      Files.copy(model, file, StandardCopyOption.COPY_ATTRIBUTES);
      copyAccessRights(model, file);
    }
    try (FileChannel channel =
        FileChannel.open(
            file,
            model == null ? StandardOpenOption.CREATE_NEW : StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.WRITE)) {
      try (OutputStream ahead =
          new ForceAheadStream(
              Channels.newOutputStream(channel), () -> channel.force(false), FORCE_AHEAD_BYTES)) {
        OutputStream out =
            new BufferedOutputStream(ahead, 1 << 16) {
              @Override
              public void close() throws IOException {
                flush();
              }
            };
        content.writeTo(out);
        out.flush();
      }
      channel.force(true);
    }
  }

  private static void copyAccessRights(Path model, Path file) throws IOException {
    PosixFileAttributeView posix = Files.getFileAttributeView(file, PosixFileAttributeView.class);
    AclFileAttributeView acl = Files.getFileAttributeView(file, AclFileAttributeView.class);
    if (posix != null) {
      PosixFileAttributes wanted = Files.readAttributes(model, PosixFileAttributes.class);
      Set<PosixFilePermission> permissions = new HashSet<>(wanted.permissions());
      if (!tryTo(() -> posix.setGroup(wanted.group()))
          && !posix.readAttributes().group().equals(wanted.group())) {
        // What the file's own group was allowed must not pass to another.
        permissions.removeAll(PosixFilePermissions.fromString("---rwx---"));
      }
      tryTo(() -> posix.setOwner(wanted.owner()));
      if (!posix.readAttributes().permissions().equals(permissions)) {
        posix.setPermissions(permissions);
      }
    } else if (acl != null) {
      acl.setAcl(Files.getFileAttributeView(model, AclFileAttributeView.class).getAcl());
    }
  }

  /** Gives {@code file} the second name {@code backup}: a hard link or, failing that, a copy. */
  public void backUp(Path file, Path backup) throws IOException {
    if (!tryTo(() -> Files.createLink(backup, file))) {
      create(backup, file, out -> Files.copy(file, out));
    }
  }

  /** Renames atomically, over any file that is there. */
  public void rename(Path from, Path to) throws IOException {
    patiently(
        () ->
            Files.move(
                from, to, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING));
  }

  public void delete(Path file) throws IOException {
    patiently(() -> Files.deleteIfExists(file));
  }

  /** Windows refuses to touch a file while a reader or a virus scanner has it open. */
  private static void patiently(Step step) throws IOException {
    for (int attempt = 0; IS_WINDOWS && attempt < WINDOWS_ATTEMPTS; attempt++) {
      if (tryTo(step)) {
        return;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
    }
    step.run();
  }

  /** Forces the names in a directory to the disk, where the platform and file system can. */
  public void sync(Path directory) throws IOException {
    // Windows cannot open a directory, and some network file systems refuse to force one.
    tryTo(
        () -> {
          try (FileChannel channel = FileChannel.open(directory)) {
            channel.force(true);
          }
        });
  }

  interface Step {
    void run() throws IOException;
  }

  /** For steps that some systems refuse, and that the caller can do without. */
  static boolean tryTo(Step step) {
    try {
      step.run();
      return true;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }
}
