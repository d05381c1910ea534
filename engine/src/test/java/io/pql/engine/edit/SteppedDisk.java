package io.pql.engine.edit;

import io.pql.engine.journal.Disk;
import java.io.IOException;
import java.nio.file.Path;

/** A disk that tells a test of each step before it takes it. */
final class SteppedDisk extends Disk {
  /** Is told the kind of step, and its file. */
  interface Listener {
    void before(String step, Path file) throws IOException;
  }

  private final Listener listener;

  SteppedDisk(Listener listener) {
    this.listener = listener;
  }

  @Override
  public void create(Path file, Path model, Content content) throws IOException {
    listener.before("create", file);
    super.create(
        file,
        model,
        out -> {
          listener.before("write", file);
          content.writeTo(out);
        });
  }

  @Override
  public void backUp(Path file, Path backup) throws IOException {
    listener.before("back up", file);
    super.backUp(file, backup);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    listener.before("rename", to);
    super.rename(from, to);
  }

  @Override
  public void delete(Path file) throws IOException {
    listener.before("delete", file);
    super.delete(file);
  }

  @Override
  public void sync(Path directory) throws IOException {
    listener.before("sync", directory);
    super.sync(directory);
  }
}
