package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.relational.Optimizer;
import io.pql.engine.relational.run.PlanCompiler;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.rel.metadata.BuiltInMetadata;
import org.apache.calcite.rel.metadata.RelMdAllPredicates;
import org.apache.calcite.rel.metadata.RelMdCollation;
import org.apache.calcite.rel.metadata.RelMdColumnUniqueness;
import org.apache.calcite.rel.metadata.RelMdPredicates;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexSimplify;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.BuiltInMethod;

/**
 * Loading classes is most of what the first SQL statement of a JVM costs, so a second thread loads
 * those of its later steps. It only links them: Calcite's static initializers form circles, in
 * which two threads could wait for each other. BuiltInMethod's is in none, and loads the most.
 */
final class Preloading implements Runnable {
  private static final Thread HELPER = new Thread(new Preloading(), "pql-preload");

  private Preloading() {}

  /** Starts it, once. */
  static synchronized void begin() {
    if (HELPER.getState() == Thread.State.NEW && Runtime.getRuntime().availableProcessors() > 1) {
      HELPER.setDaemon(true);
      HELPER.setContextClassLoader(null);
      HELPER.start();
    }
  }

  /** Waits, so that the thread does not outlive its statement. */
  static void await() {
    try {
      HELPER.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void run() {
    try {
      link(
          SqlStdOperatorTable.class,
          OperandTypes.class,
          ReturnTypes.class,
          Validator.class,
          SqlTypes.class,
          SourceCatalog.class,
          Lowering.class,
          FunctionLowering.class,
          OperatorLowering.class,
          AggregateLowering.class);
      BuiltInMethod.values();
      link(BuiltInMetadata.class.getDeclaredClasses());
      link(
          RelMetadataQuery.class,
          RelMdAllPredicates.class,
          RelMdCollation.class,
          RelMdColumnUniqueness.class,
          RelMdPredicates.class,
          HepPlanner.class,
          RexBuilder.class);
      link(
          Algebra.class,
          RelBuilder.class,
          RexSimplify.class,
          RexUtil.class,
          RelOptUtil.class,
          PlanTranslator.class,
          Optimizer.class,
          PlanCompiler.class);
    } catch (LinkageError | OutOfMemoryError e) {
      // The statement's own thread will meet that too, if it matters.
    }
  }

  private static void link(Class<?>... classes) {
    for (Class<?> each : classes) {
      // Reflection links a class, which verifies it.
      requireNonNull(each.getDeclaredMethods());
    }
  }
}
