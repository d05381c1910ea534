package io.pql.engine.edit;

import static io.pql.engine.TestLogs.execution;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.mockito.Mockito.CALLS_REAL_METHODS;
import static org.mockito.Mockito.mock;

import io.pql.engine.EngineException;
import io.pql.engine.TestLogs;
import io.pql.engine.catalog.OpenFile;
import io.pql.engine.catalog.Snapshot;
import io.pql.engine.catalog.Source;
import io.pql.engine.format.Formats;
import io.pql.engine.journal.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Fails, and kills, a commit at each of its steps. Afterwards all of it is there, or none. */
class CommitFaultsTest {
  static final String LOG =
      "<log><trace><string key='concept:name' value='secret'/></trace><trace/></log>";
  static final String REWRITTEN = "<log><trace/></log>";
  private static final List<String> FILES = List.of("a.xes", "b.xes", "sub/c.xes");
  private static final int HALTED = 42;

  /** What a transaction deletes, and the files that it leaves. */
  enum Scenario {
    REWRITE_ONE(
        List.of("delete trace limit l:1, t:1"),
        Map.of("a.xes", REWRITTEN, "b.xes", LOG, "sub/c.xes", LOG)),
    REMOVE_ONE(List.of("delete log limit l:1"), Map.of("b.xes", LOG, "sub/c.xes", LOG)),
    SEVERAL(
        List.of("delete log limit l:1 offset l:1", "delete trace limit t:1"),
        Map.of("a.xes", REWRITTEN, "sub/c.xes", REWRITTEN));

    final List<String> deletes;
    final Map<String, String> after;

    Scenario(List<String> deletes, Map<String, String> after) {
      this.deletes = deletes;
      this.after = after;
    }
  }

  private static final Map<String, String> BEFORE =
      Map.of("a.xes", LOG, "b.xes", LOG, "sub/c.xes", LOG);

  @TempDir Path root;

  private Path newSource() throws IOException {
    Path directory = Files.createTempDirectory(root, "source");
    Files.createDirectory(directory.resolve("sub"));
    for (String name : FILES) {
      Files.writeString(directory.resolve(name), LOG);
    }
    return directory;
  }

  static Source source(Path directory) throws IOException {
    return new Source(directory, new Source.Options(true, false, null, Formats.BUILT_IN));
  }

  private static void commit(Path directory, Scenario scenario, Disk disk) throws IOException {
    Transaction transaction = new Transaction(source(directory), disk);
    scenario.deletes.forEach(delete -> transaction.delete(TestLogs.delete(delete), execution()));
    transaction.commit(execution());
  }

  /** The logs that a new connection sees. */
  static Map<String, String> seen(Path directory, boolean readOnly) throws IOException {
    Source source = source(directory);
    source.setReadOnly(readOnly);
    Map<String, String> seen = new HashMap<>();
    for (OpenFile file :
        source.read(Map.of(), execution(), (Snapshot snapshot) -> snapshot.openAll())) {
      seen.put(file.file().name(), Files.readString(file.file().path()));
    }
    return seen;
  }

  /** Every file that there is, hidden ones too. */
  private static Map<String, String> onDisk(Path directory) throws IOException {
    Map<String, String> contents = new HashMap<>();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(
            directory.relativize(file).toString().replace('\\', '/'), Files.readString(file));
      }
    }
    return contents;
  }

  /** How a step goes wrong. */
  enum Fault {
    REFUSED,
    /** The step takes effect and still reports a failure, as on a full disk or a lost mount. */
    FAILS_AFTERWARDS,
    /** This step and all later ones are refused, so the commit cannot even clear up. */
    DISK_IS_GONE
  }

  static Stream<Arguments> faults() {
    return Stream.of(Scenario.values())
        .flatMap(scenario -> Stream.of(Fault.values()).map(fault -> Arguments.of(scenario, fault)));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFailedStepLeavesWhatTheCallerWasTold(Scenario scenario, Fault fault) throws IOException {
    AtomicInteger steps = new AtomicInteger();
    int failing = 0;
    for (; failing <= steps.get(); failing++) {
      int at = failing;
      steps.set(0);
      Disk disk =
          mock(
              Disk.class,
              call -> {
                int step = steps.getAndIncrement();
                boolean fails = step == at || (step > at && fault == Fault.DISK_IS_GONE);
                Object result =
                    fails && fault != Fault.FAILS_AFTERWARDS
                        ? null
                        : CALLS_REAL_METHODS.answer(call);
                if (fails) {
                  throw new IOException("No space left on device");
                }
                return result;
              });
      Path directory = newSource();
      EngineException failure =
          catchThrowableOfType(EngineException.class, () -> commit(directory, scenario, disk));
      Map<String, String> expected = failure == null ? scenario.after : BEFORE;
      assertThat(seen(directory, true)).as("read-only, after step %d", at).isEqualTo(expected);
      assertThat(seen(directory, false)).as("after step %d", at).isEqualTo(expected);
      assertThat(onDisk(directory)).as("after step %d", at).isEqualTo(expected);
    }
    assertThat(failing).isGreaterThan(10);
  }

  @ParameterizedTest
  @EnumSource(Scenario.class)
  void aKillLeavesAllOrNothing(Scenario scenario) throws Exception {
    Set<Map<String, String>> outcomes = new HashSet<>();
    for (int step = 0, exitCode = HALTED; exitCode == HALTED; step++) {
      Path directory = newSource();
      exitCode = haltAt(step, directory, scenario);
      assertThat(exitCode).isIn(0, HALTED);
      Map<String, String> left = onDisk(directory);
      Map<String, String> outcome = seen(directory, true);
      assertThat(onDisk(directory)).as("a read-only connection writes nothing").isEqualTo(left);
      assertThat(outcome).as("after step %d", step).isIn(BEFORE, scenario.after);
      assertThat(seen(directory, false)).isEqualTo(outcome);
      assertThat(onDisk(directory)).isEqualTo(outcome);
      outcomes.add(outcome);
    }
    assertThat(outcomes).hasSize(2);
  }

  private static int haltAt(int step, Path directory, Scenario scenario)
      throws IOException, InterruptedException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            CommitFaultsTest.class.getName(),
            directory.toString(),
            scenario.name(),
            Integer.toString(step))
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start()
        .waitFor();
  }

  /** Commits a scenario in a directory, and halts before the given step. */
  public static void main(String[] arguments) throws IOException {
    AtomicInteger stepsLeft = new AtomicInteger(Integer.parseInt(arguments[2]));
    commit(
        Path.of(arguments[0]),
        Scenario.valueOf(arguments[1]),
        new SteppedDisk(
            (step, file) -> {
              if (stepsLeft.getAndDecrement() == 0) {
                Runtime.getRuntime().halt(HALTED);
              }
            }));
  }
}
