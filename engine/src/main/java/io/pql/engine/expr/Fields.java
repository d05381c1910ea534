package io.pql.engine.expr;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.Oddities;
import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.EventClasses;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.store.StandardColumn;
import io.pql.grammar.Expression;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the attributes that names stand for in the logs of one statement, while it is planned. */
public final class Fields {
  private final Dataset data;
  private final Execution execution;
  private final Map<String, Field> resolved = new HashMap<>();

  public Fields(Dataset data, Execution execution) {
    this.data = data;
    this.execution = execution;
  }

  private int logCount() {
    return data.size(Scope.LOG);
  }

  public Field standard(Scope scope, StandardAttribute attribute) {
    Field field = resolved.get(scope.prefix() + attribute.key());
    if (field == null) {
      field = new Field(scope, attribute.key(), attribute, logCount());
      for (int log = 0; log < logCount(); log++) {
        bindStandard(field, log, attribute);
      }
      resolved.put(scope.prefix() + attribute.key(), field);
    }
    return field;
  }

  private void bindStandard(Field field, int log, StandardAttribute attribute) {
    StandardColumn column = data.log(log).standard(field.scope(), attribute);
    field.bind(
        log,
        data.log(log).keyOf(field.scope(), attribute),
        column == null ? null : column.column());
    for (String warning : column == null ? List.<String>of() : column.warnings()) {
      execution.warn(data.name(log) + ": " + warning);
    }
  }

  /** The attribute with exactly this key in the files, with its values as they were written. */
  public Field raw(Scope scope, String key) {
    Field field = resolved.get("[" + scope.prefix() + key);
    if (field == null) {
      field = new Field(scope, key, null, logCount());
      for (int log = 0; log < logCount(); log++) {
        field.bind(log, key, data.log(log).table(scope).columns().get(key));
      }
      resolved.put("[" + scope.prefix() + key, field);
    }
    return field;
  }

  /** The activity of events: the name or, in each log that has the classifier, the class. */
  public Field activity(@Nullable String classifier) {
    Field name = standard(Scope.EVENT, StandardAttribute.NAME);
    if (classifier == null) {
      return name;
    }
    Field classes = new Field(Scope.EVENT, classifier, null, logCount());
    for (int log = 0; log < logCount(); log++) {
      List<String> keys = data.log(log).classifier(Scope.EVENT, classifier);
      if (keys != null) {
        classes.bind(log, classifier, EventClasses.of(data.log(log), keys));
      }
    }
    if (logCount() > 0 && !classes.exists()) {
      Expression.Reference reference =
          new Expression.Reference(
              new Position(1, 1), 0, Scope.EVENT, Expression.Form.CLASSIFIER, classifier);
      throw new EngineException(
          EngineException.Kind.BAD_ARGUMENT,
          "the property classifier is not valid: " + new Hints(data).unknownClassifier(reference));
    }
    for (int log = 0; log < logCount(); log++) {
      if (classes.column(log) == null) {
        execution.warn(
            data.name(log)
                + ": there is no event classifier '"
                + classifier
                + "', so the activity is the name in this log");
      }
    }
    return classes.orElse(name);
  }

  /** The attribute that a reference names, which must not be a classifier. */
  public Field named(Expression.Reference reference) {
    Scope scope = reference.scope();
    if (reference.form() == Expression.Form.BRACKETED) {
      boolean seen = resolved.containsKey("[" + scope.prefix() + reference.name());
      Field field = raw(scope, reference.name());
      if (!seen && !field.exists() && logCount() > 0) {
        execution.warn(new Hints(data).absentKey(scope, reference.name()));
      }
      return field;
    }
    StandardAttribute attribute = StandardAttribute.named(scope, reference.name());
    if (attribute == null) {
      throw StatementException.meaning(
          reference.position(), new Hints(data).unknownAttribute(reference));
    }
    return standard(scope, attribute);
  }

  /** Every attribute that occurs at a scope: the standard ones, then the rest as they appear. */
  public List<Field> all(Scope scope) {
    Map<String, Field> found = new LinkedHashMap<>();
    for (int log = 0; log < logCount(); log++) {
      for (String key : data.log(log).table(scope).columns().keySet()) {
        collect(found, scope, log, key);
      }
    }
    List<Field> all = new ArrayList<>();
    for (StandardAttribute attribute : StandardAttribute.values()) {
      if (found.remove(attribute.key()) != null) {
        all.add(standard(scope, attribute));
      }
    }
    all.addAll(found.values());
    return all;
  }

