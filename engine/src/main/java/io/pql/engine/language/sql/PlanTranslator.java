package io.pql.engine.language.sql;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Casts;
import io.pql.engine.language.sql.function.CollectionFunctions;
import io.pql.engine.language.sql.function.Sequences;
import io.pql.engine.language.sql.function.SqlFunctions;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.JoinOperator;
import io.pql.engine.relational.Composed;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Extension;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.Symbol;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptSamplingParameters;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AsofJoin;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.jspecify.annotations.Nullable;

/** Turns Calcite's algebra, whose columns are numbers, into a {@link Plan}. */
final class PlanTranslator {
  private record Round(Symbol symbol, int depth) {}

  private final SqlTypes types;
  private final Cancellation cancellation;

  /** Each table that has been passed last under a name, which is the one that a subquery sees. */
  private final IdentityHashMap<SqlValidatorNamespace, List<Symbol>> tables =
      new IdentityHashMap<>();

  private final IdentityHashMap<SqlWithItem, Round> rounds = new IdentityHashMap<>();
  private final Deque<Windows> selectLists = new ArrayDeque<>();
  private int depth;

  PlanTranslator(SqlTypes types, Cancellation cancellation) {
    this.types = types;
    this.cancellation = cancellation;
  }

  List<Symbol> columnsOf(SqlValidatorNamespace table) {
    List<Symbol> columns = tables.get(table);
    if (columns == null) {
      throw new Unsupported(
          "this column cannot be used here; select it in a subquery in FROM first");
    }
    return columns;
  }

  /** Those of the select list that is being translated. */
  Windows windows() {
    return selectLists.element();
  }

  Query subquery(RelNode rows) {
    depth++;
    Query query = translate(rows);
    depth--;
    return query;
  }

  Query translate(RelNode node) {
    cancellation.check();
    if (node instanceof OwnRel own) {
      return translateOwn(own);
    } else if (node instanceof org.apache.calcite.rel.core.Values values) {
      return listed(node, Lists.map(values.tuples, List::<RexNode>copyOf));
    }
    List<Query> inputs = Lists.map(node.getInputs(), this::translate);
    Query input = inputs.get(0);
    if (node instanceof Project project) {
      return project(project, input);
    } else if (node instanceof Filter filter) {
      return new Query(
          new Plan.Filter(
              input.plan(), Exprs.conjuncts(expression(filter.getCondition(), input.columns()))),
          input.columns());
    } else if (node instanceof Join join) {
      List<Symbol> pairs = Lists.concat(input.columns(), inputs.get(1).columns());
      List<Expr> conditions = Exprs.conjuncts(expression(join.getCondition(), pairs));
      Expr match =
          join instanceof AsofJoin asof ? expression(asof.getMatchCondition(), pairs) : null;
      Plan plan =
          JoinKinds.plan(join.getJoinType(), input.plan(), inputs.get(1).plan(), conditions, match);
      return new Query(plan, pairs.subList(0, node.getRowType().getFieldCount()));
    } else if (node instanceof SetOp operation) {
      return combine(
          operation,
          IntStream.range(0, inputs.size())
              .mapToObj(
                  i -> conformed(inputs.get(i), node.getInput(i).getRowType(), node.getRowType()))
              .toList());
    } else if (node instanceof org.apache.calcite.rel.core.Aggregate pivot) {
      return Groupings.plan(
          input,
          new OwnRel.Grouped(pivot.getGroupSet(), pivot.getGroupSets(), pivot.getAggCallList()),
          false);
    }
    return new Query(
        node instanceof Sort sort ? sort(sort, input) : sample((Sample) node, input.plan()),
        input.columns());
  }

