package io.pql.engine.language.jpath;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.language.jpath.Compiled.Context;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.jpath.JPathExpression.Call;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One call of a function, from which its code reads the arguments and switches.
 *
 * @param all the values of its arguments, one after the other
 */
record Use(
    Call call,
    List<Compiled> arguments,
    Compiled all,
    Set<Character> flags,
    Map<Character, Compiled> values,
    Texts texts,
    Cancellation cancellation) {
  static Compiled concatenated(List<Compiled> parts) {
    return new Compiled(
        parts.stream().map(Compiled::type).reduce(Type.NOTHING, Type::or).plural(),
        at -> Sequence.<Compiled>ofAll(parts).flatMap(part -> part.run(at)));
  }

  Sequence<Object> input(Context at) {
    return all.run(at).checking(cancellation);
  }

  @Nullable Object option(char letter, Context at) {
    Compiled value = values.get(letter);
    List<Object> given = value == null ? List.of() : Compiled.peek(value.run(at));
    if (value != null && given.size() != 1) {
      throw failure(
          EngineException.Kind.BAD_ARGUMENT,
          "takes one value after -" + letter + ", not " + texts.describe(given));
    }
    return Compiled.only(given);
  }

  String textOption(char letter, Context at, String otherwise) {
    Object value = option(letter, at);
    return value == null ? otherwise : texts.of(value);
  }

  /** The one value of an argument; null if it has none. */
  <T> @Nullable T single(int argument, Class<T> type, String wanted, Context at) {
    List<Object> given = Compiled.peek(arguments.get(argument).run(at));
    if (!given.isEmpty() && !type.isInstance(Compiled.only(given))) {
      throw failure(
          EngineException.Kind.BAD_VALUE, "takes " + wanted + ", not " + texts.describe(given));
    }
    return type.cast(Compiled.only(given));
  }

  EngineException failure(EngineException.Kind kind, String message) {
    return EngineException.at(kind, call.position(), "$" + call.function() + " " + message);
  }
}
