/**
 * Turns the text of a statement into an immutable syntax tree, or into an error with a position.
 * Knows nothing of logs.
 */
@NullMarked
package io.pql.grammar;

import org.jspecify.annotations.NullMarked;