  private Query translateOwn(OwnRel node) {
    OwnRel.Role role = node.role;
    List<Symbol> fresh = role instanceof OwnRel.Named ? List.of() : symbolsOf(node);
    if (role instanceof OwnRel.Source source) {
      return new Query(source.plan().apply(fresh), fresh);
    } else if (role instanceof OwnRel.Listed listed) {
      return listed(node, listed.rows());
    } else if (role instanceof OwnRel.Unnested unnested) {
      return unnest(unnested);
    } else if (role instanceof OwnRel.LastRound last) {
      Round round = rounds.get(last.item());
      if (round == null || round.depth != depth) {
        throw SqlErrors.at(
            last.item(), "a recursive query can read itself only in the FROM of its last SELECT");
      }
      return new Query(new Plan.LastRound(fresh, round.symbol), fresh);
    }
    Query input = translate(node.getInput(0));
    if (role instanceof OwnRel.Recursive recursive) {
      Symbol round = new Symbol("round", ValueType.INTEGER);
      rounds.put(recursive.item(), new Round(round, depth));
      Query step = translate(node.getInput(1));
      rounds.remove(recursive.item());
      return new Query(
          new Plan.Recursion(
              fresh,
              widened(input, node.getInput(0).getRowType(), node.getRowType(), recursive).as(fresh),
              widened(step, node.getInput(1).getRowType(), node.getRowType(), recursive).as(fresh),
              round,
              recursive.distinct()),
          fresh);
    } else if (role instanceof OwnRel.Named named) {
      tables.put(named.table(), input.columns());
      return input;
    }
    boolean isProjected =
        node.getInput(0) instanceof Project project
            && !project.getProjects().stream().allMatch(RexInputRef.class::isInstance);
    return Groupings.plan(input, (OwnRel.Grouped) role, isProjected);
  }

  private static Query widened(
      Query part, RelDataType from, RelDataType to, OwnRel.Recursive role) {
    for (int c = 0; c < to.getFieldCount(); c++) {
      ValueType found = part.columns().get(c).type();
      if (!Casts.widens(found, SqlTypes.valueType(to.getFieldList().get(c).getType()))) {
        throw SqlErrors.at(
            role.item(),
            "column "
                + (c + 1)
                + " of this recursive query changes its type; cast it to "
                + Casts.nameOf(found)
                + " in the first SELECT");
      }
    }
    return conformed(part, from, to);
  }

  private static List<Symbol> symbolsOf(RelNode node) {
    return Lists.map(
        node.getRowType().getFieldList(),
        field -> new Symbol(field.getName(), SqlTypes.valueType(field.getType())));
  }

  /** The same rows, as values of the types of a row. */
  static Query conformed(Query query, RelDataType from, RelDataType row) {
    Extension converted = new Extension(query.plan());
    List<Symbol> columns =
        Lists.map(
            row.getFieldList(),
            field ->
                converted.column(
                    ItemTypes.convert(
                        query.columns().get(field.getIndex()),
                        from.getFieldList().get(field.getIndex()).getType(),
                        field.getType())));
    return new Query(converted.plan(), columns);
  }

  private Query listed(RelNode node, List<List<RexNode>> rows) {
    List<Symbol> columns = symbolsOf(node);
    return new Query(
        new Plan.Listed(
            columns,
            Lists.map(
                rows,
                row ->
                    IntStream.range(0, row.size())
                        .mapToObj(
                            c ->
                                ItemTypes.convert(
                                    expression(row.get(c), List.of()),
                                    row.get(c).getType(),
                                    node.getRowType().getFieldList().get(c).getType()))
                        .toList())),
        columns);
  }

  private Query unnest(OwnRel.Unnested unnested) {
    List<ValueType> types = new ArrayList<>();
    for (RexNode collection : unnested.collections()) {
      RelDataType item = collection.getType().getComponentType();
      if (item == null || item.isStruct()) {
        throw new Unsupported(
            "UNNEST takes arrays of plain values; for rows, write VALUES or a subquery");
      }
      types.add(SqlTypes.valueType(item));
    }
    Query rows =
        Sequences.unnest(
            Lists.map(unnested.collections(), collection -> expression(collection, List.of())),
            types);
    return new Query(
        rows.plan(), rows.columns().subList(0, types.size() + (unnested.withOrdinality() ? 1 : 0)));
  }

