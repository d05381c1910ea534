package io.pql.engine.language.pql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Term;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.grammar.Expression;
import io.pql.grammar.Expression.Reference;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import io.pql.grammar.pql.Query;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a query into a {@link PqlPlan}, and holds it to the rules of grouping. */
final class Analyzer {
  private final Query query;
  private final Execution execution;
  private final Fields fields;
  private final Binder binder;

  /** By the scope that they group: the hoisted scope, for hoisted keys. */
  private final List<List<Field>> groupKeys =
      List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

  private final List<Field> allGroupKeys = new ArrayList<>();
  private final Set<Scope> explicitlyGrouped = EnumSet.noneOf(Scope.class);
  private final List<List<PqlPlan.SortKey>> order =
      List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

  private final List<PqlPlan.Output> outputs = new ArrayList<>();
  private final Map<String, Integer> selectedAttributes = new HashMap<>();
  private final Set<String> twins = new HashSet<>();
  private final Set<Scope> stars = EnumSet.noneOf(Scope.class);

  private Analyzer(Query query, Dataset data, Outside outside, Execution execution) {
    this.query = query;
    this.execution = execution;
    this.fields = new Fields(data, execution);
    this.binder = new Binder(fields, outside, execution);
  }

  static PqlPlan analyze(
      Query query, InnerStatements inner, Environment environment, Execution execution) {
    Dataset data = environment.allLogs();
    return new Analyzer(query, data, new Outside(inner, environment, data, execution), execution)
        .plan(data);
  }

  private PqlPlan plan(Dataset data) {
    // What a star stands for depends on the grouping, which depends on every aggregate.
    List<List<PqlPlan.Output>> projections = new ArrayList<>();
    for (Query.SelectItem item : query.select()) {
      projections.add(item instanceof Query.Projection projection ? bind(projection) : List.of());
    }
    Term where = query.where() == null ? null : binder.bindWhere(query.where());
    bindGroupBy();
    bindOrderBy();
    Scope top = topGroupedScope();
    checkGrouping(top);
    for (int i = 0; i < projections.size(); i++) {
      if (query.select().get(i) instanceof Query.Star star) {
        expand(star, top);
      }
      for (PqlPlan.Output output : projections.get(i)) {
        add(output, top);
      }
    }
    if (query.select().isEmpty() && query.delete() == null) {
      expand(new Query.Star(new Position(1, 1), null), top);
    }
    Scope lowest =
        stars.contains(Scope.EVENT)
            ? Scope.EVENT
            : stars.contains(Scope.TRACE) ? Scope.TRACE : Scope.LOG;
    for (PqlPlan.Output output : outputs) {
      lowest = output.scope().isBelow(lowest) ? output.scope() : lowest;
    }
    List<PqlPlan.Level> levels = levels(top, data.size(Scope.LOG));
    return new PqlPlan(
        data,
        where,
        levels,
        List.copyOf(outputs),
        Set.copyOf(stars),
        lowest,
        top != null,
        Set.copyOf(unsettled(levels, top)),
        Set.copyOf(twins));
  }

  /** The attributes that group by allows outside an aggregate without making them one value. */
  private Set<Field> unsettled(List<PqlPlan.Level> levels, @Nullable Scope top) {
    List<Term.Read> reads = new ArrayList<>();
    for (PqlPlan.Output output : outputs) {
      output.term().collect(Term.Read.class, reads);
    }
    for (List<PqlPlan.SortKey> keys : order) {
      for (PqlPlan.SortKey key : keys) {
        key.term().collect(Term.Read.class, reads);
      }
    }
    Set<Field> unsettled = new HashSet<>();
    for (Term.Read read : reads) {
      Field field = read.field();
      int depth = field.scope().depth();
      for (int log = 0; isMerged(field.scope(), top) && log < field.logCount(); log++) {
        // Lists that are equal are so at each position. A key from further up ignores the borders.
        boolean settled =
            field.followsFrom(groupKeys.get(depth), log)
                || (levels.get(depth).grouping().byPosition().get(log)
                    && field.followsFrom(groupKeys.get(depth - 1), log));
        if (!settled) {
          unsettled.add(field);
        }
      }
    }
    return unsettled;
  }

