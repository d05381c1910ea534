/**
 * JPath: logs as objects. {@code Compiler} gives each expression a {@code Type}, from which the
 * columns follow, and code that makes a lazy sequence. Its values are listed in {@code Item}.
 */
@NullMarked
package io.pql.engine.language.jpath;

import org.jspecify.annotations.NullMarked;
