/**
 * TMQL, on lazy sequences. {@code SourceMap} shows the logs as a topic map without building one,
 * {@code Axes} goes from item to item in it, and {@code Compiler} makes code of a statement for one
 * pass. {@code Narrowing} finds the values of free variables from the conditions on them.
 */
@NullMarked
package io.pql.engine.language.tmql;

import org.jspecify.annotations.NullMarked;
