/**
 * Lazy sequences of objects, for languages that walk from value to value. They know nothing of logs
 * or of any language's values.
 */
@NullMarked
package io.pql.engine.sequence;

import org.jspecify.annotations.NullMarked;
