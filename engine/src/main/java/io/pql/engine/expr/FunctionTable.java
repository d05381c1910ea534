package io.pql.engine.expr;

import io.pql.engine.Oddities;
import io.pql.engine.Suggestions;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** The functions that a language can call. A name has one entry for each way of calling it. */
public final class FunctionTable {
  private final Map<String, List<FunctionEntry>> entries = new LinkedHashMap<>();

  public FunctionTable(List<? extends FunctionEntry> all) {
    for (FunctionEntry entry : all) {
      entries.putIfAbsent(entry.name(), new ArrayList<>());
      entries.get(entry.name()).add(entry);
    }
  }

  /** In the order of their entries. */
  public Set<String> names() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  /** The entry that a call means. Fails at its position, with a hint, if there is none. */
  public FunctionEntry resolve(String name, int arguments, Position position) {
    StringJoiner allowed = new StringJoiner(" or ");
    for (FunctionEntry entry : named(name)) {
      int count = entry.parameters().size();
      if (entry.takes(arguments)) {
        return entry;
      }
      allowed.add(count == 0 ? "no argument" : count == 1 ? "one argument" : count + " arguments");
    }
    if (allowed.length() > 0) {
      throw StatementException.meaning(
          position, name + "() takes " + allowed + ", not " + arguments);
    }
    String near = Suggestions.near(name, names());
    throw StatementException.meaning(
        position,
        "there is no function "
            + Oddities.quote(name)
            + (near == null
                ? "; PQL has " + String.join(", ", names())
                : near.equalsIgnoreCase(name)
                    ? "; function names are lower case: " + near
                    : "; did you mean " + near + "?"));
  }

  /** The entries with this name; none if there is no such function. */
  public List<FunctionEntry> named(String name) {
    return Collections.unmodifiableList(entries.getOrDefault(name, List.of()));
  }
}
