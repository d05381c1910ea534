package io.pql.engine.tables;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Constant;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.Membership;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.ScanFrame;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.WallClock;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.FilterOperator;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import io.pql.grammar.Scope;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** One table of one schema. */
public final class Relation {
  private final Dataset data;
  private final Scope scope;
  private final List<TableColumn> columns;
  private final IntSupplier rows;
  private final Execution execution;

  Relation(
      Dataset data, Scope scope, List<TableColumn> columns, IntSupplier rows, Execution execution) {
    this.data = data;
    this.scope = scope;
    this.columns = columns;
    this.rows = rows;
    this.execution = execution;
  }

  public List<TableColumn> columns() {
    return columns;
  }

  /** The chosen columns of the rows that pass all restrictions, read a batch at a time. */
  public Cursor scan(List<Integer> chosen, List<Restriction> restrictions) {
    Batches batches = new Batches(chosen, restrictions);
    return new Cursor() {
      private int slot;

      @Override
      public boolean next() {
        if (++slot < batches.frame.size()) {
          return true;
        }
        slot = 0;
        return batches.next();
      }

      @Override
      public @Nullable Object value(int column) {
        return batches.types[column].read(batches.values[column], slot);
      }
    };
  }

  /** Each distinct combination of the chosen columns among the passing rows, and then its count. */
  public Cursor countBy(List<Integer> chosen, List<Restriction> restrictions) {
    Batches batches = new Batches(chosen, restrictions);
    GroupOperator groups = new GroupOperator(chosen.size(), data.dictionaries());
    Accumulator counts = Functions.COUNT.code().create(0, data.dictionaries());
    int[] ids = new int[Rows.BATCH];
    Runs runs = new Runs(Rows.BATCH);
    counts.reset(groups.size());
    while (batches.next()) {
      groups.assign(batches.values, batches.frame.size(), ids, 0);
      runs.clear();
      for (int i = 0; i < batches.frame.size(); i++) {
        runs.extend(i + 1, ids[i]);
      }
      counts.reserve(groups.size());
      counts.add(new Vector[0], runs);
    }
    Vector cell = data.newVector(1);
    return new Cursor() {
      private int group = -1;

      @Override
      public boolean next() {
        return ++group < groups.size();
      }

      @Override
      public @Nullable Object value(int column) {
        if (column == chosen.size()) {
          counts.result(group, cell, 0);
          return cell.boxed(0);
        }
        groups.key(column, group, cell, 0);
        return batches.types[column].read(cell, 0);
      }
    };
  }

  /** The passing rows, with the values of the chosen columns. */
  private final class Batches {
    final ScanFrame frame = new ScanFrame(data, scope);
    final ColumnType[] types;
    final Vector[] values;
    private final Evaluator[] evaluators;
    private final Worker compiler = new Worker(data, execution);
    private final List<Evaluator> tests = new ArrayList<>();
    private final int[] passing = new int[Rows.BATCH];
    private int from;
    private int to = rows.getAsInt();

    /** Starts small and grows, so that a first page reads little more than itself. */
    private int portion = 64;

    private final int largestPortion;

    Batches(List<Integer> chosen, List<Restriction> restrictions) {
      largestPortion = Math.max(1, Math.min(Rows.BATCH, (1 << 18) / (chosen.size() + 1)));
      types = new ColumnType[chosen.size()];
      values = new Vector[chosen.size()];
      evaluators = new Evaluator[chosen.size()];
      for (int i = 0; i < types.length; i++) {
        TableColumn column = columns.get(chosen.get(i));
        types[i] = column.description().type();
        values[i] = data.newVector(largestPortion);
        evaluators[i] = column.values().get();
      }
      for (Restriction restriction : restrictions) {
        tests.add(test(restriction));
        if (columns.get(restriction.column()).sorted() && restriction.values().size() == 1) {
          narrow(restriction);
        }
      }
      frame.rows().clear();
    }

    private Evaluator test(Restriction restriction) {
      TableColumn column = columns.get(restriction.column());
      List<@Nullable Object> constants = new ArrayList<>(restriction.values());
      boolean isList = restriction.operator() == Operator.EQUAL;
      Evaluator operand = column.values().get();
      if (constants.get(0) instanceof LocalDateTime) {
        constants.replaceAll(
            local -> ((LocalDateTime) requireNonNull(local)).toInstant(ZoneOffset.UTC));
        operand = onWallClock(operand);
      } else if (column.attribute() != null) {
        List<Term> operands = new ArrayList<>(List.of(column.attribute()));
        constants.forEach(constant -> operands.add(new Term.Constant(constant, Kinds.SCALARS)));
        return compiler.compile(
            isList
                ? new Term.In(operands)
                : new Term.Binary(
                    restriction.operator(),
                    operands.get(0),
                    operands.get(1),
                    Kinds.mask(Kinds.BOOLEAN)));
      }
      return isList
          ? new Membership(operand, constants, List.of(), data.dictionaries(), compiler.scratch())
          : compiler.binary(
              restriction.operator(), operand, new Constant(constants.get(0), data.dictionaries()));
    }

    private Evaluator onWallClock(Evaluator instants) {
      WallClock clock = new WallClock(execution.zone());
      return (places, out) -> {
        instants.evaluate(places, out);
        for (int i = 0; i < places.size(); i++) {
          out.bits[i] = out.isNull(i) ? 0 : clock.toLocal(out.bits[i]);
        }
      };
    }

    /** Finds by bisection the rows that a restriction of an id leaves, so that no other is read. */
    private void narrow(Restriction restriction) {
      Operator operator = restriction.operator();
      if (operator == Operator.EQUAL
          || operator == Operator.GREATER
          || operator == Operator.GREATER_OR_EQUAL) {
        from =
            firstPassing(
                restriction, operator == Operator.GREATER ? operator : Operator.GREATER_OR_EQUAL);
      }
      if (operator == Operator.EQUAL
          || operator == Operator.LESS
          || operator == Operator.LESS_OR_EQUAL) {
        to =
            firstPassing(
                restriction,
                operator == Operator.LESS ? Operator.GREATER_OR_EQUAL : Operator.GREATER);
      }
    }

    private int firstPassing(Restriction restriction, Operator operator) {
      Evaluator test = test(new Restriction(restriction.column(), operator, restriction.values()));
      Vector result = data.newVector(1);
      int low = from;
      int high = to;
      while (low < high) {
        int middle = (low + high) >>> 1;
        frame.rows().clear().add(middle);
        test.evaluate(frame, result);
        if (result.isTrue(0)) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return low;
    }

    boolean next() {
      Rows batch = frame.rows().clear();
      while (batch.size() == 0 && from < to) {
        execution.cancellation().check();
        portion = Math.min(2 * portion, largestPortion);
        from = batch.clear().addRange(from, (int) Math.min(to, (long) from + portion));
        for (Evaluator test : tests) {
          keepPassing(test, batch);
        }
      }
      for (int i = 0; i < evaluators.length; i++) {
        evaluators[i].evaluate(frame, values[i]);
      }
      return batch.size() > 0;
    }

    private void keepPassing(Evaluator test, Rows batch) {
      int count = new FilterOperator(test, compiler).select(frame, passing);
      for (int i = 0; i < count; i++) {
        passing[i] = batch.get(passing[i]);
      }
      batch.set(passing, 0, count);
    }
  }
}
