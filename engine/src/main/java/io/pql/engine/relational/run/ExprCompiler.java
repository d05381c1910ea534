package io.pql.engine.relational.run;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.FunctionCall;
import io.pql.engine.expr.Scratch;
import io.pql.engine.expr.ValueType;
import io.pql.engine.operator.stream.Batch;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Expr.Form;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Symbol;
import io.pql.engine.value.Vector;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;

/** Makes the evaluators of expressions over batches with some columns. */
final class ExprCompiler {
  private final List<Symbol> layout;
  private final Pass pass;
  private final Scratch scratch;

  /** Whether what is being compiled is part of an expression whose results are remembered. */
  private boolean isRemembered;

  ExprCompiler(List<Symbol> layout, Pass pass) {
    this.layout = layout;
    this.pass = pass;
    this.scratch = pass.workspace().scratch();
  }

  Evaluator compile(Expr expr) {
    return compile(expr, false);
  }

  /** If {@code onlyTruth}, the caller does not tell false from unknown. */
  Evaluator compile(Expr expr, boolean onlyTruth) {
    if (expr instanceof Symbol symbol) {
      int column = layout.indexOf(symbol);
      return column < 0
          ? repeating(pass.slot(symbol))
          : (frame, out) -> out.copyRange(0, ((Batch) frame).column(column), frame.size());
    } else if (expr instanceof Expr.Literal literal) {
      return repeating(vectorOf(literal));
    }
    Set<Symbol> symbols = Exprs.symbols(expr);
    if (Exprs.isVolatile(expr) || symbols.size() > 1) {
      return compute(expr, onlyTruth);
    } else if (symbols.isEmpty()) {
      return new Once(compute(expr, onlyTruth), pass.newVector(1));
    }
    Symbol only = symbols.iterator().next();
    if (isRemembered
        || only.type() != ValueType.TEXT
        || !layout.contains(only)
        || Exprs.is(expr, Form.Kind.IS_NULL)) {
      return compute(expr, onlyTruth);
    }
    isRemembered = true;
    Evaluator evaluator = compute(expr, onlyTruth);
    isRemembered = false;
    return new PerText(layout.indexOf(only), evaluator, pass.workspace());
  }

  private static Evaluator repeating(Vector value) {
    return (frame, out) -> out.fill(frame.size(), value, 0);
  }

  private Vector vectorOf(Expr.Literal literal) {
    Vector vector = pass.newVector(1);
    if (literal.value() instanceof Long bits) {
      vector.set(0, literal.type().kind(), bits);
    } else if (literal.value() instanceof BigDecimal exact) {
      vector.setObject(0, exact);
    } else {
      vector.setBoxed(0, literal.value());
    }
    return vector;
  }

  private Evaluator compute(Expr expr, boolean onlyTruth) {
    boolean isConnective = Exprs.is(expr, Form.Kind.AND) || Exprs.is(expr, Form.Kind.OR);
    List<Evaluator> operands =
        Lists.map(expr.operands(), operand -> compile(operand, onlyTruth && isConnective));
    if (expr instanceof Expr.Call call) {
      return new FunctionCall(call.function(), operands, scratch, pass.execution());
    } else if (expr instanceof Expr.Subquery subquery) {
      return new SubqueryEvaluator(subquery, operands, pass);
    }
    Form.Kind kind = ((Form) expr).kind();
    return switch (kind) {
      case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, NOT_DISTINCT ->
          new ValueComparison(kind, operands.get(0), operands.get(1), scratch);
      case AND, OR ->
          new Undecided.Connective(kind == Form.Kind.OR, onlyTruth, operands, pass.workspace());
      case CASE -> new Undecided.Choice(operands, pass.workspace());
      case COALESCE -> new Undecided.FirstPresent(operands, pass.workspace());
      case IN_LIST ->
          new InList(operands.get(0), operands.subList(1, operands.size()), pass.workspace());
      case NOT -> negation(operands.get(0));
      case IS_NULL -> nullTest(operands.get(0));
    };
  }

  private static Evaluator negation(Evaluator operand) {
    return (frame, out) -> {
      operand.evaluate(frame, out);
      for (int i = 0; i < frame.size(); i++) {
        out.bits[i] ^= 1;
      }
    };
  }

  private static Evaluator nullTest(Evaluator operand) {
    return (frame, out) -> {
      operand.evaluate(frame, out);
      for (int i = 0; i < frame.size(); i++) {
        out.setBoolean(i, out.isNull(i));
      }
    };
  }

  /** A constant. It is computed when a row first needs it, so that it fails only if one does. */
  private static final class Once implements Evaluator {
    private final Evaluator constant;
    private final Vector value;
    private boolean isKnown;

    Once(Evaluator constant, Vector value) {
      this.constant = constant;
      this.value = value;
    }

    @Override
    public void evaluate(Frame frame, Vector out) {
      if (!isKnown) {
        constant.evaluate(Batch.oneRow(), value);
        isKnown = true;
      }
      out.fill(frame.size(), value, 0);
    }
  }
}
