/**
 * The operators that all languages share, each once. They work on vectors and row numbers, know no
 * language's rules for null, and hold running state, so each belongs to one worker.
 */
@NullMarked
package io.pql.engine.operator;

import org.jspecify.annotations.NullMarked;
