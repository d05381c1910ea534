package io.pql.engine.language.pql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;

/**
 * A batch of consecutive nodes. Attributes and aggregates of higher scopes are their ancestors'.
 */
final class NodeFrame implements Frame {
  private final Aggregator aggregator;
  private final Agreement agreement;
  private final Nodes nodes;
  private final int from;
  private final int size;
  private final Rows rows;

  /** {@code rows} is working space, which frames that are not used at the same time can share. */
  NodeFrame(
      Aggregator aggregator, Agreement agreement, Nodes nodes, int from, int size, Rows rows) {
    this.agreement = agreement;
    this.aggregator = aggregator;
    this.nodes = nodes;
    this.from = from;
    this.size = size;
    this.rows = rows;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Rows rows(Variable variable) {
    if (variable.scope() == nodes.scope && nodes.starts == null) {
      return rows.set(nodes.members, from, from + size);
    }
    Nodes level = level(variable.scope());
    rows.clear();
    for (int node : ancestors(variable.scope())) {
      rows.add(level.representative(node));
    }
    return rows;
  }

  @Override
  public Rows rowsFor(Field field, Variable variable) {
    if (agreement.isCertain(field)) {
      return rows(variable);
    }
    Nodes level = level(variable.scope());
    rows.clear();
    for (int node : ancestors(variable.scope())) {
      rows.add(agreement.differs(field, level, node) ? Rows.MISSING : level.representative(node));
    }
    return rows;
  }

  @Override
  public void aggregate(Term.Aggregate aggregate, Vector out) {
    Vector values = aggregator.values(aggregate, level(aggregate.scope()));
    if (aggregate.scope() == nodes.scope) {
      System.arraycopy(values.kinds, from, out.kinds, 0, size);
      System.arraycopy(values.bits, from, out.bits, 0, size);
      return;
    }
    int[] indexes = ancestors(aggregate.scope());
    for (int i = 0; i < size; i++) {
      out.set(i, values.kinds[indexes[i]], values.bits[indexes[i]]);
    }
  }

  private Nodes level(Scope scope) {
    Nodes level = nodes;
    while (level.scope != scope) {
      level = requireNonNull(level.parents);
    }
    return level;
  }

  /** For each node of the batch, its index or its ancestor's among the nodes of {@code scope}. */
  private int[] ancestors(Scope scope) {
    int[] indexes = new int[size];
    for (int i = 0; i < size; i++) {
      indexes[i] = from + i;
    }
    for (Nodes level = nodes; level.scope != scope; level = requireNonNull(level.parents)) {
      int parent = 0;
      for (int i = 0; i < size; i++) {
        parent = Dataset.owner(level.bounds, indexes[i], parent);
        indexes[i] = level.firstParent + parent;
      }
    }
    return indexes;
  }
}
