package io.pql.engine.expr;

import io.pql.engine.Oddities;
import io.pql.engine.Suggestions;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.StandardAttribute;
import io.pql.grammar.Expression;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Says what the writer of an unknown name probably meant. */
public final class Hints {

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
    String near = Suggestions.near(name, standardNames);
    if (near != null) {
      return problem + "; did you mean " + prefix + near + "?";
    }
    for (Scope other : Scope.values()) {
      if (StandardAttribute.named(other, name) != null) {
        return problem + "; did you mean " + other.prefix() + name + "?";
      }
    }
    near = Suggestions.near(name, keys(scope));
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
    String nearest = Suggestions.nearest(key, keys(scope));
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
}
