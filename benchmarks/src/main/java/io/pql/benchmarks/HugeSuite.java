package io.pql.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;

/** Road Traffic 180 times over in one file: 101 million events. It needs 6 GB of disk. */
public final class HugeSuite {
  private static final int TIMES = 180;

  private HugeSuite() {}

  static void run(Places places) throws Exception {
    Path file = places.work().resolve("huge.xes.gz");
    if (!Files.exists(file)) {
      RepeatedLog.write(places.file(RealLog.ROAD_TRAFFIC), TIMES, file);
    }
    String url = Places.url(file, places.empty("huge"));
    Benchmarks.print(
        "%n| Under -Xmx512m | Time | Answer, peak heap, peak resident |%n|---|---|---|");
    for (String statement :
        List.of(
            "select count(^^e:name)",
            Question.VARIANTS.ours,
            Question.VARIANTS.ours,
            Question.VARIANTS.ours,
            Question.VARIANTS.ours,
            Question.TOTALS.ours)) {
      NewJvm.Run run =
          NewJvm.run(
              HugeSuite.class,
              List.of("pql-jdbc"),
              List.of("-Xmx512m"),
              url,
              RealLog.ROAD_TRAFFIC.fill(statement));
      Benchmarks.print("| %s | %.1f s | %s |", statement, run.seconds(), run.output());
    }
    places.empty("huge");
  }

  /**
   * Asks once, and prints the memory that it took after the answer. Resident memory is Linux's
   * figure, and counts the mapped cache.
   */
  public static void main(String[] arguments) throws SQLException, IOException {
    String answer = AskOnce.ask(arguments[0], arguments[1]);
    long heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .map(MemoryPoolMXBean::getPeakUsage)
            .mapToLong(usage -> usage.getUsed())
            .sum();
    Path status = Path.of("/proc/self/status");
    String resident =
        Files.exists(status)
            ? Long.parseLong(
                        Files.readString(status).replaceFirst("(?s).*VmHWM:\\s*(\\d+).*", "$1"))
                    / 1024
                + " MB"
            : "unknown";
    System.out.println(answer + ", " + (heap >> 20) + " MB, " + resident);
  }
}
