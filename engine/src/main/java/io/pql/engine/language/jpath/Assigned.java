package io.pql.engine.language.jpath;

import io.pql.engine.EngineException;
import io.pql.engine.Suggestions;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Log;
import io.pql.grammar.Scope;
import io.pql.grammar.jpath.JPathExpression;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The value of a variable, which a connection keeps.
 *
 * @param logs those whose rows it refers to, if it does
 */
record Assigned(Type type, List<Object> values, @Nullable List<Log> logs) {
  static Assigned of(Type type, List<Object> values, Dataset data) {
    return new Assigned(type, values, type.hasRows() && !values.isEmpty() ? logsOf(data) : null);
  }

  private static List<Log> logsOf(Dataset data) {
    return IntStream.range(0, data.size(Scope.LOG)).mapToObj(data::log).toList();
  }

  /** The value that a statement sees; empty, with a warning, if there is none. */
  static Assigned find(JPathExpression.Variable variable, Map<String, Object> kept, Model model) {
    if (!(kept.get(variable.name()) instanceof Assigned value)) {
      String near =
          Suggestions.near(
              variable.name(),
              Stream.of(kept.keySet(), Library.names(), List.of("$logs", "$traces", "$events"))
                  .flatMap(Collection::stream)
                  .toList());
      model
          .execution()
          .warn(
              variable.position().prefix()
                  + "there is no variable "
                  + variable.name()
                  + ", so it is empty"
                  + (near == null ? "" : "; did you mean " + near + "?"));
      return new Assigned(Type.NOTHING, List.of(), null);
    } else if (value.logs != null && !value.logs.equals(logsOf(model.data()))) {
      throw EngineException.at(
          EngineException.Kind.CONFLICT,
          variable.position(),
          variable.name() + " holds parts of logs that have changed since; assign it again");
    }
    return value;
  }
}