  /** The standard attributes that lose values by conversion, as the files have them. */
  public List<Field> unconverted(Scope scope) {
    List<Field> lossy = new ArrayList<>();
    for (StandardAttribute attribute : StandardAttribute.values()) {
      Field written = new Field(scope, attribute.key(), null, logCount());
      boolean loses = false;
      for (int log = 0; attribute.existsAt(scope) && log < logCount(); log++) {
        StandardColumn converted = data.log(log).standard(scope, attribute);
        loses |= converted != null && !converted.warnings().isEmpty();
        String key = data.log(log).keyOf(scope, attribute);
        written.bind(log, key, data.log(log).table(scope).columns().get(key));
      }
      if (loses) {
        lossy.add(written);
      }
    }
    return lossy;
  }

  /** Binds a key of one log to the field of that name, which is translated if it is standard. */
  private void collect(Map<String, Field> fields, Scope scope, int log, String key) {
    StandardAttribute attribute = data.log(log).standardOf(scope, key);
    String name = attribute == null ? "[" + key : attribute.key();
    Field field = fields.get(name);
    if (field == null) {
      field = new Field(scope, attribute == null ? key : name, attribute, logCount());
      fields.put(name, field);
    }
    bind(field, log, key);
  }

  private void bind(Field field, int log, String key) {
    StandardAttribute attribute = data.log(log).standardOf(field.scope(), key);
    if (attribute == null) {
      field.bind(log, key, data.log(log).table(field.scope()).columns().get(key));
    } else {
      bindStandard(field, log, attribute);
    }
  }

  /**
   * The attributes that a reference stands for; each applies only to logs whose classifier has it.
   */
  public List<Field> expand(Expression.Reference reference) {
    if (reference.form() != Expression.Form.CLASSIFIER) {
      return List.of(named(reference));
    }
    Map<String, Field> fields = new LinkedHashMap<>();
    List<List<String>> keys = classifierKeys(reference);
    for (int log = 0; log < logCount(); log++) {
      for (String key : keys.get(log)) {
        collect(fields, reference.scope(), log, key);
      }
    }
    return List.copyOf(fields.values());
  }

  /** A classifier as its first key in every log, its second key in every log, and so on. */
  public List<Field> byPosition(Expression.Reference classifier) {
    List<Field> fields = new ArrayList<>();
    List<List<String>> keys = classifierKeys(classifier);
    for (int log = 0; log < logCount(); log++) {
      for (int i = 0; i < keys.get(log).size(); i++) {
        if (i == fields.size()) {
          fields.add(new Field(classifier.scope(), keys.get(log).get(i), null, logCount()));
        }
        bind(fields.get(i), log, keys.get(log).get(i));
      }
    }
    return fields;
  }

  private List<List<String>> classifierKeys(Expression.Reference classifier) {
    List<List<String>> keys = new ArrayList<>();
    List<String> lacking = new ArrayList<>();
    for (int log = 0; log < logCount(); log++) {
      List<String> own = data.log(log).classifier(classifier.scope(), classifier.name());
      keys.add(own == null ? List.of() : own);
      if (own == null) {
        lacking.add(data.name(log));
      }
    }
    if (!lacking.isEmpty() && lacking.size() == logCount()) {
      throw StatementException.meaning(
          classifier.position(), new Hints(data).unknownClassifier(classifier));
    }
    for (String name : lacking) {
      execution.warn(
          name
              + ": there is no "
              + classifier.scope()
              + " classifier '"
              + classifier.name()
              + "', so it gives no values for this log");
    }
    return keys;
  }

  /** Warns of each log in which a field has values that {@code use} turns into null. */
  public void warnOfKinds(Field field, int accepted, String use) {
    for (int log = 0; log < logCount(); log++) {
      Column column = field.column(log);
      int count = column == null ? 0 : column.count(~accepted);
      if (count > 0) {
        execution.warn(
            data.name(log)
                + ": "
                + field.scope()
                + " attribute '"
                + field.key()
                + "' has the wrong type for "
                + use
                + " and gives null there ("
                + Oddities.times(count)
                + ")");
      }
    }
  }
}
