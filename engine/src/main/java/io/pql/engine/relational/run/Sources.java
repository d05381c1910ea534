package io.pql.engine.relational.run;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.operator.stream.Batch;
import io.pql.engine.operator.stream.GeneratorOperator;
import io.pql.engine.operator.stream.RecursionOperator;
import io.pql.engine.operator.stream.RowBuffer;
import io.pql.engine.operator.stream.ScanOperator;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Symbol;
import io.pql.engine.result.Cursor;
import io.pql.engine.store.Split;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Makes the operators of the steps that have no input. */
final class Sources {
  private final Pass pass;
  private final Workspace workspace;
  private final ExprCompiler constants;
  private final Batch oneRow = Batch.oneRow();
  private final Vector value;

  Sources(Pass pass) {
    this.pass = pass;
    this.workspace = pass.workspace();
    this.constants = new ExprCompiler(List.of(), pass);
    this.value = pass.newVector(1);
  }

  Pipe compile(Plan plan, List<Symbol> needed) {
    Set<Symbol> wanted = new HashSet<>(needed);
    List<Symbol> all = plan.symbols();
    int[] columns =
        IntStream.range(0, all.size()).filter(c -> wanted.contains(all.get(c))).toArray();
    if (plan instanceof Plan.Scan scan) {
      List<Evaluator> values =
          Arrays.stream(columns)
              .mapToObj(c -> scan.table().columns().get(c).values().get())
              .toList();
      return new Pipe(
          new ScanOperator(scan.table().frame(), values, range(scan), workspace), needed);
    } else if (plan instanceof Plan.Foreign foreign) {
      return new Pipe(
          new GeneratorOperator(
              columns.length, () -> read(foreign.result().open(), columns), workspace),
          needed);
    } else if (plan instanceof Plan.Listed listed) {
      List<List<Evaluator>> rows =
          Lists.map(
              listed.rows(),
              row -> Arrays.stream(columns).mapToObj(c -> constants.compile(row.get(c))).toList());
      return new Pipe(
          new GeneratorOperator(columns.length, () -> list(rows.iterator()), workspace), needed);
    } else if (plan instanceof Plan.Series series) {
      Evaluator count = constants.compile(series.count());
      return new Pipe(new GeneratorOperator(1, () -> count(count), workspace), all);
    }
    return new Pipe(
        RecursionOperator.reading(
            requireNonNull(pass.rounds().get(((Plan.LastRound) plan).round())), workspace),
        all);
  }

  private Supplier<ScanOperator.Range> range(Plan.Scan scan) {
    List<Evaluator> values = Lists.map(scan.expressions(), constants::compile);
    List<Scope> ids = Lists.map(scan.bounds(), bound -> requireNonNull(scan.idOf(bound.id())));
    return () -> {
      Split split = pass.split();
      int from =
          split == null ? 0 : scan.table().firstRowFrom(Scope.TRACE, split.firstTrace() + 1L);
      int to =
          split == null
              ? scan.table().size()
              : scan.table().firstRowFrom(Scope.TRACE, split.endTrace() + 1L);
      for (int b = 0; b < values.size(); b++) {
        values.get(b).evaluate(oneRow, value);
        if (value.isNull(0)) {
          to = 0;
        } else if (scan.bounds().get(b).isLeast()) {
          from = Math.max(from, scan.table().firstRowFrom(ids.get(b), value.bits[0]));
        } else if (value.bits[0] < Long.MAX_VALUE) {
          to = Math.min(to, scan.table().firstRowFrom(ids.get(b), value.bits[0] + 1));
        }
      }
      return new ScanOperator.Range(from, to);
    };
  }

  private static GeneratorOperator.Generator read(Cursor cursor, int[] columns) {
    return rows -> {
      if (!cursor.next()) {
        return false;
      }
      int at = rows.grow(1);
      for (int c = 0; c < columns.length; c++) {
        rows.column(c).setBoxed(at, cursor.value(columns[c]));
      }
      return true;
    };
  }

  private GeneratorOperator.Generator list(Iterator<List<Evaluator>> listed) {
    return rows -> {
      if (!listed.hasNext()) {
        return false;
      }
      List<Evaluator> row = listed.next();
      int at = rows.grow(1);
      for (int c = 0; c < row.size(); c++) {
        row.get(c).evaluate(oneRow, value);
        rows.column(c).copy(at, value, 0);
      }
      return true;
    };
  }

  private GeneratorOperator.Generator count(Evaluator count) {
    count.evaluate(oneRow, value);
    long last = value.isNull(0) ? 0 : value.bits[0];
    return new GeneratorOperator.Generator() {
      private long number;

      @Override
      public boolean addNext(RowBuffer rows) {
        if (number >= last) {
          return false;
        }
        int at = rows.grow(1);
        rows.column(0).setInt(at, ++number);
        return true;
      }
    };
  }
}
