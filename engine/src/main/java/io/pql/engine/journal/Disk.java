package io.pql.engine.journal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Every way in which a commit changes the disk, in one place where a test can fail each step. */
public class Disk {
  /** Produces the bytes of a new file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Creates a file and forces it to the disk. It gets the permissions and owner of {@code model},
   * if there is one, before it gets any content.
   */
  public void create(Path file, @Nullable Path model, Content content) throws IOException {
    try (FileChannel channel =
        FileChannel.open(
            file,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            model == null ? new FileAttribute<?>[0] : ownerOnly(file, "rw-------"))) {
      if (model != null) {
        copyAccessRights(model, file);
      }
      OutputStream out =
          new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16) {
            @Override
            public void close() throws IOException {
              flush();
            }
          };
      content.writeTo(out);
      out.flush();
      channel.force(true);
    }
  }

  /** The attributes that create a file with POSIX {@code permissions}, where there are such. */
  public static FileAttribute<?>[] ownerOnly(Path file, String permissions) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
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
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
  }

  public void delete(Path file) throws IOException {
    Files.deleteIfExists(file);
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

  private interface Step {
    void run() throws IOException;
  }

  private static boolean tryTo(Step step) {
    try {
      step.run();
      return true;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }
}
