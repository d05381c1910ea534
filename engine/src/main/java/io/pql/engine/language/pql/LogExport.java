package io.pql.engine.language.pql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Term;
import io.pql.engine.result.LogResult;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Log;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogSink;
import io.pql.engine.store.StoredAttributes;
import io.pql.engine.value.Attribute;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives a result as logs. Attributes keep the keys of their own file, so that its extensions and
 * classifiers stay true; a scope that is selected whole also keeps its types as they were written.
 */
final class LogExport implements LogResult.Logs {
  private final PqlPlan plan;
  private final Dataset data;
  private final TreeWalker walker;

  private final Cancellation cancellation;

  /** By scope, the outputs that no star stands for. */
  private final Map<Scope, List<Integer>> named = new EnumMap<>(Scope.class);

  /** By scope, for the current log. */
  private final Map<Scope, StoredAttributes> stored = new EnumMap<>(Scope.class);

  private boolean hasLog;

  /** The source of the current log or, if several are merged, the first of them. */
  private int source;

  LogExport(PqlPlan plan, TreeWalker walker, Cancellation cancellation) {
    this.cancellation = cancellation;
    for (int i = 0; i < plan.outputs().size(); i++) {
      PqlPlan.Output output = plan.outputs().get(i);
      if (!output.starred()) {
        named.computeIfAbsent(output.scope(), unused -> new ArrayList<>()).add(i);
      }
    }
    this.plan = plan;
    this.data = plan.data();
    this.walker = walker;

    this.hasLog = walker.next();
  }

  @Override
  public boolean hasNext() {
    return hasLog;
  }

  @Override
  public void writeNext(LogSink sink) throws IOException {
    source = walker.representative();
    for (Scope scope : Scope.values()) {
      stored.put(scope, new StoredAttributes(data.log(source).table(scope)));
    }
    StoredAttributes wholeTraces = ifAsStored(Scope.TRACE);
    StoredAttributes wholeEvents = ifAsStored(Scope.EVENT);
    sink.startLog(header(), attributes(Scope.LOG));
    hasLog = walker.next();
    while (hasLog && walker.depth() == Scope.TRACE.depth()) {
      if (wholeTraces == null) {
        sink.startTrace(attributes(Scope.TRACE));
      } else {
        sink.startTrace(wholeTraces, row(Scope.TRACE));
      }
      for (hasLog = walker.next();
          hasLog && walker.depth() == Scope.EVENT.depth();
          hasLog = walker.next()) {
        if (wholeEvents == null) {
          sink.event(attributes(Scope.EVENT));
        } else {
          sink.event(wholeEvents, row(Scope.EVENT));
        }
      }
      sink.endTrace();
    }
    sink.endLog();
  }

  /**
   * The source's declarations, less the globals and classifiers of attributes that are left out.
   */
  private LogHeader header() {
    Log log = data.log(source);
    Set<String> exported = new HashSet<>();
    for (PqlPlan.Output output : plan.outputs()) {
      exported.add(output.scope().prefix() + keyOf(output));
    }
    BiPredicate<Scope, String> isExported =
        (scope, key) -> plan.stars().contains(scope) || exported.contains(scope.prefix() + key);
    LogHeader header = log.header();
    return new LogHeader(
        header.version(),
        header.features(),
        header.extensions(),
        header.globals().stream()
            .filter(global -> isExported.test(global.scope(), global.attribute().key()))
            .toList(),
        header.classifiers().stream()
            .filter(
                classifier ->
                    requireNonNull(log.classifier(classifier.scope(), classifier.name())).stream()
                        .allMatch(key -> isExported.test(classifier.scope(), key)))
            .toList(),
        header.origins());
  }

  private String keyOf(PqlPlan.Output output) {
    if (output.alias() == null && output.term() instanceof Term.Read read) {
      return Objects.requireNonNullElse(read.field().sourceKey(source), read.field().key());
    }
    return Objects.requireNonNullElse(output.alias(), output.name());
  }

  /** The stored attributes of a scope, if the result has them all and no others. */
  private @Nullable StoredAttributes ifAsStored(Scope scope) {
    return plan.stars().contains(scope) && !named.containsKey(scope) ? stored.get(scope) : null;
  }

  /** The current node's row in its log. */
  private int row(Scope scope) {
    cancellation.check();
    return walker.representative() - data.firstRows(scope)[source];
  }

  private List<Attribute> attributes(Scope scope) {
    int row = row(scope);
    Map<String, Attribute> attributes = new LinkedHashMap<>();
    if (plan.stars().contains(scope)) {
      requireNonNull(stored.get(scope))
          .of(row)
          .forEach(attribute -> attributes.put(attribute.key(), attribute));
    }
    for (int output : named.getOrDefault(scope, List.of())) {
      Attribute selected = selected(output, row);
      if (selected != null) {
        attributes.putIfAbsent(selected.key(), selected);
      }
    }
    return List.copyOf(attributes.values());
  }

  private @Nullable Attribute selected(int index, int row) {
    PqlPlan.Output output = plan.outputs().get(index);
    Attribute value =
        StoredAttributes.attribute(keyOf(output), walker.values(index), walker.slot(index));
    if (value != null && output.term() instanceof Term.Read read && read.selected()) {
      List<Attribute> children =
          requireNonNull(stored.get(output.scope()))
              .childrenOf(read.field().sourceKey(source), row);
      return children.isEmpty()
          ? value
          : new Attribute(value.key(), value.kind(), value.value(), List.of(), children);
    }
    return value;
  }
}
