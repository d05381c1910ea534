/**
 * Lazy sequences of objects, for languages that walk from value to value. They know nothing of logs
 * or of any language's values.
 *
 * <p>A language gets its threads by making its loops with a {@link io.pql.engine.sequence.Crew}.
 */
@NullMarked
package io.pql.engine.sequence;

import org.jspecify.annotations.NullMarked;
