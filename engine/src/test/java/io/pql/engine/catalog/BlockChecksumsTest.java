package io.pql.engine.catalog;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.Threads;
import io.pql.engine.format.Formats;
import io.pql.engine.store.Column;
import io.pql.engine.store.Log;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage to any byte of a cache file that is checked block by block gives no wrong value. */
class BlockChecksumsTest {
  private static final String LOG =
      """
      <log><trace>
        <event><string key="s" value="one"/><int key="n" value="1000"/></event>
        <event><string key="s" value="two"/></event>
      </trace><trace>
        <event><string key="s" value="one"/><float key="n" value="2.5"/></event>
      </trace></log>\
      """;
  private static final List<Object> VALUES =
      Arrays.asList(2, "one", "two", "one", 1000L, null, 2.5);

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void damageCostsAtMostOneStatement(boolean readsRanges) throws IOException {
    Path file = Files.writeString(directory.resolve("log.xes"), LOG);
    assertThat(values(source(file, directory.resolve("sound")), readsRanges)).isEqualTo(VALUES);
    Path sound;
    try (Stream<Path> entries = Files.list(directory.resolve("sound"))) {
      sound = entries.findFirst().orElseThrow();
    }
    int failures = 0;
    for (int at = 0; at < Files.size(sound); at++) {
      Path cache = Files.createDirectory(directory.resolve("damaged" + at));
      Path entry = Files.copy(sound, cache.resolve(sound.getFileName()), COPY_ATTRIBUTES);
      byte[] bytes = Files.readAllBytes(entry);
      bytes[at] ^= 1;
      Files.write(entry, bytes);
      Source source = source(file, cache);
      List<Object> values;
      try {
        values = values(source, readsRanges);
      } catch (EngineException e) {
        assertThat(e).hasMessageContainingAll(entry.toString(), "run the statement again");
        failures++;
        values = values(source, readsRanges);
      }
      assertThat(values).as("with byte %d damaged", at).isEqualTo(VALUES);
    }
    assertThat(failures).as("damage that was found only when its block was read").isPositive();
  }

  private static Source source(Path file, Path cache) throws IOException {
    return new Source(
        file,
        new Source.Options(
            false, false, new DiskCache(cache, Long.MAX_VALUE, 0), Formats.BUILT_IN));
  }

  private static List<Object> values(Source source, boolean readsRanges) {
    Execution execution =
        Execution.start(List.of(), ZoneOffset.UTC, new Cancellation(0), Threads.NONE);
    Log log = source.read(Map.of(), execution, files -> files.loadAll(false)).get(0).log();
    List<Object> values = new ArrayList<>(List.of(log.eventStarts()[1]));
    for (Column column : log.table(Scope.EVENT).columns().values()) {
      Dictionaries dictionaries = new Dictionaries();
      long base = dictionaries.baseOf(column.dictionary());
      Vector cells = new Vector(3, dictionaries);
      for (int row = 0; row < 3; row++) {
        if (readsRanges) {
          column.layout().readRange(row, 1, cells, row, base);
        } else {
          column.layout().read(row, cells, row, base);
        }
        values.add(cells.boxed(row));
      }
    }
    return values;
  }
}
