package io.pql.engine.language.jpath;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.result.ComponentResult;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.sequence.Crew;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.store.Components;
import io.pql.engine.store.Split;
import io.pql.grammar.Scope;
import io.pql.grammar.jpath.JPathExpression;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The values of an expression, each as a row. */
final class PathResult implements Result {
  private final JPathExpression.Statement statement;
  private final Model model;
  private final Map<String, Object> kept;

  /** The variables as they were when the statement started. */
  private final Map<String, Assigned> variables = new ConcurrentHashMap<>();

  private final Type type;
  private final List<ResultColumn> columns;
  private @Nullable List<Object> assignedValues;

  private PathResult(JPathExpression.Statement statement, Model model, Map<String, Object> kept) {
    this.statement = statement;
    this.model = model;
    this.kept = kept;
    Compiler compiler = newCompiler();
    type = compiler.compile(statement.expression()).type();
    columns = new Layout(type, model, compiler.navigator, compiler.texts).columns();
  }

  /** One of components is also a log. */
  static Result of(
      JPathExpression.Statement statement, Environment environment, Execution execution) {
    PathResult rows =
        new PathResult(
            statement, new Model(environment.allLogs(), execution), environment.variables());
    Scope scope = rows.type.onlyScope();
    return scope == null ? rows : rows.new OfComponents(scope);
  }

  private Compiler newCompiler() {
    return newCompiler(
        Crew.of(model.execution(), model.data().size(Scope.EVENT), new Copies(this::compileCopy)));
  }

  private Crew<Compiled.Context> compileCopy() {
    Crew<Compiled.Context> crew = Crew.alone(model.execution());
    newCompiler(crew).compile(statement.expression());
    return crew;
  }

  private Compiler newCompiler(Crew<Compiled.Context> crew) {
    return new Compiler(
        model,
        variable ->
            variables.computeIfAbsent(
                variable.name(), unused -> Assigned.find(variable, kept, model)),
        statement.assigned() != null,
        crew);
  }

  @Override
  public List<ResultColumn> columns() {
    return columns;
  }

  private Sequence<Object> values(Compiler compiler) {
    Compiled code = compiler.compile(statement.expression());
    String name = statement.assigned();
    return name == null ? code.run(Compiled.Context.START) : Sequence.ofAll(assign(name, code));
  }

  /** Not while planning, which a caller who only wants the columns does too. */
  private synchronized List<Object> assign(String name, Compiled code) {
    if (assignedValues == null) {
      assignedValues =
          Item.listOf(
              code.run(Compiled.Context.START).checking(model.execution().cancellation()),
              "a variable");
      kept.put(name, Assigned.of(type, assignedValues, model.data()));
    }
    return assignedValues;
  }

  @Override
  public Cursor open(Split split) {
    Compiler compiler = newCompiler();
    Layout layout = new Layout(type, model, compiler.navigator, compiler.texts);
    Sequence<Object> values = values(compiler);
    return new Cursor() {
      private @Nullable Object row;

      @Override
      public boolean next() {
        row = values.next();
        return row != null;
      }

      @Override
      public @Nullable Object value(int column) {
        return layout.cell(requireNonNull(row), column);
      }
    };
  }

  private final class OfComponents extends ComponentResult {
    private final Scope scope;

    OfComponents(Scope scope) {
      super(model.execution().cancellation());
      this.scope = scope;
    }

    @Override
    public List<ResultColumn> columns() {
      return columns;
    }

    @Override
    public Cursor open(Split split) {
      return PathResult.this.open(split);
    }

    @Override
    public @Nullable Components choose(Scope wanted) {
      return wanted == scope ? components() : null;
    }

    @Override
    protected Components components() {
      BitSet rows = new BitSet();
      values(newCompiler())
          .checking(model.execution().cancellation())
          .forEach(component -> rows.set(((Item.Component) component).row()));
      return new Components(model.data(), scope, rows);
    }
  }
}
