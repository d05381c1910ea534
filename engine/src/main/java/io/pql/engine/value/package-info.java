/** Values as primitives: a kind byte and 64 bits each, in vectors, with text in dictionaries. */
@NullMarked
package io.pql.engine.value;

import org.jspecify.annotations.NullMarked;