  private Query project(Project project, Query input) {
    selectLists.push(new Windows(input.plan()));
    List<Expr> values =
        Lists.map(project.getProjects(), value -> expression(value, input.columns()));
    Extension computed = new Extension(selectLists.pop().plan());
    List<Symbol> columns =
        Lists.map(
            project.getRowType().getFieldList(),
            field ->
                computed.column(
                    values.get(field.getIndex()),
                    field.getName().contains("$") ? "" : field.getName()));
    return new Query(computed.plan(), columns);
  }

  private static Query combine(SetOp operation, List<Query> inputs) {
    if (operation.kind == SqlKind.UNION) {
      return operation.all ? Composed.union(inputs) : Composed.union(inputs).distinct();
    }
    return Composed.match(
        operation.kind == SqlKind.INTERSECT ? JoinOperator.Kind.SEMI : JoinOperator.Kind.ANTI,
        inputs.get(0),
        inputs.get(1),
        operation.all);
  }

  private Plan sort(Sort sort, Query input) {
    List<OrderKey> keys =
        Lists.map(
            sort.getCollation().getFieldCollations(),
            key ->
                new OrderKey(
                    input.columns().get(key.getFieldIndex()),
                    new SortOrder(
                        key.direction.isDescending(),
                        key.nullDirection == RelFieldCollation.NullDirection.FIRST)));
    Plan sorted = keys.isEmpty() ? input.plan() : new Plan.Sort(input.plan(), keys);
    return sort.offset == null && sort.fetch == null
        ? sorted
        : new Plan.Limit(sorted, count(sort.offset, 0), count(sort.fetch, Long.MAX_VALUE));
  }

  private long count(@Nullable RexNode written, long otherwise) {
    if (written == null) {
      return otherwise;
    }
    BigDecimal count =
        new BigDecimal(String.valueOf(((Expr.Literal) expression(written, List.of())).value()));
    return count
        .min(BigDecimal.valueOf(Long.MAX_VALUE))
        .setScale(0, RoundingMode.HALF_UP)
        .longValue();
  }

  private static Plan sample(Sample sample, Plan input) {
    RelOptSamplingParameters how = sample.getSamplingParameters();
    Expr random =
        SqlFunctions.call(
            "rand",
            Exprs.integer(
                how.isRepeatable()
                    ? how.getRepeatableSeed()
                    : ThreadLocalRandom.current().nextLong()));
    return new Plan.Filter(
        input,
        List.of(
            Exprs.test(
                Expr.Form.Kind.LESS,
                random,
                new Expr.Literal(ValueType.NUMBER, how.sampleRate.doubleValue()))));
  }

  private Expr expression(RexNode node, List<Symbol> row) {
    if (node instanceof RexInputRef column) {
      return row.get(column.getIndex());
    } else if (node instanceof RexLiteral literal) {
      return Forms.literal(literal.getValue(), literal.getType());
    } else if (node instanceof RexFieldAccess access) {
      return CollectionFunctions.item(
          expression(access.getReferenceExpr(), row),
          Exprs.integer(access.getField().getIndex() + 1L),
          SqlTypes.valueType(node.getType()));
    } else if (!(node instanceof RexCall)) {
      throw new Unsupported("a column is used where its table cannot be seen");
    }
    RexCall call = (RexCall) node;
    List<Expr> operands = Lists.map(call.getOperands(), operand -> expression(operand, row));
    return call.getOperator() instanceof Opaque opaque
        ? opaque.translate(operands, this)
        : Forms.of(
            call.getOperator(),
            operands,
            new SqlScalar.Site(
                call.getType(), Lists.map(call.getOperands(), RexNode::getType), types));
  }
}
