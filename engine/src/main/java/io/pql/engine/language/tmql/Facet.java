package io.pql.engine.language.tmql;

import io.pql.engine.language.tmql.Item.Word;
import io.pql.engine.store.StandardAttribute;
import java.util.Locale;

/** The attributes of events whose values are topics. */
enum Facet {
  ACTIVITY(StandardAttribute.NAME),
  RESOURCE(StandardAttribute.RESOURCE),
  ROLE(StandardAttribute.ROLE),
  GROUP(StandardAttribute.GROUP);

  final StandardAttribute attribute;

  @SuppressWarnings("ImmutableEnumChecker") // A record of a string.
  final Word type = new Word(name().toLowerCase(Locale.ROOT));

  Facet(StandardAttribute attribute) {
    this.attribute = attribute;
  }
}
