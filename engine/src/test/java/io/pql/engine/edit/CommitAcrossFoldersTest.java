package io.pql.engine.edit;

import static io.pql.engine.TestLogs.execution;
import static io.pql.engine.edit.CommitFaultsTest.LOG;
import static io.pql.engine.edit.CommitFaultsTest.REWRITTEN;
import static io.pql.engine.edit.CommitFaultsTest.seen;
import static io.pql.engine.edit.CommitFaultsTest.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pql.engine.EngineException;
import io.pql.engine.TestLogs;
import io.pql.engine.journal.Disk;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A commit is one step from whichever folder, class loader or process it is looked at. */
class CommitAcrossFoldersTest {
  private static final List<String> DELETES =
      List.of("delete log limit l:1 offset l:1", "delete trace limit t:1");

  /** What each folder shows before and after {@link #DELETES} through one of them. */
  enum Entrance {
    NESTED(
        "real",
        Map.of(
            "real", Map.of("a.xes", REWRITTEN, "sub/c.xes", REWRITTEN),
            "real/sub", Map.of("c.xes", REWRITTEN),
            "some", Map.of("a.xes", REWRITTEN, "c.xes", REWRITTEN))),
    LINKS(
        "links",
        Map.of(
            "links", Map.of("a.xes", REWRITTEN, "c.xes", REWRITTEN, "d.xes", REWRITTEN),
            "real", Map.of("a.xes", REWRITTEN, "b.xes", LOG, "sub/c.xes", REWRITTEN),
            "real/sub", Map.of("c.xes", REWRITTEN),
            "some", Map.of("a.xes", REWRITTEN, "c.xes", REWRITTEN)));

    final String folder;
    final Map<String, Map<String, String>> after;

    Entrance(String folder, Map<String, Map<String, String>> after) {
      this.folder = folder;
      this.after = after;
    }
  }

  private static final Map<String, Map<String, String>> BEFORE =
      Map.of(
          "links", Map.of("a.xes", LOG, "b.xes", LOG, "c.xes", LOG, "d.xes", LOG),
          "real", Map.of("a.xes", LOG, "b.xes", LOG, "sub/c.xes", LOG),
          "real/sub", Map.of("c.xes", LOG),
          "some", Map.of("a.xes", LOG, "c.xes", LOG));

  @TempDir Path root;
  private Path home;

  @BeforeEach
  void writeLogsAndLinks() throws IOException {
    home = root.toRealPath().resolve("home");
    for (String file : List.of("real/a.xes", "real/b.xes", "real/sub/c.xes", "blobs/5e0c")) {
      Files.createDirectories(home.resolve(file).getParent());
      Files.writeString(home.resolve(file), LOG);
    }
    link("links/a.xes", "../real/a.xes");
    link("links/b.xes", "../real/b.xes");
    link("links/c.xes", "../real/sub/c.xes");
    link("links/d.xes", "../blobs/5e0c");
    link("some/a.xes", "../links/a.xes");
    link("some/c.xes", "../real/sub/c.xes");
  }

  private void link(String name, String target) throws IOException {
    Files.createDirectories(home.resolve(name).getParent());
    Files.createSymbolicLink(home.resolve(name), Path.of(target));
  }

  private static void commit(Path directory, SteppedDisk.Listener listener) throws IOException {
    Transaction transaction = new Transaction(source(directory), new SteppedDisk(listener));
    DELETES.forEach(delete -> transaction.delete(TestLogs.delete(delete), execution()));
    transaction.commit(execution());
  }

  private static List<Path> walk(Path tree) throws IOException {
    try (Stream<Path> files = Files.walk(tree)) {
      return files.toList();
    }
  }

  /** What a kill at this moment would leave. */
  private Path copyOf(Path tree) throws IOException {
    Path copy = Files.createTempDirectory(home.getParent(), "crash").resolve("home");
    for (Path file : walk(tree)) {
      Path twin = copy.resolve(tree.relativize(file));
      if (file.endsWith(".pql-lock")) {
        Files.createFile(twin);
      } else {
        Files.copy(file, twin, LinkOption.NOFOLLOW_LINKS);
      }
    }
    return copy;
  }

  @ParameterizedTest
  @EnumSource(Entrance.class)
  void aCrashAtAnyStepLooksTheSameFromEveryFolder(Entrance entrance) throws IOException {
    List<Path> crashes = new ArrayList<>();
    commit(home.resolve(entrance.folder), (step, file) -> crashes.add(copyOf(home)));
    Set<Boolean> outcomes = new HashSet<>();
    for (Path crash : crashes) {
      boolean committed = !seen(crash.resolve("some"), true).equals(BEFORE.get("some"));
      Map<String, Map<String, String>> expected = committed ? entrance.after : BEFORE;
      outcomes.add(committed);
      for (String first : entrance.after.keySet()) {
        assertThat(seen(crash.resolve(first), true)).as(first).isEqualTo(expected.get(first));
        Path recovered = copyOf(crash);
        seen(recovered.resolve(first), false);
        for (String folder : entrance.after.keySet()) {
          assertThat(seen(recovered.resolve(folder), false))
              .as("%s, recovered from %s at step %d", folder, first, crashes.indexOf(crash))
              .isEqualTo(expected.get(folder));
        }
        assertThat(walk(recovered)).noneMatch(file -> file.toString().contains(".pql"));
      }
    }
    assertThat(outcomes).hasSize(2);
  }

  @Test
  void theRealFolderRecoversWithoutTheFolderOfLinks() throws IOException {
    List<Path> crashes = new ArrayList<>();
    commit(home.resolve("links"), (step, file) -> crashes.add(copyOf(home)));
    for (Path crash : crashes) {
      Files.move(crash.resolve("links"), crash.resolveSibling("gone"));
      assertThat(seen(crash.resolve("real"), false))
          .isIn(BEFORE.get("real"), Entrance.LINKS.after.get("real"));
    }
  }

