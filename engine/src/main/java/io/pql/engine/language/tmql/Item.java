package io.pql.engine.language.tmql;

import io.pql.grammar.Scope;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something in a topic map. Items of the source are values that are made when a step reaches them.
 */
sealed interface Item {
  /** What associations relate, and characteristics describe. */
  sealed interface Topic extends Item {}

  /** A log, trace or event, by its row in the dataset. */
  record Component(Scope scope, int row) implements Topic {}

  /** An activity, a resource, a role or a group. */
  record Member(Facet facet, String text) implements Topic {}

  /** The topic that reifies a summary. */
  record Statistic(Association summary) implements Topic {}

  /** One that is no more than its identifier: of the vocabulary, or named by topic map content. */
  record Word(String id) implements Topic {}

  /** A topic as topic map content has it. */
  record Made(Topic identity, MadeMap map) implements Topic {}

  /**
   * One end of an association. Outside the associations of types and instances, a topic plays it.
   */
  record Role(Topic type, Item player) {}

  /** {@code home} is the content that has it; null for the source. */
  record Association(Topic type, List<Role> roles, List<Topic> scope, @Nullable MadeMap home)
      implements Item {}

  /**
   * A name or an occurrence. One that {@code isPending} stands for its value wherever a value is
   * needed.
   */
  record Characteristic(Topic owner, Topic type, Object value, List<Topic> scope, boolean isPending)
      implements Item {
    boolean isName() {
      return type.equals(Vocabulary.NAME);
    }

    Characteristic of(Topic other, boolean pending) {
      return new Characteristic(other, type, value, scope, pending);
    }
  }

  /** What makes a topic the same in the source and in any content. */
  static Topic identity(Topic topic) {
    return topic instanceof Made made ? made.identity : topic;
  }
}
