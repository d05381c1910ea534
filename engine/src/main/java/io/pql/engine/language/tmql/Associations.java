package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Worker;
import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Component;
import io.pql.engine.language.tmql.Item.Member;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.store.Dataset;
import io.pql.grammar.Scope;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The associations of the source. Those of components follow from their rows; a summary takes a
 * pass when it is first read.
 */
final class Associations {
  private final Worker worker;
  private final Dataset data;
  private final Function<Facet, FacetColumn> columns;
  private final Field time;
  private final Map<Link, Summary> summaries;
  private final int[] lastParent = new int[Scope.COUNT];

  /** {@code summaries} is shared by all passes and threads of a statement. */
  Associations(
      Worker worker,
      Function<Facet, FacetColumn> columns,
      Field time,
      ConcurrentMap<Link, Summary> summaries) {
    this.summaries = summaries;
    this.worker = worker;
    this.data = worker.data();
    this.columns = columns;
    this.time = time;
  }

  private Summary summary(Link link) {
    return summaries.computeIfAbsent(
        link,
        unused ->
            new Summary(
                link,
                columns.apply(requireNonNull(link.first)),
                columns.apply(requireNonNull(link.second)),
                time,
                worker));
  }

  /** Null for what is no summary of the source. */
  Summary.@Nullable Figures figures(Association association) {
    Link link = Link.of(association.type());
    return link == null || !link.isSummary() ? null : summary(link).figures(association);
  }

  Item.@Nullable Statistic statisticOf(Association association) {
    return figures(association) == null ? null : new Item.Statistic(association);
  }

  Sequence<Association> summaries(int fromLog, int toLog) {
    return Sequence.<Link>ofAll(Link.ALL)
        .filter(Link::isSummary)
        .flatMap(link -> all(link, fromLog, toLog));
  }

  /** Those of the logs from {@code from} up to {@code to}. */
  Sequence<Association> all(Link link, int from, int to) {
    if (link.isSummary()) {
      return Sequence.<List<Association>>range(from, to, log -> summary(link).in(log))
          .flatMap(Sequence::ofAll);
    }
    return Sequence.<Scope>ofAll(
            link == Link.CONTAINS ? List.of(Scope.TRACE, Scope.EVENT) : List.of(Scope.EVENT))
        .flatMap(
            scope ->
                Sequence.<Component>range(
                    data.firstRows(scope)[from],
                    data.firstRows(scope)[to],
                    row -> new Component(scope, row)))
        .map(component -> only(link, link.second != null, component));
  }

  /** Those in which a topic plays the first role of a type, or the second. */
  Sequence<Association> of(Topic player, Link link, boolean isFirst) {
    if (player instanceof Member member && member.facet() == (isFirst ? link.first : link.second)) {
      return link.isSummary()
          ? Sequence.ofAll(
              summary(link).with(new Item.Role(isFirst ? link.firstRole : link.secondRole, player)))
          : columns
              .apply(member.facet())
              .events(List.of(member))
              .map(event -> link.between(event, member, List.of()));
    } else if (!(player instanceof Component) || (isFirst ? link.first : link.second) != null) {
      return Sequence.empty();
    }
    Component component = (Component) player;
    if (link != Link.CONTAINS || !isFirst) {
      return Sequence.of(only(link, isFirst, component));
    } else if (component.scope() == Scope.EVENT) {
      return Sequence.empty();
    }
    Scope below = component.scope() == Scope.LOG ? Scope.TRACE : Scope.EVENT;
    int[] starts = data.starts(component.scope(), below);
    return Sequence.range(
        starts[component.row()],
        starts[component.row() + 1],
        row -> link.between(component, new Component(below, row), List.of()));
  }

  /** For the roles that a component plays at most once. */
  private @Nullable Association only(Link link, boolean isFirst, Component component) {
    Scope scope = component.scope();
    if (scope == Scope.LOG || (scope == Scope.TRACE && link != Link.CONTAINS)) {
      return null;
    } else if (link.second != null) {
      Member member = columns.apply(link.second).at(component.row());
      return member == null ? null : link.between(component, member, List.of());
    }
    int[] starts = data.starts(scope.parent(), scope);
    int parent = Dataset.owner(starts, component.row(), lastParent[scope.depth()]);
    lastParent[scope.depth()] = parent;
    if (link == Link.CONTAINS) {
      return link.between(new Component(scope.parent(), parent), component, List.of());
    }
    int earlier = component.row() - (isFirst ? 0 : 1);
    return earlier < starts[parent] || earlier + 1 >= starts[parent + 1]
        ? null
        : link.between(new Component(scope, earlier), new Component(scope, earlier + 1), List.of());
  }
}
