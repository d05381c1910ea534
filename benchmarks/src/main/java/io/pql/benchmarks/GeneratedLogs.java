package io.pql.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;

/** Sources of awkward shapes, each at a size and at four times that size. */
enum GeneratedLogs {
  SMALL_LOGS(1000, "select count(t:name) group by ^e:name"),
  LONG_TRACE(250_000, "select count(e:name) where ^e:name = 'a3' and e:timestamp > ^e:timestamp"),
  SPARSE_KEYS(2000, "select 1, e:*");

  final int size;
  final String statement;

  GeneratedLogs(int size, String statement) {
    this.size = size;
    this.statement = statement;
  }

  /** Writes the source into an empty directory. */
  void write(Path directory, int scaled) throws IOException {
    for (int log = 0; log < (this == SMALL_LOGS ? scaled : 1); log++) {
      try (Writer out = Files.newBufferedWriter(directory.resolve(log + ".xes"))) {
        // With sparse keys, each key is on 50 events.
        writeLog(
            out,
            this == SMALL_LOGS ? 20 : this == LONG_TRACE ? 1 : scaled * 10,
            this == LONG_TRACE ? scaled : 5,
            this == SPARSE_KEYS ? scaled : 1);
      }
    }
  }

  private static void writeLog(Writer out, int traces, int events, int keys) throws IOException {
    out.write("<log>\n");
    for (int trace = 0; trace < traces; trace++) {
      out.write("<trace><string key=\"concept:name\" value=\"c" + trace + "\"/>\n");
      for (int event = 0; event < events; event++) {
        int serial = trace * events + event;
        out.write(
            "<event><string key=\"concept:name\" value=\"a"
                + serial % 7
                + "\"/><date key=\"time:timestamp\" value=\""
                + Instant.ofEpochSecond(serial)
                + "\"/><int key=\"k"
                + serial % keys
                + "\" value=\""
                + serial
                + "\"/></event>\n");
      }
      out.write("</trace>\n");
    }
    out.write("</log>\n");
  }
}
