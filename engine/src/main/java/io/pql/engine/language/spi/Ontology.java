package io.pql.engine.language.spi;

import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.format.spi.Encodings;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which activities are subtypes of which types. */
public final class Ontology {
  static final Ontology NONE = new Ontology();

  private final Map<String, Set<String>> subtypes = new HashMap<>();

  private final Map<String, Set<String>> types = new LinkedHashMap<>();

  private Ontology() {}

  /**
   * Reads lines of {@code Subtype = Type, Type}. Blank lines and those starting with # are skipped.
   */
  static Ontology read(Path file) {
    Ontology ontology = new Ontology();
    int number = 0;
    try (BufferedInputStream in = new BufferedInputStream(Files.newInputStream(file));
        BufferedReader reader =
            new BufferedReader(new InputStreamReader(in, Encodings.detect(in).newDecoder()))) {
      for (String raw = reader.readLine(); raw != null; raw = reader.readLine()) {
        number++;
        String line = raw.replace("\uFEFF", "").strip();
        if (!line.isEmpty() && !line.startsWith("#") && !ontology.add(line)) {
          throw new EngineException(
              EngineException.Kind.BAD_VALUE,
              file
                  + ", line "
                  + number
                  + ": expected Subtype = Type, Type but found "
                  + Oddities.quote(line));
        }
      }
    } catch (IOException e) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE,
          "the ontology "
              + file
              + " cannot be read: "
              + (e instanceof CharacterCodingException
                  ? "save it as UTF-8"
                  : EngineException.reason(e)),
          e);
    }
    return ontology;
  }

  private boolean add(String line) {
    int equals = line.indexOf('=');
    if (equals <= 0) {
      return false;
    }
    String subtype = line.substring(0, equals).strip();
    for (String type : line.substring(equals + 1).split(",", -1)) {
      if (type.isBlank()) {
        return false;
      }
      subtypes.computeIfAbsent(type.strip(), unused -> new LinkedHashSet<>()).add(subtype);
      types.computeIfAbsent(subtype, unused -> new LinkedHashSet<>()).add(type.strip());
      types.putIfAbsent(type.strip(), new LinkedHashSet<>());
    }
    return true;
  }

  /** All that it names, on either side. */
  public Set<String> names() {
    return Collections.unmodifiableSet(types.keySet());
  }

  /** Those directly above one. */
  public Set<String> typesOf(String subtype) {
    return Collections.unmodifiableSet(types.getOrDefault(subtype, Set.of()));
  }

  /** A type and all that are below it, however far. */
  public Set<String> withSubtypes(String type) {
    Set<String> found = new LinkedHashSet<>(List.of(type));
    Deque<String> pending = new ArrayDeque<>(found);
    while (!pending.isEmpty()) {
      for (String subtype : subtypes.getOrDefault(pending.remove(), Set.of())) {
        if (found.add(subtype)) {
          pending.add(subtype);
        }
      }
    }
    return found;
  }
}