  private List<PqlPlan.Output> bind(Query.Projection projection) {
    Expression expression = projection.expression();
    if (!(expression instanceof Reference reference)) {
      Binder.Scoped item = binder.bindItem(expression);
      return List.of(
          new PqlPlan.Output(
              item.scope(), item.term(), Labels.of(expression), projection.alias(), false));
    }
    List<PqlPlan.Output> expansion = new ArrayList<>();
    for (Field field : binder.use(reference, fields.expand(reference))) {
      expansion.add(output(field, projection.alias(), false));
    }
    if (projection.alias() != null && expansion.size() > 1) {
      throw StatementException.meaning(
          reference.position(),
          "this classifier stands for "
              + expansion.size()
              + " columns, so one name cannot label it");
    }
    return expansion;
  }

  private static PqlPlan.Output output(Field field, @Nullable String alias, boolean starred) {
    return new PqlPlan.Output(field.scope(), Term.Read.of(field), field.label(), alias, starred);
  }

  private void bindGroupBy() {
    for (Reference key : query.groupBy()) {
      Scope scope = key.scope().hoisted(key.hoists());
      explicitlyGrouped.add(scope);
      for (Field field : fields.expand(key)) {
        if (!groupKeys.get(scope.depth()).contains(field)) {
          groupKeys.get(scope.depth()).add(field);
          allGroupKeys.add(field);
        }
      }
    }
  }

  private void bindOrderBy() {
    for (Query.SortItem item : query.orderBy()) {
      Expression key = resolveAlias(item.expression());
      if (key instanceof Reference reference && reference.form() == Expression.Form.CLASSIFIER) {
        for (Field field : binder.use(reference, fields.byPosition(reference))) {
          order
              .get(field.scope().depth())
              .add(new PqlPlan.SortKey(Term.Read.of(field), item.descending()));
        }
      } else {
        Binder.Scoped bound = binder.bindItem(key);
        order.get(bound.scope().depth()).add(new PqlPlan.SortKey(bound.term(), item.descending()));
      }
    }
  }

  /** A name given with {@code as} can be sorted by, unless it is also a standard attribute's. */
  private Expression resolveAlias(Expression key) {
    if (key instanceof Reference name
        && name.form() == Expression.Form.STANDARD
        && name.hoists() == 0
        && StandardAttribute.named(name.scope(), name.name()) == null) {
      for (Query.SelectItem item : query.select()) {
        if (item instanceof Query.Projection projection && name.name().equals(projection.alias())) {
          return projection.expression();
        }
      }
    }
    return key;
  }

  private @Nullable Scope topGroupedScope() {
    for (Scope scope : Scope.values()) {
      if (explicitlyGrouped.contains(scope) || binder.aggregates().containsKey(scope)) {
        return scope;
      }
    }
    return null;
  }

  private boolean isImplicitlyGrouped(Scope scope) {
    return binder.aggregates().containsKey(scope) && !explicitlyGrouped.contains(scope);
  }

  /** Whether components of {@code scope} are merged, by their own grouping or by an ancestor's. */
  private static boolean isMerged(Scope scope, @Nullable Scope top) {
    return top != null && !top.isBelow(scope);
  }

  private void checkGrouping(@Nullable Scope top) {
    if (query.delete() != null && top != null) {
      throw query.groupBy().isEmpty()
          ? StatementException.meaning(
              requireNonNull(binder.aggregates().get(top)),
              "delete cannot be combined with aggregates")
          : StatementException.meaning(
              query.groupBy().get(0).position(), "delete cannot be combined with group by");
    }
    for (Binder.PlainUse use : binder.plainUses()) {
      Field field = use.field();
      if (!isMerged(field.scope(), top)
          || (!isImplicitlyGrouped(field.scope()) && field.isAmong(allGroupKeys))) {
        continue;
      }
      String name = field.spelling();
      Scope cause = isImplicitlyGrouped(field.scope()) ? field.scope() : requireNonNull(top);
      throw StatementException.meaning(
          use.position(),
          name
              + " has no single value, because "
              + (isImplicitlyGrouped(cause)
                  ? "an aggregate merges the " + cause + "s into one"
                  : "the " + cause + "s are grouped")
              + "; add "
              + (query.groupBy().isEmpty() ? "group by " + name : name + " to group by")
              + ", or aggregate it");
    }
  }

