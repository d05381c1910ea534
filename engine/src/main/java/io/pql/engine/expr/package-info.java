/**
 * Typed terms, the table of functions, and their evaluators, which work a batch of rows at a time.
 *
 * <p>Terms are immutable and belong to a plan. Evaluators hold buffers and belong to a {@link
 * io.pql.engine.expr.Worker}. To add a function, add an entry to {@link
 * io.pql.engine.expr.Functions}: errors, hints and metadata follow from it.
 */
@NullMarked
package io.pql.engine.expr;

import org.jspecify.annotations.NullMarked;
