package io.pql.engine.format.xes;

import io.pql.engine.Oddities;
import io.pql.engine.store.LogHandler;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;

/** An attribute's key at one scope. */
final class Key {
  final Scope scope;
  final LogHandler.KeyHandler values;
  private final String name;

  /** The number of the last component that had it. */
  int row = -1;

  /** The first and the last of its values in the {@link Batch}, if it has any. */
  int first = Batch.NONE;

  int last = Batch.NONE;

  Key(Scope scope, String name, LogHandler.KeyHandler values) {
    this.scope = scope;
    this.name = name;
    this.values = values;
  }

  String describe() {
    return scope + " attribute '" + name + "'";
  }

  static void warnOfInvalid(Oddities oddities, String subject, byte kind, long line, String text) {
    oddities.add(
        subject + " is not a valid " + Kinds.elementName(kind) + " and was read as null",
        line,
        text);
  }
}
