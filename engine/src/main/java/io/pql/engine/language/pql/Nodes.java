package io.pql.engine.language.pql;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Term;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.BitSet;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The children of some consecutive nodes of the result. A node stands for one component or, in a
 * grouped query, for any number of them: its members.
 */
final class Nodes {
  final Scope scope;
  final @Nullable Nodes parents;
  final int firstParent;

  /**
   * The children of parent {@code firstParent + p} are the nodes from entry p up to entry p + 1.
   */
  final int[] bounds;

  /** The rows of all nodes, node after node. */
  final int[] members;

  /** Where each node's members start, and then their end; null if every node has one member. */
  final int @Nullable [] starts;

  /** The value at each node of the aggregates that have been asked for. */
  final IdentityHashMap<Term.Aggregate, Vector> aggregates = new IdentityHashMap<>(4);

  /** For the attributes that have been asked for, the nodes whose members differ in them. */
  final IdentityHashMap<Field, BitSet> differing = new IdentityHashMap<>(0);

  Nodes(
      Scope scope,
      @Nullable Nodes parents,
      int firstParent,
      int[] bounds,
      int[] members,
      int @Nullable [] starts) {
    this.scope = scope;
    this.parents = parents;
    this.firstParent = firstParent;
    this.bounds = bounds;
    this.members = members;
    this.starts = starts;
  }

  /** Other nodes of the same parents. */
  Nodes with(int[] newBounds, int[] newMembers, int @Nullable [] newStarts) {
    return new Nodes(scope, parents, firstParent, newBounds, newMembers, newStarts);
  }

  int size() {
    return bounds[bounds.length - 1];
  }

  int parentCount() {
    return bounds.length - 1;
  }

  /** Where the members of a node start, which is also where those of the one before it end. */
  int start(int node) {
    return starts == null ? node : starts[node];
  }

  /** The node of the member at a place. */
  int nodeOf(int at) {
    return starts == null ? at : Dataset.owner(starts, at, 0);
  }

  int memberCount(int node) {
    return start(node + 1) - start(node);
  }

  /** A member to read the attributes that all members share from. */
  int representative(int node) {
    return memberCount(node) == 0 ? Rows.MISSING : members[start(node)];
  }

  /** The listed nodes, in that order, which {@code newBounds} shares out among the parents. */
  Nodes pick(int[] nodes, int[] newBounds) {
    int count = newBounds[newBounds.length - 1];
    int size = starts == null ? count : 0;
    for (int i = 0; starts != null && i < count; i++) {
      size += memberCount(nodes[i]);
    }
    IntList picked = new IntList(size);
    int[] newStarts = starts == null ? null : new int[count + 1];
    for (int i = 0; i < count; i++) {
      if (newStarts == null) {
        picked.add(members[nodes[i]]);
      } else {
        picked.addAll(members, start(nodes[i]), start(nodes[i] + 1));
        newStarts[i + 1] = picked.size();
      }
    }
    return with(newBounds, picked.array(), newStarts);
  }
}
