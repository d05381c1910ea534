package io.pql.grammar.tmql;

import io.pql.grammar.Position;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An expression of TMQL, with its shorthands written out and its prefixes expanded. */
public sealed interface TmqlExpression {
  Position position();

  /** The expressions directly inside it, but for those of its bindings. */
  default List<TmqlExpression> operands() {
    return List.of();
  }

  /**
   * An atom as written, with the IRI of its data type; null for a plain string. {@code undef} has
   * an empty one.
   */
  record Atom(Position position, String text, @Nullable String datatype)
      implements TmqlExpression {}

  /** A question mark, counted from 0. */
  record Parameter(Position position, int index) implements TmqlExpression {}

  /** A topic, by an IRI or else by its identifier. */
  record Reference(Position position, String written, @Nullable String iri)
      implements TmqlExpression {}

  /** With its sigil and primes. The dot is {@code $0}. */
  record Variable(Position position, String name) implements TmqlExpression {}

  /**
   * One place of a tuple, of {@code select} or of {@code order by}, and the role or parameter that
   * it is for.
   */
  record Component(
      String text,
      @Nullable TmqlExpression role,
      TmqlExpression value,
      boolean isSorted,
      boolean isDescending) {}

  /** {@code isOpen} if it ends with three dots. */
  record Tuple(Position position, List<Component> components, boolean isOpen)
      implements TmqlExpression {
    @Override
    public List<TmqlExpression> operands() {
      return components.stream()
          .flatMap(each -> Stream.of(each.role, each.value))
          .filter(Objects::nonNull)
          .toList();
    }
  }

  /** A call, a predicate or a projection: which one depends on what its anchor is. */
  record Invocation(Position position, TmqlExpression anchor, Tuple arguments)
      implements TmqlExpression {
    @Override
    public List<TmqlExpression> operands() {
      return List.of(anchor, arguments);
    }
  }

  /** What is done to each tuple of an input. */
  sealed interface Postfix extends TmqlExpression {
    TmqlExpression input();
  }

  /** The ways from one item to others. */
  enum Axis {
    TYPES,
    SUPERTYPES,
    PLAYERS,
    ROLES,
    TRAVERSE,
    CHARACTERISTICS,
    SCOPE,
    LOCATORS,
    INDICATORS,
    ITEM,
    REIFIER,
    ATOMIFY
  }

  /** One step. */
  record Step(
      Position position,
      TmqlExpression input,
      Axis axis,
      boolean isForward,
      @Nullable TmqlExpression anchor)
      implements Postfix {
    @Override
    public List<TmqlExpression> operands() {
      return anchor == null ? List.of(input) : List.of(input, anchor);
    }
  }

  /** {@code input [ condition ]}, which may also be a position. */
  record Filter(Position position, TmqlExpression input, TmqlExpression condition)
      implements Postfix {
    @Override
    public List<TmqlExpression> operands() {
      return List.of(input, condition);
    }
  }

  /** {@code input [ from .. to ]}. */
  record Slice(Position position, TmqlExpression input, TmqlExpression from, TmqlExpression to)
      implements Postfix {
    @Override
    public List<TmqlExpression> operands() {
      return List.of(input, from, to);
    }
  }

  /** {@code input ( ... )}. */
  record Projection(Position position, TmqlExpression input, Tuple tuple) implements Postfix {
    @Override
    public List<TmqlExpression> operands() {
      return List.of(input, tuple);
    }
  }

  /** {@code input // type}. */
  record OfType(Position position, TmqlExpression input, TmqlExpression type) implements Postfix {
    @Override
    public List<TmqlExpression> operands() {
      return List.of(input, type);
    }
  }

  /**
   * An operator, which may also be {@code not}, {@code exists}, {@code ^}, {@code &}, {@code |} or
   * {@code if}.
   */
  record Operation(Position position, String operator, List<TmqlExpression> operands)
      implements TmqlExpression {}

  /** {@code variable in values}. */
  record Binding(Variable variable, TmqlExpression values) {}

  /** Whether at least, or at most, so many binding sets pass. */
  record Quantified(
      Position position,
      TmqlExpression count,
      boolean isMost,
      List<Binding> bindings,
      TmqlExpression condition)
      implements TmqlExpression {
    @Override
    public List<TmqlExpression> operands() {
      return List.of(count, condition);
    }
  }

  /** A loop. That of a {@code select} has no bindings: they follow from its condition. */
  record For(
      Position position,
      List<Binding> bindings,
      @Nullable TmqlExpression condition,
      Tuple order,
      TmqlExpression result)
      implements TmqlExpression {
    @Override
    public List<TmqlExpression> operands() {
      return Stream.of(condition, order, result).filter(Objects::nonNull).toList();
    }
  }

  /** What a {@code select} has around its loop. */
  record Select(
      Position position,
      @Nullable TmqlExpression from,
      For loop,
      boolean isUnique,
      TmqlExpression offset,
      TmqlExpression limit)
      implements TmqlExpression {
    @Override
    public List<TmqlExpression> operands() {
      return Stream.of(from, loop, offset, limit).filter(Objects::nonNull).toList();
    }
  }

  /** A query under {@code %pragma taxonometry}. */
  record Pragma(Position position, boolean isTransitive, TmqlExpression query)
      implements TmqlExpression {
    @Override
    public List<TmqlExpression> operands() {
      return List.of(query);
    }
  }

  /** Texts with a query between each two. */
  record Template(
      Position position,
      List<String> texts,
      List<TmqlExpression> operands,
      @Nullable String datatype)
      implements TmqlExpression {}

  /** An XML element, and the white space around it. */
  record Element(Position position, String before, Template content, String after)
      implements TmqlExpression {
    @Override
    public List<TmqlExpression> operands() {
      return List.of(content);
    }
  }

  /** A new topic in topic map content. */
  record Wildcard(Position position) implements TmqlExpression {}

  /** A query in braces, where topic map content has one for a topic or a value. */
  record Injected(Position position, TmqlExpression query) implements TmqlExpression {
    @Override
    public List<TmqlExpression> operands() {
      return List.of(query);
    }
  }

  /** What a line of topic map content says. */
  enum Says {
    /** A topic starts. */
    TOPIC,
    ISA,
    IKO,
    /** Of a type and a value. */
    CHARACTERISTIC,
    /** The items of a query are added to the topic. */
    ATTACHMENT,
    /** Of a type, and then of each role and its player. */
    ASSOCIATION
  }

  /** One statement of topic map content. */
  record Line(Says says, List<TmqlExpression> terms, List<TmqlExpression> scope) {}

  /** Topic map content. */
  record Content(Position position, List<Line> lines) implements TmqlExpression {
    @Override
    public List<TmqlExpression> operands() {
      return lines.stream()
          .flatMap(line -> Stream.concat(line.terms.stream(), line.scope.stream()))
          .toList();
    }
  }
}
