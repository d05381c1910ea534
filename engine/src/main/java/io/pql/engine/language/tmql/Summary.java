package io.pql.engine.language.tmql;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Slots;
import io.pql.engine.expr.Worker;
import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Member;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.sequence.Budget;
import io.pql.engine.store.Dataset;
import io.pql.engine.tables.Transitions;
import io.pql.engine.value.PairIds;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The associations of one type of summary, from one pass over the events. */
final class Summary {
  /** {@code meanSeconds} is NaN where there is none. */
  record Figures(long frequency, double meanSeconds) {}

  private final Link link;
  private final Map<Association, Figures> figures = new HashMap<>();
  private final List<List<Association>> byLog = new ArrayList<>();
  private final Map<Item.Role, List<Association>> byRole = new HashMap<>();
  private final Budget budget = new Budget("a summary");

  Summary(Link link, FacetColumn first, FacetColumn second, Field time, Worker worker) {
    this.link = link;
    for (int log = 0; log < worker.data().size(Scope.LOG); log++) {
      byLog.add(new ArrayList<>());
      if (link.first != link.second) {
        countPairs(log, first, second, worker.data());
      }
    }
    if (link.first == link.second) {
      countNeighbours(first, time, worker);
    }
  }

  private void countNeighbours(FacetColumn column, Field time, Worker worker) {
    boolean isTimed = link == Link.DIRECTLY_FOLLOWS;
    for (Transitions.Row pair :
        new Transitions(column.field, isTimed ? time : null, worker).pairs()) {
      if (isTimed || !pair.from().equals(pair.to())) {
        add(
            pair.log(),
            new Member(column.facet, pair.from()),
            new Member(column.facet, pair.to()),
            new Figures(pair.tally().count(), pair.tally().meanSeconds()));
      }
    }
  }

  private void countPairs(int log, FacetColumn first, FacetColumn second, Dataset data) {
    PairIds pairs = new PairIds();
    long[] counts = {};
    int[] firsts = new int[Rows.BATCH];
    int[] seconds = new int[Rows.BATCH];
    Rows rows = new Rows();
    for (int event = data.firstRows(Scope.EVENT)[log], end = data.firstRows(Scope.EVENT)[log + 1];
        event < end;
        event += rows.size()) {
      rows.clear().addRange(event, end);
      first.read(rows, firsts);
      second.read(rows, seconds);
      counts = Slots.reserve(counts, pairs.size() + rows.size());
      for (int i = 0; i < rows.size(); i++) {
        counts[pairs.idOf(firsts[i], seconds[i])]++;
      }
    }
    for (int pair = 0; pair < pairs.size(); pair++) {
      add(
          log,
          first.member(pairs.first(pair)),
          second.member(pairs.second(pair)),
          new Figures(counts[pair], Double.NaN));
    }
  }

  private void add(int log, @Nullable Member one, @Nullable Member other, Figures counted) {
    if (one != null && other != null) {
      Association association =
          link.between(one, other, List.<Topic>of(new Item.Component(Scope.LOG, log)));
      budget.spend(Atoms.bytesOf(association) + 96);
      figures.put(association, counted);
      byLog.get(log).add(association);
    }
  }

  /** Null for an association that it does not have. */
  @Nullable Figures figures(Association association) {
    return figures.get(association);
  }

  List<Association> in(int log) {
    return byLog.get(log);
  }

  synchronized List<Association> with(Item.Role role) {
    if (byRole.isEmpty()) {
      byLog.forEach(
          all ->
              all.forEach(
                  association ->
                      association
                          .roles()
                          .forEach(
                              each ->
                                  byRole
                                      .computeIfAbsent(each, unused -> new ArrayList<>())
                                      .add(association))));
    }
    return byRole.getOrDefault(role, List.of());
  }
}
