package io.pql.engine.expr;

import io.pql.engine.Cancellation;
import io.pql.engine.Execution;
import io.pql.engine.Threads;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a plan, or over a split of it, on one thread. It turns the plan's terms into
 * evaluators and owns their buffers, so any number of workers can run one plan at once.
 */
public final class Worker {
  /** The most dictionary entries that one statement keeps results for. */
  private static final long ENTRY_BUDGET = 1 << 20;

  private final Dataset data;
  private final Execution execution;
  private final Scratch scratch;
  private final PerEntry.Entries entries;
  private long entriesLeft = ENTRY_BUDGET;

  /** Whether the term being compiled is evaluated over dictionary entries instead of rows. */
  private boolean overEntries;

  public Worker(Dataset data, Execution execution) {
    this.data = data;
    this.execution = execution;
    this.scratch = new Scratch(data.dictionaries());
    this.entries = new PerEntry.Entries(data);
  }

  /** A worker for another thread of the same pass. */
  public Worker another() {
    return new Worker(data, execution);
  }

  public Threads threads() {
    return execution.threads();
  }

  public Dataset data() {
    return data;
  }

  public Execution execution() {
    return execution;
  }

  public Cancellation cancellation() {
    return execution.cancellation();
  }

  public Scratch scratch() {
    return scratch;
  }

  public Evaluator compile(Term term) {
    Term.Read only = overEntries || term instanceof Term.Read ? null : onlyRepetitiveString(term);
    if (only == null) {
      return direct(term);
    }
    entriesLeft -= PerEntry.entryCount(only.field());
    overEntries = true;
    Evaluator expression = direct(term);
    overEntries = false;
    return new PerEntry(data, only, expression, entries, term.kinds());
  }

  /** The attribute that a term depends on alone, if it holds strings that recur. */
  private Term.@Nullable Read onlyRepetitiveString(Term term) {
    List<Term.Read> reads = term.collect(Term.Read.class, new ArrayList<>());
    if (reads.isEmpty()
        || term.collect(Term.OfRow.class, new ArrayList<>()).size() > reads.size()
        || !term.collect(Term.Aggregate.class, new ArrayList<>()).isEmpty()) {
      return null;
    }
    Term.Read first = reads.get(0);
    for (Term.Read read : reads) {
      if (!isSame(read, first)) {
        return null;
      }
    }
    // A pattern from the data may be invalid in a row that the statement never looks at.
    for (Term.Binary binary : term.collect(Term.Binary.class, new ArrayList<>())) {
      if (binary.operator() == Operator.MATCHES && !(binary.right() instanceof Term.Constant)) {
        return null;
      }
    }
    long count = PerEntry.entryCount(first.field());
    boolean worthwhile = count <= entriesLeft && count <= data.size(first.field().scope()) / 2;
    return worthwhile && first.field().kinds() == Kinds.mask(Kinds.STRING) ? first : null;
  }

  private static boolean isSame(Term.Read one, Term.Read other) {
    return one.field() == other.field() && one.variable() == other.variable();
  }

  private Evaluator direct(Term term) {
    if (term instanceof Term.Constant constant) {
      return new Constant(constant.value(), data.dictionaries());
    } else if (term instanceof Term.Read read) {
      return overEntries ? entries : new FieldReader(data, read);
    } else if (term instanceof Term.OfRow known) {
      return new KnownValues(known);
    } else if (term instanceof Term.Aggregate aggregate) {
      return new AggregateValue(aggregate);
    } else if (term instanceof Term.Call call) {
      List<Evaluator> arguments = new ArrayList<>();
      for (Term argument : call.operands()) {
        arguments.add(compile(argument));
      }
      return new FunctionCall(call.function(), arguments, scratch, execution);
    } else if (term instanceof Term.Binary binary) {
      return binary(binary.operator(), compile(binary.left()), compile(binary.right()));
    } else if (term instanceof Term.Not not) {
      return new Logic.Not(compile(not.operand()));
    } else if (term instanceof Term.IsNull test) {
      return new Logic.IsNull(compile(test.operand()));
    } else if (term instanceof Term.Logical chain) {
      List<Evaluator> operands = new ArrayList<>();
      for (Term operand :
          chain.operator() == Operator.OR
              ? withEqualitiesAsLists(chain.operands())
              : chain.operands()) {
        operands.add(compile(operand));
      }
      return new Logic(chain.operator(), operands, scratch, execution.cancellation());
    }
    return membership(term.operands());
  }

  public Evaluator binary(Operator operator, Evaluator left, Evaluator right) {
    return switch (operator.precedence()) {
      case COMPARISON -> new Comparison(operator, left, right, scratch);
      case MEMBERSHIP ->
          new TextMatch(
              new TextMatch.Matcher(operator, execution.cancellation()), left, right, scratch);
      default -> new Arithmetic(operator, left, right, scratch);
    };
  }

  private Evaluator membership(List<Term> operands) {
    List<@Nullable Object> constants = new ArrayList<>();
    List<Evaluator> others = new ArrayList<>();
    for (Term item : operands.subList(1, operands.size())) {
      if (item instanceof Term.Constant constant) {
        constants.add(constant.value());
      } else {
        others.add(compile(item));
      }
    }
    return new Membership(
        compile(operands.get(0)), constants, others, data.dictionaries(), scratch);
  }

  /** Generated statements spell a list as {@code a = 1 or a = 2 or ...}, thousands of times. */
  private static List<Term> withEqualitiesAsLists(List<Term> alternatives) {
    List<Term> folded = new ArrayList<>();
    Map<List<Object>, List<Term>> lists = new HashMap<>();
    for (Term alternative : alternatives) {
      if (alternative instanceof Term.Binary test
          && test.operator() == Operator.EQUAL
          && test.left() instanceof Term.Read read
          && test.right() instanceof Term.Constant) {
        List<Term> list =
            lists.computeIfAbsent(
                List.of(read.field(), read.variable()), unused -> new ArrayList<>(List.of(read)));
        list.add(test.right());
        if (list.size() == 2) {
          folded.add(new Term.In(list));
        }
      } else {
        folded.add(alternative);
      }
    }
    return folded;
  }

  private record AggregateValue(Term.Aggregate aggregate) implements Evaluator {
    @Override
    public void evaluate(Frame frame, Vector out) {
      frame.aggregate(aggregate, out);
    }
  }
}
