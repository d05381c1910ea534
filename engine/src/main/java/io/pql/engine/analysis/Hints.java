package io.pql.engine.analysis;

import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.xes.LogHeader;
import io.pql.engine.xes.Oddities;
import io.pql.grammar.Expression;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says what the writer of an unknown name probably meant. */
public final class Hints {
  private static final int LONGEST_COMPARED = 100;

  private final Dataset data;

  public Hints(Dataset data) {
    this.data = data;
  }

  String unknownAttribute(Expression.Reference reference) {
    Scope scope = reference.scope();
    String name = reference.name();
    String prefix = "^".repeat(reference.hoists()) + scope.prefix();
    String problem = Oddities.quote(name) + " is not a standard attribute of the " + scope;
    String bracketed = "[" + prefix + name + "]";
    if (keys(scope).contains(name)) {
      return problem + "; write " + bracketed;
    }
    if (Set.of("true", "false", "null").contains(name.toLowerCase(Locale.ROOT))) {
      return "PQL keywords are lower case; write " + name.toLowerCase(Locale.ROOT);
    }
    List<String> standardNames = new ArrayList<>();
    for (StandardAttribute attribute : StandardAttribute.values()) {
      if (attribute.existsAt(scope)) {
        standardNames.add(name.contains(":") ? attribute.key() : attribute.shortName());
      }
    }
    String near = near(name, standardNames);
    if (near != null) {
      return problem + "; did you mean " + prefix + near + "?";
    }
    for (Scope other : Scope.values()) {
      if (StandardAttribute.named(other, name) != null) {
        return problem + "; did you mean " + other.prefix() + name + "?";
      }
    }
    near = near(name, keys(scope));
    return near != null
        ? problem + "; write " + bracketed + ", or did you mean [" + prefix + near + "]?"
        : problem
            + "; write "
            + bracketed
            + " for any other attribute, or put text in quotes. The scopes are l:, t: and e:";
  }

  /** The warning for a key that no log has. */
  public String absentKey(Scope scope, String key) {
    String problem = "no log has the " + scope + " attribute '" + key + "', so it is null";
    String nearest = nearest(key, keys(scope));
    for (Scope other : Scope.values()) {
      if (keys(other).contains(key)) {
        return problem
            + "; it is an attribute of the "
            + other
            + ": ["
            + other.prefix()
            + key
            + "]";
      }
    }
    return nearest == null ? problem : problem + "; the nearest key is '" + nearest + "'";
  }

  String unknownClassifier(Expression.Reference reference) {
    Set<String> known = new LinkedHashSet<>();
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      for (LogHeader.Classifier classifier : data.log(log).header().classifiers()) {
        known.add("[" + classifier.scope().prefix() + "c:" + classifier.name() + "]");
      }
    }
    return "no log defines the "
        + reference.scope()
        + " classifier '"
        + reference.name()
        + "'; "
        + (known.isEmpty()
            ? "the logs have no classifiers"
            : "they have " + String.join(", ", known.stream().limit(10).toList()));
  }

  private Set<String> keys(Scope scope) {
    Set<String> keys = new LinkedHashSet<>();
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      keys.addAll(data.log(log).table(scope).columns().keySet());
    }
    return keys;
  }

  /** The candidate that {@code word} could be a slip for, if any. */
  public static @Nullable String near(String word, Collection<String> candidates) {
    String nearest = nearest(word, candidates);
    return nearest != null && distance(word, nearest) <= (word.length() + 2) / 4 ? nearest : null;
  }

  private static @Nullable String nearest(String word, Collection<String> candidates) {
    String nearest = null;
    int least = Integer.MAX_VALUE;
    for (String candidate : candidates) {
      int distance = candidate.endsWith(":" + word) ? 1 : distance(word, candidate);
      if (distance < least) {
        least = distance;
        nearest = candidate;
      }
    }
    return nearest;
  }

  /** Edits between two words, ignoring case; swapping two neighbours is one edit. */
  private static int distance(String first, String second) {
    String a =
        first.substring(0, Math.min(first.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
    String b =
        second.substring(0, Math.min(second.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
