package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.WallClock;
import io.pql.engine.result.Cursor;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.tree.ClassDeclaration;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.TimeFrames;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.schema.SchemaPlus;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;
import org.jspecify.annotations.Nullable;

/** A plan as Java code, and the values that the code asks for when it runs. */
final class CompiledPlan implements DataContext {
  private static final int CLASSES_KEPT = 64;

  /** By their source. They hold no data: scans reach them through the context. */
  private static final Map<String, Bindable<?>> COMPILED = new ConcurrentHashMap<>();

  private final Map<String, Object> variables = new HashMap<>();
  private final RelDataType rowType;
  private final JavaTypeFactory types;
  private final Bindable<?> code;

  CompiledPlan(EnumerableRel plan, Execution execution) {
    rowType = plan.getRowType();
    types = (JavaTypeFactory) plan.getCluster().getTypeFactory();
    ClassDeclaration generated =
        new EnumerableRelImplementor(plan.getCluster().getRexBuilder(), variables)
            .implementRoot(
                CancellationCheck.aroundJoins(plan, execution.cancellation()),
                EnumerableRel.Prefer.ARRAY);
    if (COMPILED.size() >= CLASSES_KEPT) {
      COMPILED.clear();
    }
    code =
        COMPILED.computeIfAbsent(
            Expressions.toString(requireNonNull(generated.memberDeclarations), "\n", false),
            CompiledPlan::compile);
    long now = execution.now().toEpochMilli();
    long wallClock = new WallClock(execution.zone()).toLocal(now);
    variables.put(DataContext.Variable.UTC_TIMESTAMP.camelName, now);
    variables.put(DataContext.Variable.CURRENT_TIMESTAMP.camelName, wallClock);
    variables.put(DataContext.Variable.LOCAL_TIMESTAMP.camelName, wallClock);
    variables.put(DataContext.Variable.TIME_ZONE.camelName, TimeZone.getTimeZone(execution.zone()));
    variables.put(DataContext.Variable.TIME_FRAME_SET.camelName, TimeFrames.CORE);
    variables.put(DataContext.Variable.LOCALE.camelName, Locale.ROOT);
  }

  private static Bindable<?> compile(String source) {
    ClassBodyEvaluator compiler = new ClassBodyEvaluator();
    compiler.setImplementedInterfaces(
        new Class<?>[] {Bindable.class, org.apache.calcite.runtime.Typed.class});
    // Not the thread's loader: a tool keeps each driver in a loader of its own.
    compiler.setParentClassLoader(CompiledPlan.class.getClassLoader());
    try {
      compiler.cook(source);
      return (Bindable<?>) compiler.getClazz().getConstructor().newInstance();
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    } catch (ExceptionInInitializerError e) {
      // Constant expressions are evaluated as the class is loaded.
      throw SqlErrors.whileRunning(e);
    }
  }

  Cursor open() {
    return new Cursor() {
      private @Nullable Enumerator<?> rows;
      private @Nullable Object current;

      @Override
      public boolean next() {
        try {
          if (rows == null) {
            rows = code.bind(CompiledPlan.this).enumerator();
          }
          boolean more = rows.moveNext();
          current = more ? rows.current() : null;
          return more;
        } catch (RuntimeException | AssertionError | LinkageError e) {
          throw SqlErrors.whileRunning(e);
        }
      }

      @Override
      public @Nullable Object value(int column) {
        Object value =
            rowType.getFieldCount() == 1 ? current : ((Object[]) requireNonNull(current))[column];
        return value == null
            ? null
            : SqlTypes.fromCalcite(value, rowType.getFieldList().get(column).getType());
      }
    };
  }

  @Override
  public @Nullable Object get(String name) {
    return variables.get(name);
  }

  @Override
  public JavaTypeFactory getTypeFactory() {
    return types;
  }

  @Override
  public @Nullable SchemaPlus getRootSchema() {
    return null;
  }

  @Override
  public QueryProvider getQueryProvider() {
    return Linq4j.DEFAULT_PROVIDER;
  }
}
