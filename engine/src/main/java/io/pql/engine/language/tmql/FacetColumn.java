package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Slots;
import io.pql.engine.expr.Worker;
import io.pql.engine.language.tmql.Item.Component;
import io.pql.engine.language.tmql.Item.Member;
import io.pql.engine.operator.FieldKeys;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.IntList;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The activity, resource, role or group of each event, as a small number and as a topic. */
final class FacetColumn {
  /** So many neighbours are read with an event: enough for a scan to be quick, and a jump cheap. */
  private static final int BLOCK = 32;

  final Facet facet;
  final Field field;
  private final Dataset data;
  private final FieldKeys keys;
  private final RowIndex index;
  private final List<@Nullable Member> members = new ArrayList<>();
  private final Map<Member, Integer> numbers = new HashMap<>();
  private final Rows rows = new Rows();
  private final int[] block = new int[BLOCK];
  private int blockStart = -1;
  private @Nullable Map<Member, SortedMap<Integer, Long>> frequencies;

  FacetColumn(Facet facet, Field field, Worker worker, RowIndex.Room room) {
    this.facet = facet;
    this.field = field;
    this.data = worker.data();
    this.keys = new FieldKeys(field, worker);
    this.index = new RowIndex(data.size(Scope.EVENT), this::numberAt, room, worker.cancellation());
  }

  /** Gives each of some events the number of its value. */
  void read(Rows events, int[] into) {
    keys.assign(events, into, 0);
    for (int i = 0; i < events.size(); i++) {
      if (into[i] == members.size()) {
        String text = keys.text(into[i]);
        members.add(text == null ? null : new Member(facet, text));
        numbers.put(members.get(into[i]), into[i]);
      }
    }
  }

  private int numberAt(int event) {
    int start = event - event % BLOCK;
    if (start != blockStart) {
      rows.clear().addRange(start, Math.min(start + BLOCK, data.size(Scope.EVENT)));
      read(rows, block);
      blockStart = start;
    }
    return block[event - start];
  }

  /** Null for the number of events that have none. */
  @Nullable Member member(int number) {
    return members.get(number);
  }

  @Nullable Member at(int event) {
    return member(numberAt(event));
  }

  /** For each value, in the order in which they appear, how many events of each log have it. */
  Map<Member, SortedMap<Integer, Long>> frequencies() {
    if (frequencies != null) {
      return frequencies;
    }
    Map<Member, SortedMap<Integer, Long>> all = new LinkedHashMap<>();
    int[] firsts = data.firstRows(Scope.EVENT);
    int[] batch = new int[Rows.BATCH];
    long[] counts = {};
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      IntList seen = new IntList();
      for (int event = firsts[log]; event < firsts[log + 1]; event += rows.size()) {
        rows.clear().addRange(event, firsts[log + 1]);
        read(rows, batch);
        counts = Slots.reserve(counts, members.size());
        for (int i = 0; i < rows.size(); i++) {
          if (counts[batch[i]]++ == 0) {
            seen.add(batch[i]);
          }
        }
      }
      for (int number : seen.toArray()) {
        Member member = member(number);
        if (member != null) {
          all.computeIfAbsent(member, unused -> new TreeMap<>()).put(log, counts[number]);
        }
        counts[number] = 0;
      }
    }
    frequencies = all;
    return all;
  }

  /** The events with one of some values, in the order of the files. */
  Sequence<Component> events(Collection<Member> wanted) {
    BitSet present = new BitSet();
    wanted.stream()
        .filter(member -> numbers.containsKey(member) || frequencies().containsKey(member))
        .forEach(member -> present.set(requireNonNull(numbers.get(member))));
    if (present.cardinality() <= 1) {
      return present.isEmpty()
          ? Sequence.empty()
          : index.find(present.nextSetBit(0), event -> new Component(Scope.EVENT, event));
    }
    return Sequence.<Component>range(
            0, data.size(Scope.EVENT), event -> new Component(Scope.EVENT, event))
        .filter(event -> present.get(numberAt(event.row())));
  }
}