  @ParameterizedTest
  @EnumSource(Entrance.class)
  void readersInAnotherClassLoaderAndProcessLeaveALiveCommitAlone(Entrance entrance)
      throws Exception {
    Path folder = home.resolve(entrance.folder);
    Process other = start("read", folder);
    List<URL> classPath = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      classPath.add(Path.of(entry).toUri().toURL());
    }
    try (URLClassLoader loader =
        new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Method read =
          loader
              .loadClass(CommitFaultsTest.class.getName())
              .getDeclaredMethod("seen", Path.class, boolean.class);
      read.setAccessible(true);
      Set<String> answers = new HashSet<>();
      commit(
          folder,
          (step, file) -> {
            try {
              answers.add(new TreeMap<>((Map<?, ?>) read.invoke(null, folder, false)).toString());
            } catch (ReflectiveOperationException e) {
              throw new AssertionError(e);
            }
            other.outputWriter().append('\n').flush();
            answers.add(other.inputReader().readLine());
          });
      Map<String, String> after = new TreeMap<>(entrance.after.get(entrance.folder));
      assertThat(seen(folder, false)).isEqualTo(after);
      assertThat(answers)
          .containsOnly(after.toString(), new TreeMap<>(BEFORE.get(entrance.folder)).toString());
    } finally {
      other.destroyForcibly();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRenameThatSomebodyUndidIsNoSuccess(boolean late) throws IOException {
    Path folder = home.resolve("real");
    AtomicBoolean undone = new AtomicBoolean();
    assertThatThrownBy(
            () ->
                commit(
                    folder,
                    (step, file) -> {
                      boolean swapped =
                          Files.readString(folder.resolve("sub/c.xes")).equals(REWRITTEN);
                      if (swapped && (!late || step.equals("write")) && !undone.getAndSet(true)) {
                        Files.writeString(folder.resolve("a.xes"), LOG);
                      }
                    }))
        .hasMessageContainingAll("nothing was deleted", "another program changed");
    assertThat(seen(folder, false)).isEqualTo(BEFORE.get("real"));
  }

  @Test
  void aMissingNewFileIsNoProofOfItsRename() throws IOException {
    Path folder = home.resolve("real/sub");
    Disk disk =
        new SteppedDisk(
            (step, file) -> {
              for (Path staged : file.endsWith("c.xes") ? walk(folder) : List.<Path>of()) {
                if (staged.toString().endsWith(".new")) {
                  Files.delete(staged);
                }
              }
            });
    Transaction transaction = new Transaction(source(folder), disk);
    assertThatThrownBy(
            () -> transaction.deleteAndCommit(TestLogs.delete(DELETES.get(1)), execution()))
        .hasMessageContaining("nothing was deleted");
    assertThat(seen(folder, false)).isEqualTo(BEFORE.get("real/sub"));
  }

  @Test
  void aWriterBelowGoesOnOnceTheWriterAboveIsKilled() throws Exception {
    Process above = start("hang", home.resolve("real"));
    try {
      assertThat(above.inputReader().readLine()).isEqualTo("swapping");
      Transaction below = new Transaction(source(home.resolve("real/sub")), new Disk());
      FutureTask<Long> delete =
          new FutureTask<>(
              () -> below.deleteAndCommit(TestLogs.delete(DELETES.get(1)), execution()));
      Thread writer = new Thread(delete);
      writer.start();
      while (writer.isAlive() && writer.getState() != Thread.State.TIMED_WAITING) {
        Thread.onSpinWait();
      }
      assertThat(delete).isNotDone();
      above.destroyForcibly();
      assertThat(delete.get(2, TimeUnit.MINUTES)).isOne();
    } finally {
      above.destroyForcibly();
    }
    assertThat(seen(home.resolve("real"), false))
        .isEqualTo(Map.of("a.xes", LOG, "b.xes", LOG, "sub/c.xes", REWRITTEN));
  }

  @Test
  void anInterruptAtAnyStepCancelsOrComesTooLate() throws IOException {
    Set<Boolean> outcomes = new HashSet<>();
    AtomicInteger left = new AtomicInteger(-1);
    for (int at = 0; left.get() < 0; at++) {
      Path folder = copyOf(home).resolve("real");
      left.set(at);
      EngineException failure =
          catchThrowableOfType(
              EngineException.class,
              () ->
                  commit(
                      folder,
                      (step, file) -> {
                        if (left.getAndDecrement() == 0) {
                          Thread.currentThread().interrupt();
                        }
                      }));
      assertThat(Thread.interrupted()).isEqualTo(left.get() < 0);
      assertThat(failure == null || failure.kind() == EngineException.Kind.CANCELLED).isTrue();
      assertThat(seen(folder, false))
          .isEqualTo((failure == null ? Entrance.NESTED.after : BEFORE).get("real"));
      outcomes.add(failure == null);
    }
    assertThat(outcomes).hasSize(2);
  }

  private static Process start(String job, Path folder) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            CommitAcrossFoldersTest.class.getName(),
            job,
            folder.toString())
        .start();
  }

  /** Reads a folder for each line of input, or commits in it and hangs halfway through the swap. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[1]);
    if (arguments[0].equals("read")) {
      while (System.in.read() >= 0) {
        System.out.println(new TreeMap<>(seen(folder, false)));
      }
      return;
    }
    commit(
        folder,
        (step, file) -> {
          if (step.equals("rename") && file.endsWith("c.xes")) {
            System.out.println("swapping");
            System.in.read();
          }
        });
  }
}