  private void expand(Query.Star star, @Nullable Scope top) {
    if (star.scope() != null && isMerged(star.scope(), top)) {
      throw StatementException.meaning(
          star.position(),
          star.scope().prefix()
              + "* cannot be selected, because the "
              + top
              + "s are grouped; name the attributes of group by, or aggregates");
    }
    for (Scope scope : star.scope() == null ? List.of(Scope.values()) : List.of(star.scope())) {
      if (!isMerged(scope, top)) {
        if (stars.add(scope)) {
          for (Field field : fields.all(scope)) {
            add(output(field, null, true), top);
          }
        }
      } else if (!isImplicitlyGrouped(scope)) {
        for (Field key : allGroupKeys) {
          if (key.scope() == scope) {
            add(output(key, null, false), top);
          }
        }
      }
    }
  }

  /** Adds a column, unless it is an attribute that is already selected. */
  private void add(PqlPlan.Output output, @Nullable Scope top) {
    if (!(output.term() instanceof Term.Read read)) {
      outputs.add(output);
      return;
    }
    Field field = read.field();
    // A star can hold both staff:resource, as the standard attribute, and a plain org:resource.
    boolean shadowed =
        output.starred()
            && field.standard() == null
            && StandardAttribute.named(field.scope(), field.key()) != null
            && field.key().contains(":");
    Integer earlier =
        output.alias() != null || shadowed
            ? null
            : selectedAttributes.putIfAbsent(output.name(), outputs.size());
    if (earlier != null && ((Term.Read) outputs.get(earlier).term()).field().contradicts(field)) {
      // Such as e:timestamp and [e:time:timestamp], where the file has ints.
      twins.add(output.name());
      earlier = selectedAttributes.putIfAbsent("[" + output.name(), outputs.size());
    }
    if (earlier != null) {
      field = ((Term.Read) outputs.get(earlier).term()).field().orElse(field);
    }
    Term term = new Term.Read(field, read.variable(), !isMerged(field.scope(), top));
    if (earlier == null) {
      outputs.add(
          new PqlPlan.Output(
              output.scope(), term, output.name(), output.alias(), output.starred()));
    } else {
      outputs.set(
          earlier,
          new PqlPlan.Output(
              output.scope(),
              term,
              output.name(),
              null,
              output.starred() || outputs.get(earlier).starred()));
    }
  }

  private List<PqlPlan.Level> levels(@Nullable Scope top, int logCount) {
    List<PqlPlan.Level> levels = new ArrayList<>();
    for (Scope scope : Scope.values()) {
      levels.add(
          new PqlPlan.Level(
              grouping(scope, top, logCount),
              List.copyOf(order.get(scope.depth())),
              count(query.offsets(), scope, "offset", 0),
              count(query.limits(), scope, "limit", Integer.MAX_VALUE)));
    }
    return List.copyOf(levels);
  }

  private PqlPlan.Grouping grouping(Scope scope, @Nullable Scope top, int logCount) {
    BitSet byPosition = new BitSet();
    if (!explicitlyGrouped.contains(scope)) {
      boolean whole = isImplicitlyGrouped(scope);
      byPosition.set(0, logCount, !whole && isMerged(scope, top));
      return new PqlPlan.Grouping(whole, byPosition, List.of());
    }
    List<Field> hoisted = new ArrayList<>();
    for (int above = 0; above < scope.depth(); above++) {
      hoisted.addAll(groupKeys.get(above));
    }
    // Log by log, since a classifier can stand for other attributes in each.
    for (Field key : groupKeys.get(scope.depth())) {
      for (int log = 0; key.scope() == scope && log < logCount; log++) {
        if (key.isAmong(hoisted, log)) {
          byPosition.set(log);
        }
      }
    }
    List<Field> keys = groupKeys.get(scope.depth());
    return new PqlPlan.Grouping(keys.isEmpty(), byPosition, List.copyOf(keys));
  }

  private int count(List<Query.Bound> bounds, Scope scope, String clause, int otherwise) {
    for (Query.Bound bound : bounds) {
      if (bound.scope() == scope) {
        return execution.countOf(bound.count(), clause);
      }
    }
    return otherwise;
  }
}
